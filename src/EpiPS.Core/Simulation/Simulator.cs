using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation;

// A model (Models) is prepared into a Simulator, which MethodChoice picks from Engines, Counts and Growth. An Ensemble numbers
// its runs. The general engine is in Outbreaks, with its routes in Transmission and its measures in Processes. Results replays
// runs.

/// <summary>One change of one person. <paramref name="Source"/> is the other person involved, or −1.</summary>
/// <param name="Layer">For a contact transition, the place of its layer among the graph's.</param>
internal readonly record struct Change(double Time, int Node, int Transition, int Source = -1, int Layer = 0);

/// <summary>A count of certain transitions that a curve shows beside the compartments: per step, or as a running total.</summary>
internal sealed record Tally(string Name, int[] Transitions, bool IsCumulative = false)
{
    public const string Incidence = "Incidence";
    public const string Population = nameof(Population);

    /// <summary>The living whom a contact can infect.</summary>
    public const string AtRisk = nameof(AtRisk);
    public const string Births = nameof(Births);
    public const string Deaths = nameof(Deaths);
    public const string DiseaseDeaths = nameof(DiseaseDeaths);
    public const string IncidenceRate = nameof(IncidenceRate);
    public const string MortalityRate = nameof(MortalityRate);

    /// <summary>The columns that births and deaths add to results.</summary>
    public static string[] OfPopulation { get; } =
        [Population, AtRisk, Births, Deaths, DiseaseDeaths, IncidenceRate, MortalityRate];

    /// <summary>Whether these are the columns of a model with births and deaths, and not a user's own compartments.</summary>
    public static bool AreOfPopulation(IEnumerable<string> names) => !OfPopulation[..^2].Except(names).Any();
}

/// <summary>A model that is checked and ready: a key in, an outcome out. It is immutable, so all workers share one.</summary>
internal abstract class Simulator(EpidemicModel model, Disease disease, OutbreakStart start)
{
    public EpidemicModel Model => model;

    public Disease Disease => disease;

    public OutbreakStart Start => start;

    public int People { get; } = model.PopulationSize;

    /// <summary>The method that runs, with Auto resolved.</summary>
    public SimulationMethod Method { get; set; } = SimulationMethod.EventDriven;

    public virtual IEnumerable<Tally> Tallies
    {
        get
        {
            int[] Where(Func<int, bool> isCounted) => [.. Enumerable.Range(0, disease.Transitions.Length).Where(isCounted)];
            yield return new(Tally.Incidence, Where(transition => disease.Infects[transition]));
            if (disease.IsOpen)
            {
                yield return new(Tally.Births, [disease.Birth], IsCumulative: true);
                yield return new(Tally.Deaths, Where(disease.Kills), IsCumulative: true);
                yield return new(Tally.DiseaseDeaths, Where(disease.KillsByDisease), IsCumulative: true);
            }
        }
    }

    /// <summary>Whether a run could go on for ever without a MaxTime.</summary>
    protected virtual bool IsEndless
    {
        get
        {
            bool contactsEnd = model.Graph?.ModelLayers.All(layer => layer.IsTimed) == true;
            bool spreadsForEver =
                disease.Spreads.Where((spreads, one) => spreads.Length > 0 && disease.Waits[one].Length == 0).Any();
            bool hasRounds = model.Intervention.Any(measure =>
                measure is Screening { To: null } or VaccinationCampaign { To: null, TriggerCount: not null });
            bool staysInfected =
                disease.Compartments.Where((one, place) => one.IsInfected && disease.Waits[place].Length == 0).Any();
            return disease.HasCycle(throughContacts: !contactsEnd)
                || (spreadsForEver && (model.Schedules.Any(one => one.IsEndless) || model.HasChangingPartners()))
                || (hasRounds && staysInfected);
        }
    }

    /// <summary>The workspace's list for a run's changes.</summary>
    public static List<Change> EmptyList(Workspace workspace)
    {
        List<Change> changes = workspace.Get<List<Change>>();
        changes.Clear();
        return changes;
    }

