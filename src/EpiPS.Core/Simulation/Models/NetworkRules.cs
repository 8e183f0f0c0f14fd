using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>What every model on a given network must say about its people and its layers.</summary>
internal static class NetworkRules
{
    public static void CheckPeople(NetworkModel model)
    {
        (int? nodeCount, Randomness.Distribution? degrees, bool isWellMixed) = model.Mixing;
        int ways = (model.Graph is null ? 0 : 1) + (degrees is null ? 0 : 1) + (isWellMixed ? 1 : 0);
        if (ways != 1 || (model.Graph is null) == (nodeCount is null))
        {
            throw new EpiException(
                ways == 0 ? "MissingGraph" : Require.Conflict,
                $"Say who meets whom in exactly one way: "
                + $"a graph, -NodeCount with -DegreeDistribution, or -NodeCount with -WellMixed.");
        }

        degrees?.AsCounts(nameof(SirModel.DegreeDistribution));
    }

    public static void CheckLayerNames(NetworkModel model)
    {
        if (model is { TransmissionSchedule: not null, LayerSchedule: not null })
        {
            throw new EpiException(Require.Conflict, $"Give one schedule for all transmission, or a table by layer, not both.");
        }

        foreach ((string name, double rate) in model.LayerRate ?? new Dictionary<string, double>())
        {
            ContactLayer layer = Find(model, name, "-LayerRate");
            Require.NonNegative(rate, $"LayerRate.{name}");
            if (model is SirModel && layer.Edges?.Kind == GraphKind.Instants)
            {
                Require.Probability(rate, $"LayerRate.{name}, the chance of transmission at one instant contact,");
            }
        }

        foreach (string name in model.LayerSchedule?.Keys ?? [])
        {
            Find(model, name, "-TransmissionSchedule");
        }
    }

    /// <summary>Refuses a model in which some layer has no rate, since nothing would spread there.</summary>
    public static void CheckEveryLayerHasRate(NetworkModel model, IEnumerable<Transition> transitions)
    {
        Transition[] contacts = [.. transitions.Where(transition => transition.By >= 0)];
        ContactLayer[] layers = model.Graph?.ModelLayers ?? [];
        string[] idle =
        [
            .. layers.Where((_, layer) => contacts.All(one => model.StrengthIn(layer, one) is null)).Select(layer => layer.Name),
        ];
        if (idle.Length > 0)
        {
            string remedy = model is CompartmentModel { LayerRate: null }
                ? $"Add a transition such as 'S -> I by I at 0.1 in {idle[0]}'"
                : $"Add it to -LayerRate, as in @{{ {idle[0]} = 0.1 }}";
            throw new EpiException(
                "MissingLayerRate", $"No rate is given for the layer {Require.List(idle)}. {remedy}; 0 shuts it.");
        }
    }

    public static ContactLayer Find(NetworkModel model, string name, string parameter)
    {
        if (model.Graph is not { } graph)
        {
            throw new EpiException(
                "UnknownLayer",
                $"{parameter} names the layer '{name}', but the model has no graph. Add-ContactLayer adds layers to one.",
                EpiErrorKind.NotFound);
        }

        return graph.Layers[graph.LayerIndex(name, parameter)];
    }
}
