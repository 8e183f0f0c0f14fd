using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>One result of a sweep. X and Y are numbers or names, as text.</summary>
internal sealed record SweepPoint(string X, string Y, double Value);

/// <summary>A result over a grid of two parameters. Cells are of one size, however the grid is spaced.</summary>
internal static class HeatMapChart
{
    private const int MostCells = 40_000;

    public static Chart Of(IReadOnlyList<SweepPoint> points, string x, string y, string value)
    {
        Require.AtLeast(points.Count, 1, $"The number of rows with a number for {value}");
        List<string> columns = Levels(points.Select(point => point.X));
        List<string> rows = Levels(points.Select(point => point.Y));
        if ((long)columns.Count * rows.Count > MostCells)
        {
            throw new EpiException(
                "TooLargeToDraw",
                $"{x} has {columns.Count} values and {y} has {rows.Count}, which is over {MostCells:N0} cells. "
                    + $"Sweep a coarser grid.",
                EpiErrorKind.LimitExceeded);
        }

        (int Column, int Row, double Value)[] cells = [.. points.GroupBy(point => (point.X, point.Y))
            .Select(same => (columns.IndexOf(same.Key.X), rows.IndexOf(same.Key.Y), same.Average(point => point.Value)))];
        var ramp = new Ramp(value, cells.Min(cell => cell.Value), cells.Max(cell => cell.Value));
        double widest = cells.Max(cell => Lettering.Small.Width(Figures.Of(cell.Value)));
        PlotPanel panel = new PlotPanel(Scale.Of(x, columns.ConvertAll(Tick)), Scale.Of(y, rows.ConvertAll(Tick))).Overlay(
            [],
            (canvas, at) =>
            {
                foreach ((int column, int row, double amount) in cells)
                {
                    var box = new OxyRect(at(column - 0.5, row + 0.5), at(column + 0.5, row - 0.5));
                    canvas.Box(box.Inflate(0.25, 0.25), ramp.ColorOf(amount));
                    if (box.Width > widest + 6 && box.Height > Lettering.Small.LineHeight)
                    {
                        Lettering style = Lettering.Small with
                        {
                            Color = ramp.ShareOf(amount) < 0.5 ? OxyColors.White : OxyColors.Black,
                        };
                        canvas.Text(box.Center, Figures.Of(amount), style, HorizontalAlignment.Center);
                    }
                }
            });
        string caption =
            (cells.Length < points.Count ? $"Each cell is the mean of its rows, {Figures.Of(points.Count)} in all. " : "")
            + (cells.Length < columns.Count * rows.Count ? "White cells have no result." : "");
        return new($"{value} by {x} and {y}", caption, [panel]) { Legend = new([], ramp), PanelHeight = 440 };
    }

    private static string Tick(string level) =>
        InvariantNumber.TryParse(level, out double number) ? Figures.Of(number, digits: 5) : level;

    /// <summary>Numbers in rising order, then names as they came.</summary>
    private static List<string> Levels(IEnumerable<string> values) =>
        [
            .. values
                .Distinct()
                .OrderBy(level => InvariantNumber.TryParse(level, out double number) ? number : double.PositiveInfinity),
        ];
}
