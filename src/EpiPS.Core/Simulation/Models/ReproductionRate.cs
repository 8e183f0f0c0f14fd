using MathNet.Numerics.RootFinding;

namespace EpiPS.Simulation;

/// <summary>Finds the rates that give a model the reproduction number that it states.</summary>
internal static class ReproductionRate
{
    private const double RootAccuracy = 1e-11;

    /// <summary>The search covers rates from e⁻⁶⁰ to e⁶⁰ times the given ones.</summary>
    private const double Reach = 60;

    public static SirModel Solve(SirModel model)
    {
        double target = Require.NonNegative(model.ReproductionNumber!.Value, nameof(model.ReproductionNumber));
        SirModelRules.Check(model);
        if (model.Period is null && !(model.DeathRate > 0 || model.DiseaseDeathRate > 0))
        {
            throw new EpiException(
                Require.Conflict,
                $"Where nobody recovers, every rate gives the same reproduction number. Give -TransmissionRate.");
        }

        if (model.Graph?.Recording is not null)
        {
            throw new EpiException(
                "NotCoveredByTheory",
                $"Theory gives no reproduction number for contact times. "
                + $"Give rates, and measure it with Measure-EpiTransmission.");
        }

        SirModel unit = Scaled(model, 1);
        var generations = new NextGeneration(unit);
        double[] rates = RatesOf(unit);
        double At(double logarithm) =>
            generations.ReproductionNumber(Array.ConvertAll(rates, rate => rate * Math.Exp(logarithm)));
        if (target == 0)
        {
            return Scaled(model, 0);
        }

        if (At(Reach) <= target * (1 + Tolerances.Rounding))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"ReproductionNumber is {target}, but these contacts allow less than {At(Reach):G4} even if every one transmits. "
                + $"Give a lower number, or more contacts.");
        }

        double Excess(double logarithm) => Math.Log(Math.Max(At(logarithm), double.Epsilon) / target);

        // The number grows about in proportion to small rates, so their line gives a near bound from which to search.
        const double small = -40;
        double low = Math.Clamp(small - Excess(small) - 1, -Reach, Reach - 2);
        bool isNear = Excess(low) < 0 && Excess(low + 2) > 0;
        return Scaled(
            model, Math.Exp(Brent.FindRoot(Excess, isNear ? low : -Reach, isNear ? low + 2 : Reach, RootAccuracy, 300)));
    }

    /// <summary>The rate in each layer of a model that has rates.</summary>
    public static double[] RatesOf(SirModel model)
    {
        Transition infection = model.CompileDisease().Transitions[0];
        return [.. Enumerable.Range(0, model.Graph?.ModelLayers.Length ?? 1)
            .Select(layer => model.StrengthIn(layer, infection)!.Value)];
    }

    private static SirModel Scaled(SirModel model, double factor) => model with
    {
        ReproductionNumber = null,
        TransmissionRate = model is { LayerRate: null, Graph: null or { IsLayered: false } } ? factor : null,
        LayerRate = model.LayerRate?.ToDictionary(pair => pair.Key, pair => pair.Value * factor),
    };
}
