using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>
/// Susceptibility and infectiousness from node attributes. Engines make attempts at <see cref="Bound"/> times the base strength
/// and keep each with the chance <see cref="Share"/>, which is exact.
/// </summary>
internal sealed class NodeFactors
{
    private readonly double[]? _susceptibility;
    private readonly double[]? _infectiousness;

    public NodeFactors(NetworkModel model)
    {
        _susceptibility = Read(model, model.Susceptibility, nameof(model.Susceptibility));
        _infectiousness = Read(model, model.Infectiousness, nameof(model.Infectiousness));

        // Never below 1, so that factors of at most 1 thin the same attempts that a model without them makes.
        Bound = Math.Max(1, (_susceptibility?.Max() ?? 1) * (_infectiousness?.Max() ?? 1));
    }

    public double Bound { get; }

    public bool AreEqual => _susceptibility is null && _infectiousness is null;

    public double Share(int source, int target) => (_infectiousness?[source] ?? 1) * (_susceptibility?[target] ?? 1) / Bound;

    /// <summary>A probability per contact at the bound, which must still be a probability.</summary>
    public double BoundProbability(double probability) => probability * Bound <= 1
        ? probability * Bound
        : throw new EpiException(
            Require.OutOfRange,
            $"With the largest susceptibility and infectiousness, the chance of a transmission is {probability * Bound}, "
                + $"above 1. Scale the attributes down.");

    private static double[]? Read(NetworkModel model, string? attribute, string parameter)
    {
        if (attribute is null)
        {
            return null;
        }

        NodeColumn column = model.RequiredGraph.Column(attribute, parameter);
        int bad = column.IsNumeric ? Array.FindIndex(column.Values, value => !(value >= 0)) : 0;
        return bad < 0 ? column.Values : throw new EpiException(
            Require.OutOfRange,
            $"{parameter} needs a number of 0 or more for everyone, "
                + $"but '{attribute}' is '{column.TextAt(bad)}' for '{model.Ids[bad]}'.",
            EpiErrorKind.InvalidData);
    }
}
