using EpiPS.Cmdlets.Formats;
using EpiPS.Formats;
using EpiPS.Graphs;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.LineLists;

/// <summary>Fits a distribution to serial intervals, incubation periods or reporting delays.</summary>
/// <remarks>
/// <para>
/// A graph's links give the serial interval; -FromColumn and -ToColumn give any other delay. Dates count as whole days, and
/// delays that could not have ended by the last day are allowed for, so the Mean is above the SampleMean in a growing outbreak.
/// It gives the best of Gamma, LogNormal and Weibull, or Normal where some are negative. Its Distribution goes straight into a
/// model, an observation or a forecast.
/// </para>
/// </remarks>
/// <example>
/// <para>The serial interval, and the time from onset to report.</para>
/// <code>
/// Import-ContactGraph examples/data/linelist.csv -DetectionTimeColumn onset | Measure-EpiDelay
/// Import-Csv examples/data/reports.csv | Measure-EpiDelay -FromColumn onset -ToColumn reported -All
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiDelay")]
[OutputType(typeof(DelayEstimate))]
public sealed class MeasureEpiDelayCommand : EpiCmdlet
{
    private readonly List<PSObject> _items = [];

    /// <summary>One graph, the rows of a table, or the delays themselves as numbers.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Graph")]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>The attribute or column with the date on which each delay began.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? FromColumn { get; set; }

    /// <summary>That with the date on which it ended.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? ToColumn { get; set; }

    /// <summary>
    /// The last time at which an end would have been seen; later ones are left out. The default is the last in the data.
    /// </summary>
    [Parameter]
    [Time]
    public object? AsOf { get; set; }

    /// <summary>The families to choose from.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public DelayFamily[]? Family { get; set; }

    /// <summary>Gives every family's fit, the best first.</summary>
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Process() => _items.AddRange(InputObject);

    private protected override void End()
    {
        bool areNumbers = _items.TrueForAll(item => NumberAttribute.Read(item) is not null);
        Refuse("on bare delays", areNumbers ? [nameof(FromColumn), nameof(ToColumn), nameof(AsOf)] : []);
        DelayFit fit =
            areNumbers ? new([.. _items.Select(item => (0.0, NumberAttribute.Read(item)!.Value))], double.PositiveInfinity)
            : _items is [{ BaseObject: ContactGraph graph }] && (FromColumn ?? ToColumn) is null ? OfLinks(graph)
            : OfColumns();
        DelayEstimate[] estimates = [.. fit.Compare(Family).Take(All ? int.MaxValue : 1)];
        WarnOnce(double.IsFinite(estimates[0].MeanUpper)
            ? null
            : "The data set no upper limit to the mean, as when an outbreak is younger than its delays. If it is over, "
                + "give a later -AsOf.");
        WriteAll(estimates);
    }

    private DelayFit OfLinks(ContactGraph graph)
    {
        CaseTimes.Of(graph, null, "");
        var chains = Chains.Of(graph);
        (double From, double To, int Source)[] pairs = [.. chains.SureIntervals];
        WarnOnce(pairs.Length < chains.Links.Length
            ? $"{chains.Links.Length - pairs.Length} of {chains.Links.Length} links were left out: they lack a date, "
                + $"are impossible, or are one of a case's several."
            : null);
        return DelayFit.OfLinks(pairs, graph.Timescale.Moment(AsOf, nameof(AsOf)) ?? graph.Span ?? 0);
    }

    private DelayFit OfColumns()
    {
        if (FromColumn is null || ToColumn is null)
        {
            throw new EpiException("MissingColumn", $"Give both -FromColumn and -ToColumn, or pipe in one graph with links.");
        }

        if (_items is [{ BaseObject: ContactGraph graph }])
        {
            var all = CaseTimes.Of(graph, FromColumn, nameof(FromColumn)).Zip(CaseTimes.Of(graph, ToColumn, nameof(ToColumn)))
                .ToArray();
            (double From, double To)[] pairs = Array.FindAll(all, pair => pair.Second >= pair.First);
            WarnOnce(pairs.Length < all.Length
                ? $"{all.Length - pairs.Length} of {all.Length} people were left out: "
                    + "they lack a date, or have the two in the wrong order."
                : null);
            Timescale clock = graph.StartDate is null && AsOf is DateTime ? new(DateTime.UnixEpoch, false) : graph.Timescale;
            return Until(pairs, clock.Moment(AsOf, nameof(AsOf)) ?? pairs.Select(pair => pair.To).DefaultIfEmpty().Max());
        }

        var rows = new PipedRows();
        _items.ForEach(rows.Add);
        var file = new InputFile("the input", new() { Cancellation = Cancellation }, new(), rows.ToTable());
        var dates = ReportDates.Read(file, FromColumn, ToColumn, AsOf is null ? null : CellText.Of(AsOf), keepsFractions: true);
        WarnOnce(file.Notes.Warning("reading the input"));
        return Until(dates.Cases, dates.Last);
    }

    private static DelayFit Until(IEnumerable<(double From, double To)> pairs, double end) =>
        new([.. pairs.Where(pair => pair.To <= end && pair.From <= end)], end);
}
