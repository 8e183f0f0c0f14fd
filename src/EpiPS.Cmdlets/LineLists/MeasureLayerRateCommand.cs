using System.Collections;
using EpiPS.Cmdlets.Forecasts;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.LineLists;

/// <summary>
/// Estimates transmission in each setting: rates from a line list, risks from households' final sizes, or attack rates.
/// </summary>
/// <remarks>
/// <para>
/// A graph with layers gives each layer's rate for a pair, and that from Outside for a person, by likelihood. List everyone at
/// risk: those without a time are taken to have escaped. Infectious periods are known from columns, or follow from the onsets by
/// fixed periods.
/// </para>
/// <para>
/// Rows with Susceptibles, Infected and Households give Longini and Koopman's risks from the community and from a housemate.
/// </para>
/// </remarks>
/// <example>
/// <para>Rates from onsets, straight into a model.</para>
/// <code>
/// $village = Import-ContactGraph examples/data/village.csv -DetectionTimeColumn onset |
///     Add-ContactLayer Household -GroupBy family | Add-ContactLayer School -GroupBy class |
///     Add-ContactLayer Community -WellMixed
/// $village | Measure-LayerRate -LatentPeriod 6 -InfectiousPeriod 5
/// $rates = $village | Measure-LayerRate -LatentPeriod 6 -InfectiousPeriod 5 -AsHashtable
/// $village | New-SirModel -LatentPeriod 6 -InfectiousPeriod 5 @rates
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "LayerRate")]
[OutputType(typeof(LayerRateEstimate), typeof(InfectionRisk), typeof(SecondaryAttackRate), typeof(Hashtable))]
public sealed class MeasureLayerRateCommand : EpiCmdlet
{
    private static readonly string[] s_forRates =
        [nameof(InfectionTimeColumn), nameof(RecoveryTimeColumn), nameof(LatentPeriod), nameof(InfectiousPeriod),
            nameof(StartTime), nameof(AsOf), nameof(AsHashtable)];

    private readonly List<PSObject> _items = [];

    /// <summary>One graph, or rows of households by their final size.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Graph")]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>
    /// The attribute with each case's time of infection. By default that is -LatentPeriod before its detection time.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? InfectionTimeColumn { get; set; }

    /// <summary>The attribute with the end of each case's infectious period. A case without one is still infectious.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? RecoveryTimeColumn { get; set; }

    /// <summary>The fixed time from infection until a case is infectious. The default is 0.</summary>
    [Parameter]
    [Distribution]
    public Distribution? LatentPeriod { get; set; }

    /// <summary>In place of -RecoveryTimeColumn: how long every case is infectious.</summary>
    [Parameter]
    [Distribution]
    public Distribution? InfectiousPeriod { get; set; }

    /// <summary>Cases until then are taken as given. The default is the time of the first.</summary>
    [Parameter]
    [Time]
    public object? StartTime { get; set; }

    /// <summary>
    /// Until when cases would have been seen. The default is the time of the last; if the outbreak is over, give a later one.
    /// </summary>
    [Parameter]
    [Time]
    public object? AsOf { get; set; }

    /// <summary>Gives the rates as a model's -LayerRate and -ImportRate, to splat.</summary>
    [Parameter]
    public SwitchParameter AsHashtable { get; set; }

    /// <summary>Gives for each layer the share of a first case's contacts who fell ill after it.</summary>
    [Parameter]
    public SwitchParameter SecondaryAttackRate { get; set; }

    /// <summary>For attack rates: a column of a list of cases and their contacts, to use in place of layers.</summary>
    [Parameter]
    public string? GroupBy { get; set; }

    private protected override void Process() => _items.AddRange(InputObject);

    private protected override void End()
    {
        if (_items is not [{ BaseObject: ContactGraph graph }])
        {
            Refuse("on final sizes", [.. s_forRates, nameof(SecondaryAttackRate), nameof(GroupBy)]);
            WriteAll(HouseholdFit.Of(_items.ConvertAll(ReadHouseholds)));
        }
        else if (SecondaryAttackRate)
        {
            Refuse("with -SecondaryAttackRate", s_forRates);
            WriteAll(AttackRates.Of(graph, GroupBy));
        }
        else
        {
            Refuse("without -SecondaryAttackRate", nameof(GroupBy));
            WriteRates(Rates(graph));
        }
    }

    private static (int People, int Infected, int Households) ReadHouseholds(PSObject item)
    {
        Dictionary<string, object?> row = Cells.All(item).ToDictionary(StringComparer.OrdinalIgnoreCase);
        int Whole(string column, double? absent = null)
        {
            if (CountRows.Number(row, column, absent) is var count && double.IsInteger(count) && count < int.MaxValue)
            {
                return (int)count;
            }

            throw new EpiException(
                "InvalidInput", $"A row has {count} for {column}. Give whole numbers.", EpiErrorKind.InvalidData);
        }
        if (row.ContainsKey("Susceptibles") && row.ContainsKey("Infected"))
        {
            return (Whole("Susceptibles"), Whole("Infected"), Whole("Households", 1));
        }

        throw new EpiException(
            "InvalidInput", $"Pipe in one graph with layers, or rows with Susceptibles, Infected and Households.");
    }

    private static double? LengthOf(Distribution? period, string name)
    {
        if (period is null)
        {
            return null;
        }

        if (period.StandardDeviation != 0)
        {
            throw new EpiException(
                Require.Conflict, $"-{name} must be one number here. For periods that vary, use Invoke-AbcFit.");
        }

        return Require.NonNegative(period.Mean, name);
    }

    private LayerRateEstimate[] Rates(ContactGraph graph)
    {
        if (RecoveryTimeColumn is null == InfectiousPeriod is null)
        {
            throw new EpiException("MissingPeriod",
                $"Rates need to know who was infectious when. Give one of -InfectiousPeriod and -RecoveryTimeColumn.");
        }

        double latent = LengthOf(LatentPeriod, nameof(LatentPeriod)) ?? 0;
        double lead = InfectionTimeColumn is null ? latent : 0;
        double[] seen = CaseTimes.Of(graph, InfectionTimeColumn, nameof(InfectionTimeColumn));
        double[]? recovered =
            RecoveryTimeColumn is null ? null : CaseTimes.Of(graph, RecoveryTimeColumn, nameof(RecoveryTimeColumn));
        double length =
            Require.Positive(LengthOf(InfectiousPeriod, nameof(InfectiousPeriod)) ?? double.MaxValue, nameof(InfectiousPeriod));
        (double, double)[] periods = [.. seen.Select(time => time + (latent - lead))
            .Select((from, node) => (from, recovered?[node] is { } end and not double.NaN ? end : from + length))];
        double last = graph.Timescale.Moment(AsOf, nameof(AsOf)) ?? seen.Where(double.IsFinite).DefaultIfEmpty().Max();
        double? first = graph.Timescale.Moment(StartTime, nameof(StartTime));
        return LayerRateFit.Of(graph, Array.ConvertAll(seen, time => time - lead), periods, first - lead, last - lead);
    }

    private void WriteRates(LayerRateEstimate[] estimates)
    {
        if (!AsHashtable)
        {
            WriteAll(estimates);
            return;
        }

        var rates =
            new Hashtable(estimates[..^1].ToDictionary(estimate => estimate.Layer, estimate => estimate.Rate),
                StringComparer.OrdinalIgnoreCase);
        WriteObject(
            new Hashtable(StringComparer.OrdinalIgnoreCase) { ["LayerRate"] = rates, ["ImportRate"] = estimates[^1].Rate });
    }
}
