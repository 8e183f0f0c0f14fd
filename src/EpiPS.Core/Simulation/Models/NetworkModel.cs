using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>How a run is computed. All but <see cref="TimeStep"/> and <see cref="Snapshot"/> are exact.</summary>
public enum SimulationMethod
{
    /// <summary>The fastest exact method for the model.</summary>
    Auto,
    EventDriven,
    Gillespie,
    CompositionRejection,
    ReedFrost,
    TimeStep,
    ContactByContact,
    RejectionGillespie,
    Snapshot,

    /// <summary>
    /// EventDriven with each source's own bound on its rate, so that a few very infectious people do not slow the run.
    /// </summary>
    PerPerson,

    /// <summary>Gillespie's method on the numbers in each compartment, for well-mixed models with constant rates.</summary>
    Counts,
}

/// <summary>Who meets whom, where there is no graph.</summary>
internal readonly record struct Mixing(int? NodeCount, Distribution? Degrees, bool IsWellMixed);

/// <summary>A disease on a network that is given in advance, static or temporal.</summary>
public abstract record NetworkModel : EpidemicModel
{
    private protected NetworkModel()
    {
    }

    /// <summary>Start each run at a uniform time within a temporal graph's span.</summary>
    public bool RandomStartTime { get; init; }

    /// <summary>How many people, chosen at random in each run, are immune at the start.</summary>
    public int? InitialImmune { get; init; }

    /// <summary>The ids of people who are immune at the start.</summary>
    public IReadOnlyList<string>? ImmuneNode { get; init; }

    /// <summary>The node attribute that multiplies transmission to a person.</summary>
    public string? Susceptibility { get; init; }

    /// <summary>The node attribute that multiplies transmission from a person.</summary>
    public string? Infectiousness { get; init; }

    public SimulationMethod Method { get; init; }

    /// <summary>The step of the approximate methods.</summary>
    public double? TimeStep { get; init; }

    /// <summary>
    /// The transmission rate in each of the graph's layers, by name; in a layer of instant contacts, the probability for each. In
    /// a compartment model they multiply the contact transitions.
    /// </summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, double>? LayerRate { get; init; }

    /// <summary>A schedule for some layers, by name, in place of one for all transmission.</summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, EpiSchedule>? LayerSchedule { get; init; }

    /// <summary>
    /// Rows that each name people by their attributes, and set their Susceptibility, Infectiousness, periods or transitions'
    /// parameters. A later row overrides an earlier one.
    /// </summary>
    [SinceFormat(2)]
    public IReadOnlyList<IReadOnlyDictionary<string, IReadOnlyList<string>>>? ByGroup { get; init; }

    /// <summary>How often each edge breaks, after which its ends pair anew, so that degrees stay.</summary>
    [SinceFormat(2)]
    public double? PartnerChangeRate { get; init; }

    /// <summary>The same for some layers of edges, by name.</summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, double>? LayerPartnerChangeRate { get; init; }

    /// <summary>Partnerships that form and end, in place of edges.</summary>
    [SinceFormat(2)]
    public EpiPartnership? Partnership { get; init; }

    /// <summary>The same in place of some well-mixed layers, by name.</summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, EpiPartnership>? LayerPartnership { get; init; }

    internal bool HasImmune => InitialImmune > 0 || ImmuneNode is { Count: > 0 };

    internal abstract Mixing Mixing { get; }

    internal override int PopulationSize => Mixing.NodeCount ?? base.PopulationSize;

    internal override NodeIds Ids => Graph?.Ids ?? NodeIds.Numbered(PopulationSize);

    internal override IEnumerable<EpiSchedule> Schedules => base.Schedules.Concat(LayerSchedule?.Values ?? []);

    internal override Simulator Prepare() => MethodChoice.Prepare(this);

    internal abstract Disease CompileDisease();

    /// <summary>The model with another value for something that can differ by group; null if it has no such thing.</summary>
    internal abstract NetworkModel? WithOwn(string name, Distribution value);

    /// <summary>The model on this graph, in place of its NodeCount.</summary>
    internal abstract NetworkModel On(ContactGraph graph);

    internal EpiPartnership? PartnershipOf(int layer) =>
        Partnership ?? Lookup(LayerPartnership, Graph?.ModelLayers[layer].Name).Value;

    /// <summary>A single rate is that of the graph's own edges.</summary>
    internal double PartnerChangeRateOf(int layer) => PartnerChangeRate is { } rate && IsOwnLayer(layer)
        ? rate
        : Lookup(LayerPartnerChangeRate, Graph?.ModelLayers[layer].Name).Value;

    internal override bool HasChangingPartners(int layer) => PartnershipOf(layer) is not null || PartnerChangeRateOf(layer) > 0;

    internal bool IsOwnLayer(int layer) =>
        Graph is null || ReferenceEquals(Graph.ModelLayers[layer].Edges?.Adjacency, Graph.Adjacency);

    /// <summary>The model with a reproduction number turned into the rates that give it.</summary>
    internal virtual NetworkModel WithRates() => this;

    /// <summary>The rate or probability of a contact transition in one layer; null if it does not act there.</summary>
    internal abstract double? StrengthIn(int layer, Transition transition);

    /// <summary>Checks who meets whom, and the rates and schedules of the layers.</summary>
    internal void CheckRates()
    {
        CheckCommon();
        NetworkRules.CheckPeople(this);
        NetworkRules.CheckLayerNames(this);
        PartnerRules.Check(this);
    }

