using System.Diagnostics.CodeAnalysis;

namespace EpiPS.Graphs;

/// <summary>
/// Turns what a user gives for a time, a number, a <see cref="DateTime"/> or a <see cref="TimeSpan"/>, into a number on the
/// data's clock. That counts days where the data have dates. A recording whose times are plain numbers is taken to count seconds.
/// </summary>
internal sealed record Timescale(DateTime? StartDate, bool CountsSeconds)
{
    /// <summary>A recording that ends before this number more likely counts days or steps than seconds.</summary>
    private const double ShortestInSeconds = 3600;

    /// <summary>Unix times above this are in milliseconds or finer.</summary>
    private const double LatestUnixSecond = 1e11;

    public static Timescale None { get; } = new(null, false);

    /// <summary>The length of a day: one unit of time, unless the clock counts seconds.</summary>
    public double Day => CountsSeconds ? TimeSpan.FromDays(1).TotalSeconds : 1;

    public static Timescale Of(TimeAxis? axis, ContactTimes? contacts = null) =>
        new(axis?.StartDate, axis is { StartDate: null, Origin: < LatestUnixSecond } && contacts?.Span >= ShortestInSeconds);

    /// <summary>A time as the user could type it.</summary>
    public static string Show(object time) => time switch
    {
        DateTime date => Message.Invariant($"{date:s}").Replace("T00:00:00", "", StringComparison.Ordinal),
        TimeSpan span => $"{span:c}",
        _ => InvariantNumber.Format((double)time),
    };

    /// <summary>A point in time. A time span counts from time 0.</summary>
    [return: NotNullIfNotNull(nameof(given))]
    public double? Moment(object? given, string name) => given switch
    {
        DateTime date when StartDate is { } start => (date - start).TotalDays,
        DateTime => throw new EpiException(
            "GraphHasNoDates", $"{name} is a date, but the times here are numbers. Give a number."),
        _ => Length(given, name),
    };

    public double[]? Moments(object[]? given, string name) => given?.Select(time => Moment(time, name).Value).ToArray();

    [return: NotNullIfNotNull(nameof(given))]
    public double? Length(object? given, string name) => given switch
    {
        null => null,
        double number => number,
        TimeSpan span when StartDate is not null => span.TotalDays,
        TimeSpan span when CountsSeconds => span.TotalSeconds,
        TimeSpan => throw new EpiException(
            "UnknownTimeUnit",
            $"{name} is a time span, but the times here are neither dates nor the seconds of a recording. Give a number."),
        _ => throw new EpiException("InvalidTime", $"{name} is a length of time. Give a number or a time span, not a date."),
    };
}
