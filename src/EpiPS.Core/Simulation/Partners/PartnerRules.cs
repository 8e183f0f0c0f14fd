using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>Where partners can change, and where partnerships can take the place of edges.</summary>
internal static class PartnerRules
{
    /// <summary>Partnerships among a number of people are among those of a graph without edges.</summary>
    public static NetworkModel WithPeople(NetworkModel model) =>
        model is { Partnership: not null, Graph: null, Mixing: { NodeCount: { } count, Degrees: null, IsWellMixed: false } }
            ? model.On(new(Adjacency.Edgeless(Require.NodeCount(count, minimum: 1))))
            : model;

    public static void Check(NetworkModel model)
    {
        if (model is { PartnerChangeRate: not null, LayerPartnerChangeRate: not null } or
            {
                Partnership: not null,
                LayerPartnership: not null
            })
        {
            throw new EpiException(Require.Conflict, $"Give partners one rule, or a table of them by layer, not both.");
        }

        if (Require.NonNegative(model.PartnerChangeRate ?? 0, nameof(model.PartnerChangeRate)) > 0)
        {
            ContactLayer? own = model.Graph?.ModelLayers.Where((_, layer) => model.IsOwnLayer(layer)).FirstOrDefault();
            Refuse(
                model.Partnership is not null ? "-Partnership has its own durations. Leave one of the two out"
                : model.Mixing.Degrees is not null ? null
                : own is null ? "it needs edges. Give a graph or -DegreeDistribution, or a table by layer"
                : WhyFixed(own));
        }

        foreach ((string name, double rate) in model.LayerPartnerChangeRate ?? new Dictionary<string, double>())
        {
            Require.NonNegative(rate, $"PartnerChangeRate.{name}");
            Refuse(WhyFixed(NetworkRules.Find(model, name, "-PartnerChangeRate")));
        }

        if (model.Partnership is not null && model.Graph is not { EdgeCount: 0, IsLayered: false, Contacts: null })
        {
            throw new EpiException(
                Require.Conflict,
                $"-Partnership makes the contacts. Give it -NodeCount alone or people without edges; "
                    + $"or add a well-mixed layer, and name that in a table such as @{{ Partners = $partnership }}.");
        }

        foreach (string name in model.LayerPartnership?.Keys ?? [])
        {
            if (NetworkRules.Find(model, name, "-Partnership") is not { Kind: LayerKind.WellMixed, PerCapita: false })
            {
                throw new EpiException(
                    Require.Conflict, $"Partners are drawn from everyone. Add the layer '{name}' with -WellMixed alone.");
            }
        }

        if (model is SirModel { TransmissionDelay: not null } && (model.IsOpen || model.HasChangingPartners()))
        {
            throw new EpiException(
                Require.Conflict,
                $"-TransmissionDelay needs pairs that last. With births, deaths or changing partners, give a rate.");
        }
    }

    private static string? WhyFixed(ContactLayer layer) =>
        layer is { Edges: { Contacts: null, IsWeighted: false }, PerCapita: false }
        ? null
        : $"'{layer.Name}' is not a layer of plain edges, without times, weights or -PerCapita";

    private static void Refuse(string? reason)
    {
        if (reason is not null)
        {
            throw new EpiException(Require.Conflict, $"-PartnerChangeRate cannot be used here: {reason}.");
        }
    }
}
