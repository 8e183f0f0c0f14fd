using EpiPS.Execution;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives the epidemic curve of one run, or the mean and quantiles of many.</summary>
/// <remarks>
/// <para>
/// Each row has a Time (and a Date, if the graph came with dates), the number in each compartment at that time, and Incidence,
/// the infections since the row before. The first row's Incidence is the first cases. The growth model adds Detections, since the
/// row before, and Traced, a running total. With births or deaths there are the running totals Births, Deaths and DiseaseDeaths,
/// the Population and those AtRisk, and an IncidenceRate and a MortalityRate by person-time since the row before.
/// </para>
/// <para>
/// Over many runs these are means, and each has three more columns for its 2.5%, 50% and 97.5% quantiles, such as
/// InfectiousLower, InfectiousMedian and InfectiousUpper. A run that has ended keeps its last state.
/// </para>
/// </remarks>
/// <example>
/// <para>The mean course of 50 outbreaks.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -Runs 50 | Get-EpiCurve -Step 1
/// </code>
/// </example>
/// <example>
/// <para>Straight from a model, which simulates each run only once.</para>
/// <code>
/// New-SirModel -NodeCount 10000 -WellMixed -ReproductionNumber 2 -RecoveryRate 0.25 -InitialInfected 10 |
///     Get-EpiCurve -Runs 50 -Step 10 -Seed 1
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiCurve", DefaultParameterSetName = nameof(Run))]
[OutputType(CurveRows.TypeName)]
public sealed class GetEpiCurveCommand : RunsCmdlet
{
    private readonly List<Ensemble> _ensembles = [];

    /// <summary>The time between rows. The default is a round number that gives 40 to 100 of them.</summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    /// <summary>
    /// A node attribute, such as age, for one curve for each of its values; or Layer, for the infections in each layer.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    /// <summary>
    /// With births or deaths: the length of time that IncidenceRate and MortalityRate are for. The default is one unit, so on a
    /// clock in days 365.25 gives rates for each person-year.
    /// </summary>
    [Parameter]
    [Number]
    public double RateUnit { get; set; } = 1;

    /// <summary>
    /// A model to simulate, in place of runs. With -Step or a MaxTime, that takes half the time of replaying runs.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Model))]
    [Live]
    public EpidemicModel? Model { get; set; }

    /// <summary>A fit to draw each run's parameters from, in place of runs.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Fit))]
    [Live]
    public AbcFit? Fit { get; set; }

    /// <summary>The number of runs of a model or a fit. The default is 200.</summary>
    [Parameter(ParameterSetName = nameof(Model))]
    [Parameter(ParameterSetName = nameof(Fit))]
    [Number(Whole = true)]
    public int Runs { get; set; } = 200;

    /// <summary>When those runs stop, in place of the model's own MaxTime or the end of the fit's data.</summary>
    [Parameter(ParameterSetName = nameof(Model))]
    [Parameter(ParameterSetName = nameof(Fit))]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>Gives the same curve again: that of Invoke-SirSimulation's runs with this seed.</summary>
    [Parameter(ParameterSetName = nameof(Model))]
    [Parameter(ParameterSetName = nameof(Fit))]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        EpidemicModel Stopped(EpidemicModel model) =>
            MaxTime is null ? model : model with { MaxTime = model.Timescale.Moment(MaxTime, nameof(MaxTime)) };
        if (ParameterSetName == nameof(Run))
        {
            base.Process();
            return;
        }

        long seed = SeedOrDrawn(Seed);
        WriteVerbose($"{Runs} runs with seed {seed}.");
        _ensembles.Add(ParameterSetName == nameof(Model) ? new(Stopped(Model!), Runs, seed) : Fit!.Predict(Runs, seed, Stopped));
    }

    private protected override void End()
    {
        WorkOptions work = Work("Making the curve", ThrottleLimit);
        IEnumerable<(EpiCurve[] Curves, KeyValuePair<string, object?>[] Columns)> replayed = Scenarios.Select(scenario =>
            (EpiCurve.Of(scenario.Runs, LengthFor(scenario.Runs, Step), GroupBy, work), scenario.Columns));
        IEnumerable<(EpiCurve[] Curves, KeyValuePair<string, object?>[] Columns)> simulated =
            _ensembles.Select((ensemble, place) => (
            EpiCurve.Of(ensemble, ensemble.Model.Timescale.Length(Step, nameof(Step)), GroupBy, work),
            ColumnsOf(ensemble, place, _ensembles.Count)));
        (EpiCurve Curve, KeyValuePair<string, object?>[] Columns)[] curves =
            [.. replayed.Concat(simulated).SelectMany(one => one.Curves.Select(curve => (curve, one.Columns)))];
        bool hasRates = curves.Any(one => Tally.AreOfPopulation(one.Curve.Series.Select(series => series.Name)));
        Refuse("without births or deaths", hasRates ? [] : [nameof(RateUnit)]);
        WriteAll(CurveRows.Write(curves, Require.Positive(RateUnit, nameof(RateUnit))));
    }
}
