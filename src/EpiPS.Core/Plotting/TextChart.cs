using EpiPS.Inference;

namespace EpiPS.Plotting;

/// <summary>Small column charts made of characters, for a terminal.</summary>
/// <param name="width">The most characters in a line.</param>
/// <param name="height">The lines that each chart's columns may fill.</param>
/// <param name="ascii">Uses no block or line characters.</param>
internal sealed class TextChart(int width = 72, int height = 6, bool ascii = false)
{
    private const int Gutter = 11;

    private readonly int _columns = Require.AtLeast(width, 40, "Width") - Gutter - 1;
    private readonly int _rows = Require.AtLeast(height, 1, "Height");
    private readonly string _blocks = ascii ? " ..::|||#" : " ▁▂▃▄▅▆▇█";

    /// <summary>One chart for each curve and quantity; by default, the infectious.</summary>
    public IEnumerable<string> Of(IReadOnlyList<Course> courses, ChartOptions options)
    {
        var curves = new CurveSet(courses, options, prefer: Course.Infectious);
        return curves.Lines.Where(line => line.Times.Length > 0).SelectMany(line =>
        {
            double first = line.Times[0];
            double last = line.End;
            Scale time = options.TimeScale(curves.StartDate).Over([first, last]);
            double peak = line.Values.Max();
            double slice = (last - first) / _columns;
            string label = courses.Count > 1 ? $"{line.Label}: " : "";
            string runs = line.Course.Runs > 1 ? $", mean of {Figures.Count(line.Course.Runs, "run")}" : "";
            return Draw(
                $"{label}{line.Name}{runs}: "
                    + $"peak {Figures.Of(peak)} at {time.Moment(line.Times[Array.IndexOf(line.Values, peak)])}",
                column => line.Highest(first + column * slice, first + (column + 1) * slice),
                Figures.Of(peak),
                share => time.Describe(first + share * (last - first)));
        });
    }

    /// <summary>The posterior of each parameter.</summary>
    public IEnumerable<string> Of(AbcFit fit) => Marginal.All(fit).SelectMany(marginal =>
    {
        Bin[] bins = marginal.Histogram();
        return Draw(
            $"{marginal.Name}: {marginal.Summary}",
            column => bins[column * bins.Length / _columns].Height,
            "",
            share => Figures.Of(marginal.Position(bins[0].From + share * (bins[^1].To - bins[0].From))));
    });

    private IEnumerable<string> Draw(string heading, Func<int, double> valueAt, string topLabel, Func<double, string> labelAt)
    {
        double[] values = [.. Enumerable.Range(0, _columns).Select(valueAt)];
        double top = values.Max();
        int[] eighths = Array.ConvertAll(values, value => top > 0 ? (int)Math.Round(8 * _rows * value / top) : 0);
        yield return Lettering.Clean(heading);
        for (int row = _rows - 1; row >= 0; row--)
        {
            string line = string.Concat(eighths.Select(level => _blocks[Math.Clamp(level - 8 * row, 0, 8)]));
            yield return $"{(row == _rows - 1 ? topLabel : ""),Gutter - 1} {(ascii ? '|' : '│')}{line}".TrimEnd();
        }

        yield return $"{(topLabel == "" ? "" : "0"),Gutter - 1} {(ascii ? '+' : '└')}{new(ascii ? '-' : '─', _columns)}";
        string left = labelAt(0);
        string middle = labelAt(0.5);
        string right = labelAt(1);
        int start = (_columns - middle.Length) / 2;
        string labels = start > Math.Max(left.Length, right.Length) ? left.PadRight(start) + middle : left;
        yield return new string(' ', Gutter + 1) + labels + right.PadLeft(Math.Max(right.Length + 1, _columns - labels.Length));
        yield return "";
    }
}
