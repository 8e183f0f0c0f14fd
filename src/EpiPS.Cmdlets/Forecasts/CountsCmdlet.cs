using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>What the cmdlets share that follow counts by their generation interval.</summary>
public abstract class CountsCmdlet : FileCmdlet
{
    private readonly List<PSObject> _items = [];

    /// <summary>
    /// New cases as rows with Count and Time or Date, the rows of Get-EpiNowcast, or bare numbers. Gaps are fine. A column Series
    /// tells several apart, and a column Imported says how many of the cases were infected elsewhere. Forecasts also take a fit.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>
    /// The time from a case's infection to those that it causes, in the counts' unit of time, as in 'Gamma(mean=5, sd=2)'.
    /// </summary>
    [Parameter]
    [Distribution]
    public Distribution? GenerationInterval { get; set; }

    /// <summary>In its place: a weight for each lag in days, from lag 0, whose weight must be 0.</summary>
    [Parameter]
    [Number]
    public double[]? GenerationWeight { get; set; }

    /// <summary>Gives the same result again. Without it a seed is drawn.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>The fits that were piped in; none if the input is counts.</summary>
    private protected AbcFit[] Fits =>
        _items.TrueForAll(item => item.BaseObject is AbcFit) ? [.. _items.Select(item => (AbcFit)item.BaseObject)] : [];

    private protected Distribution Interval => (GenerationInterval, GenerationWeight) switch
    {
        ({ } interval, null) => interval,
        (null, [0, _, ..] weights) => Distribution.Empirical([.. weights.Select((_, lag) => (double)lag)], weights),
        (null, not null) =>
            throw new EpiException(
                Require.OutOfRange, $"-GenerationWeight starts at lag 0, whose weight must be 0. Put a 0 first."),
        _ => throw new EpiException(
            "MissingInterval", $"Counts need one of -GenerationInterval, as in 'Gamma(mean=5, sd=2)', and -GenerationWeight."),
    };

    private protected sealed override void Process() => _items.AddRange(InputObject);

    private protected CountSeries[] ReadCounts() => CountRows.Usable(CountRows.Read(_items), warning => WarnOnce(warning));

    private protected void RefuseInterval() =>
        Refuse("on a fit, whose model has its own", nameof(GenerationInterval), nameof(GenerationWeight));
}
