using EpiPS.Inference;

namespace EpiPS.Plotting;

/// <summary>The reproduction number over time, against 1.</summary>
internal static class ReproductionChart
{
    public static Chart Of(IReadOnlyList<ReproductionEstimate> estimates, ChartOptions options)
    {
        IGrouping<string, ReproductionEstimate>[] series = [.. estimates.GroupBy(estimate => estimate.Series)];
        PlotPanel[] panels =
        [
            .. series.Select(same =>
            {
                double[] times = [.. same.Select(estimate => estimate.Time)];
                Scale across = options.TimeScale(same.First().Date?.AddDays(-times[0]));

                // The first estimates rest on few cases, and would flatten the rest.
                double top = Math.Max(2, 1.5 * Prediction.Quantile([.. same.Select(estimate => estimate.Upper).Order()], 0.8));
                double Cut(double value) => Math.Min(value, top);
                return new PlotPanel(
                    across, Scale.FromZero("Reproduction number")) { Heading = series.Length > 1 ? same.Key : null }
                    .Band(times, same.Select(estimate => Cut(estimate.Lower)), same.Select(estimate => Cut(estimate.Upper)),
                        Palette.Blue.Faded())
                    .Line([(times.Min(), 1), (times.Max(), 1)], Palette.FaintInk, isDashed: true, thickness: 1.2)
                    .Line(same.Where(estimate => estimate.Median <= top)
                    .Select(estimate => (estimate.Time, estimate.Median)), Palette.Blue);
            }),
        ];
        return new("Reproduction number", "Above 1 the outbreak grows. Values far above the rest are cut off.", panels)
        {
            Columns = Math.Min(panels.Length, 2),
            Legend = new([new("Median", Palette.Blue), new("95% interval", Palette.Blue.Faded(), Mark.Box)]),
        };
    }
}