    internal Features FeaturesOf(Disease disease)
    {
        ContactLayer[] layers = Graph?.ModelLayers ?? [];
        bool returns = this is SirModel { Dynamics: Dynamics.SIS or Dynamics.SIRS } || disease.HasCycle(throughContacts: true);
        return CommonFeatures
            | Features.Reinfection.If(returns)
            | Features.OwnCompartments.If(this is CompartmentModel)
            | Features.GeneralPeriods.If(!disease.IsMarkov)
            | Features.Immunity.If(HasImmune)
            | Features.NamedPeople.If(ImmuneNode is { Count: > 0 })
            | Features.Susceptibility.If(Susceptibility is not null)
            | Features.Infectiousness.If(Infectiousness is not null)
            | Features.Weights.If(layers.Any(layer => layer.Edges is { IsWeighted: true }))
            | Features.TimedContacts.If(layers.Any(layer => layer.IsTimed))
            | Features.RandomNetwork.If(Mixing.Degrees is not null)
            | Features.PartnerChange.If(PartnerChangeRate > 0 || LayerPartnerChangeRate?.Values.Any(rate => rate > 0) == true)
            | Features.Partnerships.If(Partnership is not null || LayerPartnership is { Count: > 0 })
            | Features.ByGroup.If(ByGroup is { Count: > 0 })
            | Features.Layers.If(LayerRate is not null);
    }

    internal EpiSchedule? ScheduleOf(ContactLayer? layer) => TransmissionSchedule ?? Lookup(LayerSchedule, layer?.Name).Value;

    /// <summary>The layer's entry in LayerRate, if it has one.</summary>
    internal double? RateOf(int layer) =>
        Lookup(LayerRate, Graph?.ModelLayers[layer].Name) is { Key: not null } entry ? entry.Value : null;

    /// <summary>This model with the other's layer rates and schedules for the layers that it has none for.</summary>
    internal virtual NetworkModel Inherit(NetworkModel earlier)
    {
        string[] layers = [.. Graph?.Layers.Select(layer => layer.Name) ?? []];
        return this with
        {
            LayerRate = LayerRate is null ? null : Merge(LayerRate, earlier.LayerRate, layers),
            LayerSchedule = LayerSchedule is null ? null : Merge(LayerSchedule, earlier.LayerSchedule, layers),
            LayerPartnerChangeRate =
                LayerPartnerChangeRate is null ? null : Merge(LayerPartnerChangeRate, earlier.LayerPartnerChangeRate, layers),
            LayerPartnership = LayerPartnership is null ? null : Merge(LayerPartnership, earlier.LayerPartnership, layers),
        };
    }

    /// <summary>The own entries, and those of the earlier ones that are still used.</summary>
    private protected static Dictionary<string, T> Merge<T>(
        IReadOnlyDictionary<string, T>? own, IReadOnlyDictionary<string, T>? earlier, IEnumerable<string> used)
    {
        IEnumerable<KeyValuePair<string, T>> kept =
            earlier?.Where(pair => used.Contains(pair.Key, StringComparer.OrdinalIgnoreCase)) ?? [];
        return (own ?? new Dictionary<string, T>())
            .UnionBy(kept, pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .ToDictionary();
    }

    private protected override EpidemicModel WithSchedules(Func<EpiSchedule, EpiSchedule> change) =>
        (NetworkModel)base.WithSchedules(change) with
        {
            LayerSchedule = LayerSchedule?.ToDictionary(pair => pair.Key, pair => change(pair.Value)),
        };

    private protected override IEnumerable<ModelParameter> OwnParameters() =>
    [
        .. ModelParameter.Of(nameof(InitialImmune), InitialImmune, value =>
            this with { InitialImmune = (int)value }, isCount: true),
        .. ByName(LayerRate).Select(pair => new ModelParameter(
            $"{nameof(LayerRate)}.{pair.Key}", pair.Value, value =>
                this with { LayerRate = Changed(LayerRate!, pair.Key, value) })),
        .. ByName(LayerSchedule).SelectMany(pair => ModelParameter.Of(
            $"{nameof(TransmissionSchedule)}.{pair.Key}", pair.Value,
            schedule => this with { LayerSchedule = Changed(LayerSchedule!, pair.Key, schedule) })),
        .. GroupValues.Parameters(this),
        .. ModelParameter.Of(nameof(PartnerChangeRate), PartnerChangeRate, value => this with { PartnerChangeRate = value }),
        .. ByName(LayerPartnerChangeRate).Select(pair => new ModelParameter(
            $"{nameof(PartnerChangeRate)}.{pair.Key}", pair.Value,
            value => this with { LayerPartnerChangeRate = Changed(LayerPartnerChangeRate!, pair.Key, value) })),
        .. Partnership?.Parameters(nameof(Partnership), changed => this with { Partnership = changed }) ?? [],
        .. ByName(LayerPartnership).SelectMany(pair => pair.Value.Parameters(
            $"{nameof(Partnership)}.{pair.Key}",
            changed => this with { LayerPartnership = Changed(LayerPartnership!, pair.Key, changed) })),
    ];

    private static KeyValuePair<string, T> Lookup<T>(IReadOnlyDictionary<string, T>? table, string? name) =>
        table?.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? default;

    private static IEnumerable<KeyValuePair<string, T>> ByName<T>(IReadOnlyDictionary<string, T>? table) =>
        table?.OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase).AsEnumerable() ?? [];

    private static Dictionary<string, T> Changed<T>(IReadOnlyDictionary<string, T> table, string name, T value) =>
        new(table) { [name] = value };
}