    /// <summary>
    /// A model may be made without MaxTime or a clock and get them later, so these are checked apart, before the first run.
    /// </summary>
    public Simulator RequireRunnable()
    {
        if (model is { MaxTime: null, ImportRate: > 0 })
        {
            throw new EpiException("MissingMaxTime", $"With -ImportRate, infections keep coming. Give -MaxTime.");
        }

        if (model is { MaxTime: null } and ({ BirthRate: > 0 } or { DeathRate: > 0 }))
        {
            throw new EpiException("MissingMaxTime", $"With births or deaths, the population never stands still. Give -MaxTime.");
        }

        if (model.MaxTime is null && IsEndless)
        {
            throw new EpiException(
                "MissingMaxTime",
                $"This epidemic might never end, because people can be infected again or are never removed. Give -MaxTime.");
        }

        // Where there is a clock, the measures are on it by now. This refuses those that are left.
        model.WithTimesOnClock(Timescale.None);
        return this;
    }

    /// <param name="changes">If given, receives every change up to MaxTime, in no particular order.</param>
    public abstract Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null);

    /// <summary>Whether <see cref="Begin"/> works.</summary>
    public bool CanPause => model is not NetworkModel { TimeStep: not null };

    /// <summary>An outbreak at its start, which can be advanced, also past MaxTime, and forked.</summary>
    /// <param name="workspace">Holds the outbreak's data, until something else is run in it.</param>
    /// <param name="changes">If given, receives its changes in order.</param>
    public abstract Outbreak Begin(RandomKey key, Workspace workspace, List<Change>? changes = null);

    /// <summary>How often each transition happens in each bin of time.</summary>
    /// <param name="binsUntil">Gives the bins for a run whose last change is at a given time.</param>
    public virtual int[][] Tabulate(RandomKey key, Workspace workspace, Func<double, ITimeBins> binsUntil)
    {
        List<Change> changes = EmptyList(workspace);
        if (!disease.IsOpen || model.MaxTime is not { } end)
        {
            return binsUntil(Run(key, workspace, changes).LastTime).Tabulate(changes, disease.Transitions.Length);
        }

        // Over decades there are far more changes than people, so they are counted as they come.
        ITimeBins bins = binsUntil(end);
        int[][] moves = bins.Tabulate(changes, disease.Transitions.Length);
        Outbreak outbreak = Begin(key, workspace, changes);
        for (int bin = 0; bin <= bins.Count; bin++)
        {
            outbreak.AdvanceTo(bin < bins.Count ? Math.Min(bins.EndOf(bin), end) : end);
            changes.ForEach(change => moves[change.Transition][bins.BinOf(change.Time)]++);
            changes.Clear();
        }

        return moves;
    }

    /// <summary>The final size of <see cref="Run"/>, which some methods find faster alone.</summary>
    public virtual int FinalSize(RandomKey key, Workspace workspace) => Run(key, workspace).FinalSize;

    /// <summary>The second newcomer at the site of P7 is P7+2.</summary>
    public virtual string IdOf(int node) => node < People ? model.Ids[node] : $"{model.Ids[node % People]}+{node / People}";

    /// <summary>The attributes of these people, who can be newcomers.</summary>
    public NodeColumn[] AttributesOf(int[] nodes)
    {
        int[] sites = Array.ConvertAll(nodes, node => node % People);
        return [.. model.Graph?.Columns.Select(column => column.Take(sites)) ?? []];
    }

    /// <summary>The run's changes, in a list that lasts until the workspace replays another.</summary>
    public List<Change> Replay(RandomKey key, Workspace workspace)
    {
        List<Change> changes = EmptyList(workspace);
        List(key, workspace, changes);
        return changes;
    }

    /// <summary>
    /// The detected and the links among them, in order of detection.
    /// </summary>
    public virtual ContactGraph? Observe(RandomKey key, Workspace workspace, GraphView view)
    {
        view = view with { IsByMeasures = view.Seen is null && model.RecordsCases };
        if (model.Graph is null && view.Links == LinkKind.Contact)
        {
            throw new EpiException(
                "MissingGraph",
                $"This model builds no graph, so it has no observed graph. Simulate on one from New-ContactGraph.");
        }

        bool isTraced = view.IsByMeasures && model.TracesCases;
        if (view.Links == LinkKind.Contact && !isTraced && (disease.IsOpen || model.HasChangingPartners()))
        {
            throw new EpiException(
                Require.Conflict,
                $"Where people or partners change, the contacts of the detected are known only by tracing. "
                    + $"Add -ContactTracing to the model, or give -LinkKind Infection.");
        }

        bool canStop = !model.KeepsReleasedDraws && CanPause && model.MaxTime is not null && view.MostDetected < People / 4;
        List<Change> changes = canStop ? RunWithin(view, key, workspace) : Replay(key, workspace);
        Change[] detections = [.. changes.Where(change => view.Detects(disease, change.Transition))
            .OrderBy(change => change.Time).DistinctBy(change => change.Node)];
        if (detections.Length > view.MostDetected)
        {
            return null;
        }

        int[] nodes = Array.ConvertAll(detections, change => change.Node);
        ContactGraph detected = (view.Links, isTraced) switch
        {
            (LinkKind.Infection, _) => LinksAmong(nodes, GraphView.FirstInfections(changes, disease), LinkKind.Infection),
            (_, true) => LinksAmong(nodes, changes.Where(change => change.Transition == disease.Trace), LinkKind.Contact),
            _ => ContactsAmong(nodes),
        };
        NodeColumn times = new(NodeColumn.DetectionTime, ColumnKind.Number, [.. detections.Select(change => change.Time)]);
        return detected.WithColumns(isTraced ? [times, DetectionTypes(nodes, changes)] : [times]);
    }

    /// <summary>Runs for the sake of the changes themselves, whose order and sources will be shown.</summary>
    protected virtual void List(RandomKey key, Workspace workspace, List<Change> changes) => Run(key, workspace, changes);

    /// <summary>The changes of a run that stops soon after it has detected too many.</summary>
    private List<Change> RunWithin(GraphView view, RandomKey key, Workspace workspace)
    {
        const int steps = 32;
        List<Change> changes = EmptyList(workspace);
        Outbreak outbreak = Begin(key, workspace, changes);
        double start = outbreak.Time;
        double end = model.MaxTime!.Value;
        HashSet<int> detected = [];
        for (int step = 1, read = 0; step <= steps && detected.Count <= view.MostDetected; step++)
        {
            outbreak.AdvanceTo(step == steps ? end : start + (end - start) * step / steps);
            detected.UnionWith(
                changes.Skip(read).Where(change => view.Detects(disease, change.Transition)).Select(change => change.Node));
            read = changes.Count;
        }

        return changes;
    }

    private ContactGraph ContactsAmong(int[] nodes)
    {
        ContactGraph detected = model.Graph!.Induced(nodes);
        return detected.IsLayered
            ? Layering.Flatten(detected, [.. detected.Layers.Where(layer => layer.HasNamedContacts).Select(layer => layer.Name)])
            : detected.WithLinks(LinkKind.Contact, null);
    }

    /// <summary>The people, linked by those events in which one of them is the source for another.</summary>
    private ContactGraph LinksAmong(int[] nodes, IEnumerable<Change> events, LinkKind kind)
    {
        Dictionary<int, int> places = nodes.Select(KeyValuePair.Create).ToDictionary();
        var links = new EdgeList();
        GraphView.AddLinks(links, events, node => places.GetValueOrDefault(node, -1));
        NodeIds ids = new(nodes.Length, place => IdOf(nodes[place]));
        return new(links.Build(nodes.Length), ids, AttributesOf(nodes), axis: model.Axis) { LinkKind = kind };
    }

    /// <summary>A case is traced if it was named as a contact before it was first detected.</summary>
    private NodeColumn DetectionTypes(int[] nodes, List<Change> changes)
    {
        Dictionary<int, bool> isTraced = [];
        foreach (Change change in changes.Where(change =>
            change.Transition == disease.Trace || change.Transition == disease.Isolation))
        {
            isTraced.TryAdd(change.Node, change.Transition == disease.Trace);
        }

        double[] codes = Array.ConvertAll(nodes, node => isTraced[node] ? 1.0 : 0);
        return new(NodeColumn.DetectionType, ColumnKind.Text, codes, Category.DetectionType.Levels);
    }
}
