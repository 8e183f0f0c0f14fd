using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

// A run keeps only its Outcome. Curves, events, trees and reports each replay it from its key, and read its list of changes.

/// <summary>The summary of one run. It stores no events: asking for details replays the run from its key.</summary>
public class SimulationRun
{
    private readonly Outcome _outcome;
    private readonly Compartment[] _compartments;
    private readonly int _people;

    internal SimulationRun(Ensemble ensemble, int index, Simulator simulator, Outcome outcome)
    {
        Ensemble = ensemble;
        Run = index + 1;
        _outcome = outcome;
        _compartments = simulator.Disease.Compartments;
        _people = simulator.People;
        Model = simulator.Model;
    }

    /// <summary>The run's number, from 1.</summary>
    public int Run { get; }

    public long Seed => Ensemble.Seed;

    /// <summary>The number of people ever infected, the first cases included.</summary>
    public int FinalSize => _outcome.FinalSize;

    /// <summary>The final size over the people at the start. With births it can exceed 1.</summary>
    public double AttackRate => (double)FinalSize / _people;

    /// <summary>The highest number of people infectious at once.</summary>
    public int PeakPrevalence => _outcome.PeakPrevalence;

    /// <summary>When the peak was first reached, on the graph's clock.</summary>
    public double PeakTime => _outcome.PeakTime;

    public double StartTime => _outcome.StartTime;

    /// <summary>From the start until the last infection ended or, if some never did, until the run stopped.</summary>
    public double Duration => _outcome.EndTime - _outcome.StartTime;

    public int Susceptible => Count(Role.Susceptible);

    public int Exposed => Count(Role.Exposed);

    public int Infectious => Count(Role.Infectious);

    public int Removed => Count(Role.Removed);

    /// <summary>People whom a vaccine protects.</summary>
    public int Vaccinated => Count(Role.Vaccinated);

    /// <summary>Infections during the run, repeated ones included.</summary>
    public long Infections => _outcome.Infections;

    public int Doses => _outcome.Doses;

    public int Isolations => _outcome.Isolations;

    internal Ensemble Ensemble { get; }

    /// <summary>This run's own model, which differs from the ensemble's where parameters are drawn.</summary>
    internal EpidemicModel Model { get; }

    /// <summary>When the last person changed compartment or the last infection ended, whichever is later.</summary>
    internal double LastTime => _outcome.LastTime;

    /// <summary>The last count of each compartment that has no property of its own here.</summary>
    internal IEnumerable<(string Name, int Count)> OwnCompartments => _compartments
        .Select((compartment, index) => (compartment.Name, _outcome.Counts[index]))
        .Where((own, index) =>
            _compartments[index].IsShown && !Compartment.CountedRoles.Contains(own.Name, StringComparer.OrdinalIgnoreCase));

    /// <summary>The columns that births and deaths add.</summary>
    internal KeyValuePair<string, object?>[] PopulationColumns => !Model.IsOpen ? [] :
    [
        new(Tally.Population, _people + _outcome.Births - _outcome.Deaths),
        new(Tally.Births, _outcome.Births),
        new(Tally.Deaths, _outcome.Deaths),
        new(Tally.DiseaseDeaths, _outcome.DiseaseDeaths),
    ];

    /// <summary>Everything that happened, in order of time.</summary>
    public IReadOnlyList<EpiEvent> GetEvents() => ListEvents(new());

    /// <summary>The people detected by a time, by default the run's end, and the edges among them.</summary>
    public ContactGraph GetObservedGraph(double? time = null) => Observe(new(), time);

    internal IReadOnlyList<EpiEvent> ListEvents(Workspace workspace)
    {
        (Simulator simulator, List<Change> changes) = Replay(workspace);
        return changes.OrderBy(change => change.Time).Select(change => new EpiEvent(Run, simulator, change)).ToArray();
    }

    internal ContactGraph Observe(Workspace workspace, double? time, LinkKind links = LinkKind.Contact)
    {
        if (time > Model.MaxTime)
        {
            throw new EpiException(
                Require.OutOfRange, $"Time is {time}, but the run stopped at {Model.MaxTime}. Simulate with a later -MaxTime.");
        }

        (Simulator simulator, RandomKey key) = Ensemble[Run - 1];
        ContactGraph observed = ObservedGraph.At(simulator.Observe(key, workspace, new(links))!, time ?? double.PositiveInfinity);
        if (links != LinkKind.Infection)
        {
            return observed;
        }

        Change[] infections = GraphView.FirstInfections(simulator.Replay(key, workspace), simulator.Disease);
        string[] sources = Array.ConvertAll(infections, infection => simulator.IdOf(infection.Source));
        string[] targets = Array.ConvertAll(infections, infection => simulator.IdOf(infection.Node));
        return observed.WithLinks(links, LinkTable.Between(sources, targets, []));
    }

    /// <summary>The changes are in no particular order, and last until the workspace replays another run.</summary>
    internal (Simulator Simulator, List<Change> Changes) Replay(Workspace workspace)
    {
        (Simulator simulator, RandomKey key) = Ensemble[Run - 1];
        return (simulator, simulator.Replay(key, workspace));
    }

    private int Count(Role role) => _outcome.Counts.Where((_, index) => _compartments[index].Role == role).Sum();
}

/// <summary>A run of the growth model. Infectious counts the undetected infectives, and Removed the detected.</summary>
public sealed class GrowthRun : SimulationRun
{
    internal GrowthRun(Ensemble ensemble, int index, Simulator simulator, Outcome outcome)
        : base(ensemble, index, simulator, outcome)
    {
        Traced = outcome.Traced;
        ObservedEdges = outcome.ObservedEdges;
        Edges = outcome.Edges;
    }

    /// <summary>Of the detected, those found by contact tracing.</summary>
    public int Traced { get; }

    /// <summary>Edges between two detected people.</summary>
    public int ObservedEdges { get; }

    /// <summary>All edges, observed or not.</summary>
    public int Edges { get; }
}
