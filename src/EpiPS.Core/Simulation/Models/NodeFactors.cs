using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>
/// Susceptibility and infectiousness from node attributes. Engines make attempts at a bound times the base strength and keep each
/// with the chance <see cref="SuccessChance"/>, which is exact. The bound is one for everyone, or each source's own, under which
/// one strong spreader does not slow the rest.
/// </summary>
internal sealed class NodeFactors
{
    private readonly double[]? _susceptibility;
    private readonly double[]? _infectiousness;
    private readonly double _susceptibilityBound;

    public NodeFactors(NetworkModel model, GroupValues? groups, bool boundsEachSource)
    {
        _susceptibility = Product(Read(model, model.Susceptibility, nameof(model.Susceptibility)), groups?.Susceptibility);
        _infectiousness = Product(Read(model, model.Infectiousness, nameof(model.Infectiousness)), groups?.Infectiousness);
        HighestSusceptibility = _susceptibility?.Max() ?? 1;
        DiffersBySource = boundsEachSource && _infectiousness is not null;

        // Never below 1, so that factors of at most 1 thin the same attempts that a model without them makes.
        Bound = Math.Max(1, HighestSusceptibility * (_infectiousness?.Max() ?? 1));
        _susceptibilityBound = Math.Max(HighestSusceptibility, double.Epsilon);
    }

    /// <summary>The bound that holds for everyone.</summary>
    public double Bound { get; }

    public double HighestSusceptibility { get; }

    /// <summary>Whether each source has a bound of its own.</summary>
    public bool DiffersBySource { get; }

    public bool AreEqual => _susceptibility is null && _infectiousness is null;

    public double BoundOf(int source) => DiffersBySource ? _infectiousness!.AtSiteOf(source) * HighestSusceptibility : Bound;

    public double RelativeSusceptibility(int node) =>
        _susceptibility is null ? 1 : _susceptibility.AtSiteOf(node) / _susceptibilityBound;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SuccessChance(int source, int target) => AreEqual ? 1
        : DiffersBySource ? RelativeSusceptibility(target)
        : (_infectiousness?.AtSiteOf(source) ?? 1) * (_susceptibility?.AtSiteOf(target) ?? 1) / Bound;

    /// <summary>A probability per contact at the bound, which must still be a probability.</summary>
    public double BoundProbability(double probability)
    {
        if (probability * Bound <= 1)
        {
            return probability * Bound;
        }

        throw new EpiException(
            Require.OutOfRange,
            $"With the largest susceptibility and infectiousness, the chance of a transmission is {probability * Bound}, "
                + $"above 1. Scale the attributes down.");
    }

    private static double[]? Product(double[]? first, double[]? second) =>
        first is null || second is null ? first ?? second : [.. first.Zip(second, (one, other) => one * other)];

    private static double[]? Read(NetworkModel model, string? attribute, string parameter)
    {
        if (attribute is null)
        {
            return null;
        }

        NodeColumn column = model.RequiredGraph.Column(attribute, parameter);
        int bad = column.IsNumeric ? Array.FindIndex(column.Values, value => !(value >= 0)) : 0;
        if (bad < 0)
        {
            return column.Values;
        }

        throw new EpiException(
            Require.OutOfRange,
            $"{parameter} needs a number of 0 or more for everyone, "
                + $"but '{attribute}' is '{column.TextAt(bad)}' for '{model.Ids[bad]}'.",
            EpiErrorKind.InvalidData);
    }
}
