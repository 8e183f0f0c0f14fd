using EpiPS.Graphs;
using EpiPS.Simulation.Engines;
using static EpiPS.Simulation.SimulationMethod;

namespace EpiPS.Simulation;

/// <summary>Picks the engine for a model on a given network, and refuses a method that cannot serve it.</summary>
internal static class MethodChoice
{
    public const string Unsuitable = "UnsuitableMethod";

    public static Simulator Prepare(NetworkModel given)
    {
        given = PartnerRules.WithPeople(given);
        given.CheckRates();
        NetworkModel model = given.WithRates();
        Disease disease = model.CompileDisease();
        Features features = model.FeaturesOf(disease);
        bool isReleased = IsReleased(model, features);
        SimulationMethod method = model.Method == Auto ? Fastest(model, features, isReleased) : model.Method;
        isReleased &= method != PerPerson;

        var start = new OutbreakStart(model, mostPeople: method == Counts ? CountSimulator.MostPeople : Require.MostNodes);
        bool boundsEachSource = !isReleased && disease.Transitions[0].Delay is null;
        GroupValues? groups = model.ByGroup is { Count: > 0 } ? new(model, disease) : null;
        var factors = new NodeFactors(model, groups, boundsEachSource);
        var prepared =
            new PreparedModel(model, disease, start, factors, new InterventionPlan(model, features), isReleased, groups);
        Check(model, features, method);

        Features tuned = SingleWaveSimulator.Supports | Features.Infectiousness.If(boundsEachSource);
        Simulator simulator = method switch
        {
            Gillespie or RejectionGillespie => new GillespieSimulator(prepared),
            CompositionRejection => new CompositionRejectionSimulator(prepared),
            TimeStep or Snapshot => new TimeStepSimulator(prepared),
            ContactByContact => new ContactByContactSimulator(prepared),
            Counts => new CountSimulator(prepared),
            _ when features.Beyond(tuned) is not null => new EventDrivenSimulator(prepared),
            _ when model.Graph?.Contacts is null => new StaticSirSimulator(prepared),
            _ => new TemporalSirSimulator(prepared),
        };
        simulator.Method = method == EventDriven && prepared.Factors.DiffersBySource ? PerPerson : method;
        return simulator;
    }

    /// <summary>Whether the first release could run the model. Auto must then choose what it chose.</summary>
    private static bool IsReleased(NetworkModel model, Features features) =>
        model.KeepsReleasedDraws
        && features.Beyond(Features.Released) is null

        && (model is SirModel || model.Graph is not null)
        && model.PopulationSize <= Require.MostNodes;

    private static SimulationMethod Fastest(NetworkModel model, Features features, bool isReleased) => model switch
    {
        SirModel { IsReedFrost: true } => ReedFrost,
        { Mixing.IsWellMixed: true } when !isReleased && features.Beyond(CountSimulator.Supports) is null => Counts,
        { Graph.Kind: GraphKind.Static } when features.HasFlag(Features.Reinfection)
            && features.Beyond(MarkovSimulator.Supports) is null =>
            CompositionRejection,
        _ => EventDriven,
    };

    private static Features Supported(SimulationMethod method) => method switch
    {
        EventDriven or PerPerson => ~Features.None,
        ReedFrost => Features.Released | Features.Dispersion,
        ContactByContact => ContactByContactSimulator.Supports,
        Counts => CountSimulator.Supports,
        _ => MarkovSimulator.Supports,
    };

    private static void Check(NetworkModel model, Features features, SimulationMethod method)
    {
        (string Kind, SimulationMethod[] Methods) offered = model switch
        {
            SirModel { IsReedFrost: true } => ("a probability per generation", [ReedFrost]),
            { Mixing.IsWellMixed: true } => ("a rate without a graph", [EventDriven, Counts]),
            { Graph: null } => ("a rate without a graph", [EventDriven]),
            { Graph.IsLayered: true } => ("a graph with layers", [EventDriven, PerPerson]),
            { Graph.Kind: GraphKind.Instants } => ("instant contacts", [EventDriven, PerPerson, ContactByContact]),
            { Graph.Kind: GraphKind.Intervals } =>
                ("contacts with a duration", [EventDriven, PerPerson, RejectionGillespie, Snapshot]),
            _ => ("a rate on a static graph", [EventDriven, Gillespie, CompositionRejection, PerPerson, TimeStep]),
        };
        if (!offered.Methods.Contains(method))
        {
            string hint = method == ReedFrost ? " ReedFrost takes -TransmissionProbability on a static graph." : "";
            throw new EpiException(
                Unsuitable, $"-Method {method} does not serve {offered.Kind}. Use {string.Join(", ", offered.Methods)}.{hint}");
        }

        if (features.Beyond(Supported(method)) is { } feature)
        {
            string remedy = method == ReedFrost ? "Give -TransmissionRate and a period" : "Leave -Method out";
            throw new EpiException(Unsuitable, $"-Method {method} does not take {feature}. {remedy}.");
        }

        bool needsStep = method is TimeStep or Snapshot;
        if (needsStep != model.TimeStep.HasValue)
        {
            throw new EpiException(
                Unsuitable,
                $"-TimeStep goes with the approximate methods, -Method TimeStep and -Method Snapshot. Give both or neither.");
        }
    }
}
