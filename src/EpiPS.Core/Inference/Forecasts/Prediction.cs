using EpiPS.Graphs;

namespace EpiPS.Inference;

// Every forecast is a Prediction: draws for each step of one series. RenewalForecast makes one from counts alone, FitForecast
// from a fit, and Nowcast for the last steps. ForecastScore judges any of them, and BackTest does so over many origins.

/// <summary>Draws of one series over some steps.</summary>
/// <param name="steps">Only their times and lengths count.</param>
/// <param name="draws">For each step, a value for each draw.</param>
internal sealed class Prediction(string series, TimeAxis axis, SeriesPoint[] steps, double[][] draws)
{
    public const int MostSteps = 10_000;

    private readonly double[]?[] _sorted = new double[steps.Length][];

    /// <summary>The levels that forecast hubs ask for.</summary>
    public static double[] HubLevels { get; } =
        [0.01, 0.025, .. Enumerable.Range(1, 19).Select(step => step / 20.0), 0.975, 0.99];

    public string Series => series;

    public string? Scenario { get; init; }

    public TimeAxis Axis => axis;

    public SeriesPoint[] Steps => steps;

    public double[][] Draws => draws;

    public int FirstHorizon { get; init; } = 1;

    /// <summary>Null if it counts the events of a step. Otherwise it is a level, read at this share of the step.</summary>
    public double? Moment { get; init; }

    /// <summary>What was seen of the series, for a chart.</summary>
    public IReadOnlyList<SeriesPoint> Observed { get; init; } = [];

    /// <summary>In a nowcast: for each step, the share that has been reported.</summary>
    public double[]? Completeness { get; init; }

    /// <summary>Four weeks of weekly counts, and otherwise seven steps.</summary>
    public static int HorizonFor(int? given, double step)
    {
        int horizon = Require.AtLeast(given ?? (step >= 7 ? 4 : 7), 1, "Horizon");
        if (horizon <= MostSteps)
        {
            return horizon;
        }

        throw new EpiException(
            Require.OutOfRange, $"The forecast would run over {MostSteps:N0} steps past the data. Give a shorter one.",
            EpiErrorKind.LimitExceeded);
    }

    public static double Quantile(double[] sorted, double level) =>
        sorted[Math.Clamp((int)Math.Ceiling(level * sorted.Length - Tolerances.Rounding) - 1, 0, sorted.Length - 1)];

    public double Quantile(int place, double level) => Quantile(_sorted[place] ??= [.. draws[place].Order()], level);

    public double[] HubQuantiles(int place) => Array.ConvertAll(HubLevels, level => Quantile(place, level));
}
