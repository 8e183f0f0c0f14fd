using EpiPS.Execution;

namespace EpiPS.Plotting;

/// <summary>
/// The settings of charts and reports. Names are those of Export-EpiPlot's parameters; each chart reads its own.
/// </summary>
internal sealed record ChartOptions
{
    /// <summary>The quantities of a curve to draw, such as Infectious or Incidence.</summary>
    public IReadOnlyList<string>? Series { get; init; }

    /// <summary>Names for the curves or scenarios, in order.</summary>
    public IReadOnlyList<string>? Legend { get; init; }

    /// <summary>The number of people, which turns fractions into counts.</summary>
    public int? NodeCount { get; init; }

    public double? Step { get; init; }

    /// <summary>What the time axis says that times are in.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The date of time 0, in place of the data's own. Times are then days.</summary>
    public DateTime? StartDate { get; init; }

    /// <summary>Whether the data's clock counts seconds, which axes show as days.</summary>
    public bool CountsSeconds { get; init; }

    /// <summary>A node attribute, Community or Degree.</summary>
    public string? ColorBy { get; init; }

    /// <summary>For runs: a node attribute, or Layer, to draw one curve for each value of.</summary>
    public string? GroupBy { get; init; }

    /// <summary>Where a forecast ends.</summary>
    public double? MaxTime { get; init; }

    /// <summary>The number of simulations behind a forecast.</summary>
    public int Runs { get; init; } = 200;

    /// <summary>For a forecast, in place of the fit's own seed.</summary>
    public long? Seed { get; init; }

    public WorkOptions Work { get; init; } = new();

    /// <summary>Dates if there is a date for time 0, unless the user asked for a unit.</summary>
    internal Scale TimeScale(DateTime? ownStart) => (TimeUnit, StartDate ?? ownStart) switch
    {
        (null, { } start) => new("Date") { StartDate = start },
        (null, _) when CountsSeconds => new("Time (days)") { CountsSeconds = true },
        _ => new($"Time ({TimeUnit ?? "model units"})"),
    };
}
