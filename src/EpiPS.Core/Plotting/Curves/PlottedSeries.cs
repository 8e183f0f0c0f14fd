namespace EpiPS.Plotting;

/// <summary>One quantity of one course, on the chart's clock and in the chart's units.</summary>
internal sealed record PlottedSeries(
    Course Course, string Label, string Name, double[] Times, double[] Values, double[]? Lower, double[]? Upper)
{
    /// <summary>An observed count holds for its whole step.</summary>
    public double End => Times[^1] + (Course.Kind == CourseKind.Observed ? Course.Step : 0);

    /// <summary>The value in the middle of an interval, or that of a higher row within it, so that no peak is lost.</summary>
    public double Highest(double from, double to) =>
        Values[Search.FirstAbove(Times, from)..Search.FirstAbove(Times, Math.Max(from, Math.BitDecrement(to)))]
            .Append(At((from + to) / 2)).Max();

    /// <summary>A model's rows are joined by straight lines. A step without an observed count stays empty.</summary>
    private double At(double time)
    {
        int row = Math.Max(0, Search.FirstAbove(Times, time) - 1);
        return Course.Kind == CourseKind.Observed ? (time - Times[row] < Course.Step ? Values[row] : 0)
            : row == Times.Length - 1 ? Values[row]
            : double.Lerp(Values[row], Values[row + 1], (time - Times[row]) / (Times[row + 1] - Times[row]));
    }
}
