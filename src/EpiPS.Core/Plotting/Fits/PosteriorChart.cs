using EpiPS.Inference;

namespace EpiPS.Plotting;

/// <summary>What a fit says about its parameters.</summary>
internal static class PosteriorChart
{
    private const int MostDots = 1500;

    /// <summary>Each posterior against its prior and, if models were compared, their probabilities.</summary>
    public static Chart Of(AbcFit fit)
    {
        PlotPanel[] panels =
        [
            .. Marginal.All(fit).Select(AgainstPrior),
            .. fit.Models.Count > 1 ? [ModelPanel(fit)] : (PlotPanel[])[],
        ];
        return new("Posteriors against priors", $"{Source(fit)} Above each panel are the median and the 95% interval.", panels)
        {
            Columns = Chart.ColumnsFor(panels.Length),
            Legend = new([new("Posterior", Palette.Blue, Mark.Box), new("Prior", Palette.Orange)]),
        };
    }

    /// <summary>Every pair of parameters of the most probable model, with each one's histogram on the diagonal.</summary>
    public static Chart Pairs(AbcFit fit)
    {
        int model = fit.Models.MaxBy(candidate => candidate.Probability)!.Model;
        Marginal[] marginals = [.. Marginal.All(fit).Where(marginal => marginal.Estimate.Model == model)];
        if (marginals.Length < 2)
        {
            throw new EpiException(
                "WrongChart",
                $"A pair plot needs two fitted parameters, and this fit has {marginals.Length}. Use -Chart Posterior.");
        }

        IEnumerable<PlotPanel?> panels = marginals.SelectMany((upright, row) => marginals.Select((across, column) =>
            column > row ? null : column == row ? Histogram(across, Spanning(across), null) : Scatter(fit, across, upright)));
        string thinned =
            marginals[0].Values.Length > MostDots ? $" At most {Figures.Of(MostDots)} are drawn, evenly picked." : "";
        return new("Pairs of parameters", $"{Source(fit)} A dot's area is its weight.{thinned}", panels)
        {
            Columns = marginals.Length,
            PanelHeight = marginals.Length == 2 ? 300 : 220,
        };
    }

    private static string Source(AbcFit fit) =>
        $"{Figures.Count(fit.Particles.Count, "particle")}, "
            + $"worth {Figures.Of(Math.Round(fit.EffectiveSampleSize))} independent draws.";

    private static Scale Spanning(Marginal marginal)
    {
        Bin[] bins = marginal.Histogram();
        return marginal.Scale.Over([marginal.Position(bins[0].From), marginal.Position(bins[^1].To)]);
    }

    private static PlotPanel Histogram(Marginal marginal, Scale across, string? heading) =>
        new PlotPanel(across, Scale.FromZero(across.IsLogarithmic ? "Density of the logarithm" : "Density"))
        {
            Heading = heading,
        }.Bars(
            marginal.Histogram().Select(bin => (marginal.Position(bin.From), marginal.Position(bin.To), 0.0, bin.Height)),
            Palette.Blue);

    private static PlotPanel AgainstPrior(Marginal marginal)
    {
        // A prior that soars at its edge would flatten the posterior, so the line stops short there.
        Bin[] prior = marginal.PriorDensity();
        double ceiling = 2 * Math.Max(marginal.Histogram().Max(bin => bin.Height), prior[prior.Length / 2].Height);
        double room = (prior[^1].To - prior[0].From) / 40;
        Scale across = marginal.Scale.Over([marginal.Position(prior[0].From - room), marginal.Position(prior[^1].To + room)]);
        return Histogram(marginal, across, marginal.Summary)
            .Line(
                prior.Select(bin =>
                    (marginal.Position((bin.From + bin.To) / 2), bin.Height > ceiling ? double.NaN : bin.Height)),
                Palette.Orange);
    }

    private static PlotPanel ModelPanel(AbcFit fit) =>
        new PlotPanel(Scale.Of("Model", [.. fit.Models.Select(model => $"{model.Model}")]), Scale.Shares("Probability"))
        {
            Heading = "Models",
        }
            .Bars(fit.Models.Select((model, place) => (place - 0.35, place + 0.35, 0.0, model.Probability)), Palette.Blue)
            .Line([(-0.5, 1.0 / fit.Models.Count), (fit.Models.Count - 0.5, 1.0 / fit.Models.Count)], Palette.Orange);

    private static PlotPanel Scatter(AbcFit fit, Marginal across, Marginal upright)
    {
        double correlation = fit
            .Correlations.First(pair =>
                (pair.Model, pair.Parameter, pair.Other)
                == (across.Estimate.Model, across.Estimate.Parameter, upright.Estimate.Parameter))
            .Correlation;
        double meanWeight = across.Particles.Average(particle => particle.Weight);
        int stride = (across.Values.Length + MostDots - 1) / MostDots;
        return new PlotPanel(Spanning(across), upright.Scale)
        {
            Heading = $"Correlation {Figures.Of(Math.Round(correlation, 2))}",
        }.Overlay(across.Values.Zip(upright.Values), (canvas, at) =>
        {
            for (int place = 0; place < across.Values.Length; place += stride)
            {
                double radius = Math.Clamp(2.2 * Math.Sqrt(across.Particles[place].Weight / meanWeight), 0.5, 9);
                canvas.Circle(at(across.Values[place], upright.Values[place]), radius, new(Palette.Blue.Faded(0.45)));
            }
        });
    }
}
