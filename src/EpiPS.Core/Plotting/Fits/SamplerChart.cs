using EpiPS.Inference;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>How a fit's sampler got on.</summary>
internal static class SamplerChart
{
    /// <summary>The tolerance and the acceptance rate of each generation.</summary>
    public static Chart Tolerance(AbcFit fit)
    {
        if (fit.Method == AbcMethod.Particle)
        {
            throw new EpiException("WrongChart", $"The particle method has no tolerance. Use -Chart Posterior.");
        }

        if (fit.Generations.Count == 0)
        {
            throw new EpiException("WrongChart", $"This fit has no generations. Use -Chart Trace.");
        }

        var across = new Scale("Generation")
        {
            IsWhole = true,
            Minimum = fit.Generations[0].Generation - 0.5,
            Maximum = fit.Generations[^1].Generation + 0.5,
        };
        PlotPanel Panel(Scale upright, Func<AbcGeneration, double> value)
        {
            (double, double)[] points = [.. fit.Generations.Where(one => double.IsFinite(value(one)))
                .Select(one => ((double)one.Generation, value(one)))];
            return new PlotPanel(across, upright).Line(points, Palette.Blue).Dots(points, Palette.Blue);
        }

        double[] bounded = [.. fit.Generations.Select(one => one.Tolerance).Where(double.IsFinite).DefaultIfEmpty(0)];
        Scale distance = bounded.Min() > 0 && bounded.Max() > 20 * bounded.Min()
            ? new("") { IsLogarithmic = true }
            : Scale.FromZero("");
        PlotPanel[] panels =
        [
            Panel(distance with { Title = $"Tolerance ({fit.Distance} distance)" }, one => one.Tolerance),
            Panel(Scale.Shares("Proposals accepted"), one => one.AcceptanceRate),
        ];
        string caption = $"{Figures.Count(fit.Simulations, "simulation")}; stopped by {fit.StopReason}."
            + (double.IsFinite(fit.Generations[0].Tolerance) ? "" : " The first generation takes every draw from the prior.");
        return new(
            fit.Method == AbcMethod.Mcmc ? "Tolerance by generation of the pilot" : "Tolerance by generation", caption, panels)
        {
            Columns = 2,
            PanelHeight = 300,
        };
    }

    /// <summary>Each parameter along each Markov chain.</summary>
    public static Chart Trace(AbcFit fit)
    {
        int[] chains = [.. fit.Particles.Select(particle => particle.Chain).OfType<int>().Distinct()];
        if (chains.Length == 0)
        {
            throw new EpiException(
                "WrongChart", $"This fit has no chains to trace. Fit with -Method Mcmc, or use -Chart Tolerance.");
        }

        OxyColor[] colors = Palette.For(chains.Length);
        IEnumerable<PlotPanel> panels = Marginal.All(fit).Select(marginal => chains.Zip(colors).Aggregate(
            new PlotPanel(new("Draw") { IsWhole = true }, marginal.Scale)
            {
                Heading = marginal.Estimate.RHat is { } agreement ? $"R-hat {Figures.Of(agreement)}" : null,
            },
            (panel, chain) => panel.Line(
                marginal.Values.Where((_, place) => marginal.Particles[place].Chain == chain.First)
                    .Select((value, draw) => (draw + 1.0, value)),
                chain.Second.Faded(0.8),
                thickness: 1)));
        return new(
            "MCMC traces", "The draws kept after the warm-up. Chains that agree overlap, and have an R-hat near 1.", panels)
        {
            PanelHeight = 240,
            Legend = new([.. chains.Zip(colors, (chain, color) => new Key($"Chain {chain}", color))]),
        };
    }
}
