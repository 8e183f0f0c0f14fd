namespace EpiPS.Inference;

/// <summary>One step of a forecast, from Time until before Time + Step. Horizon 1 is the first unseen step.</summary>
public abstract record ForecastStep
{
    private protected ForecastStep(Prediction source, int place)
    {
        Source = source;
        Place = place;
    }

    public string Series => Source.Series;

    /// <summary>With an intervention: Baseline, Intervention, or Averted for their paired difference.</summary>
    public string? Scenario => Source.Scenario;

    public double Time => Source.Steps[Place].Time;

    public DateTime? Date => Source.Axis.DateAt(Time);

    public int Horizon => Source.FirstHorizon + Place;

    public double Step => Source.Steps[Place].Step;

    internal Prediction Source { get; }

    internal int Place { get; }
}

/// <summary>Lower and Upper bound the central 95%.</summary>
public record ForecastRow : ForecastStep
{
    internal ForecastRow(Prediction source, int place)
        : base(source, place)
    {
    }

    public double Mean => Source.Draws[Place].Average();

    public double Lower => Source.Quantile(Place, 0.025);

    public double Median => Source.Quantile(Place, 0.5);

    public double Upper => Source.Quantile(Place, 0.975);
}

/// <summary>What a step's count will be once all reports are in. Horizon 0 is the last step.</summary>
public sealed record NowcastRow : ForecastRow
{
    internal NowcastRow(Prediction source, int place)
        : base(source, place)
    {
    }

    public double Reported => Source.Observed[Place].Count;

    /// <summary>The share of the step's cases that is expected to be in by now.</summary>
    public double Completeness => Source.Completeness![Place];
}

public sealed record ForecastQuantile : ForecastStep
{
    internal ForecastQuantile(Prediction source, int place, double level)
        : base(source, place) => Level = level;

    public double Level { get; }

    public double Value => Source.Quantile(Place, Level);
}

/// <summary>Rows with the same Draw are one course of the outbreak.</summary>
public sealed record ForecastDraw : ForecastStep
{
    internal ForecastDraw(Prediction source, int place, int draw)
        : base(source, place) => Draw = draw;

    public int Draw { get; }

    public double Value => Source.Draws[Place][Draw - 1];
}
