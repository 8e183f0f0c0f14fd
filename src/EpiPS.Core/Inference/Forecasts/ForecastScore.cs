namespace EpiPS.Inference;

/// <summary>
/// One forecast against what happened. Score is the weighted interval score, in cases: lower is better. It is the sum of the
/// three parts after it. Bias runs from −1, for a forecast wholly too low, to 1.
/// </summary>
public sealed record ForecastScore(
    string Series, double Time, DateTime? Date, int Horizon, double Observed, double Score, double Dispersion,
    double Overprediction,
    double Underprediction, double Bias)
{
    /// <summary>Whether the central interval held the observed value; null if the forecast lacks those levels.</summary>
    public bool? Covered50 { get; init; }

    public bool? Covered90 { get; init; }

    public bool? Covered95 { get; init; }
}

/// <summary>One step of a forecast as quantiles, in order of level.</summary>
internal sealed record QuantileForecast(
    string Series, double Time, DateTime? Date, int Horizon, double? Step, double[] Levels, double[] Values)
{
    private const double Rounding = 1e-9;

    public static QuantileForecast Of(Prediction prediction, int place) => new(
        prediction.Series, prediction.Steps[place].Time, prediction.Axis.DateAt(prediction.Steps[place].Time),
        prediction.FirstHorizon + place,
        prediction.Steps[place].Step, Prediction.HubLevels, prediction.HubQuantiles(place));

    public double? At(double level) =>
        Array.FindIndex(Levels, own => Math.Abs(own - level) < Rounding) is >= 0 and var place ? Values[place] : null;

    /// <summary>The score is twice the mean pinball loss over the levels (Bracher, Ray, Gneiting and Reich, 2021).</summary>
    public ForecastScore Against(double observed)
    {
        double Mean(Func<double, double, double> loss) => 2 * Levels.Zip(Values, loss).Average();
        static double Below(double level) => Math.Abs(level - 0.5) < Rounding ? 0.5 : level < 0.5 ? 1 : 0;
        double score = Mean((level, value) => ((observed < value ? 1 : 0) - level) * (value - observed));
        double over = Mean((level, value) => Below(level) * Math.Max(0, value - observed));
        double under = Mean((level, value) => (1 - Below(level)) * Math.Max(0, observed - value));
        double reached = Levels.Where((_, place) => Values[place] <= observed).LastOrDefault(0);
        double unreached = Levels.Where((_, place) => Values[place] >= observed).FirstOrDefault(1);
        double bias = reached < 0.5 ? 1 - 2 * reached : unreached > 0.5 ? 1 - 2 * unreached : 0;
        bool? Covers(double tail) =>
            At(tail) is { } lower && At(1 - tail) is { } upper ? observed >= lower && observed <= upper : null;
        return new(Series, Time, Date, Horizon, observed, score, score - over - under, over, under, bias)
        {
            Covered50 = Covers(0.25),
            Covered90 = Covers(0.05),
            Covered95 = Covers(0.025),
        };
    }
}
