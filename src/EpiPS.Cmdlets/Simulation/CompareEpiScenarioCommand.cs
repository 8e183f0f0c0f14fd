using System.Collections;
using EpiPS.Cmdlets.Execution;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Estimates what interventions would change, from paired runs.</summary>
/// <remarks>
/// <para>
/// Each scenario is run with the same random draws as the baseline, so chance largely cancels. The result gives the mean cases
/// averted, the change of the peak, and the doses and isolations used, each with a 95% confidence interval. PairingGain says how
/// many times wider the first would be from independent runs.
/// </para>
/// <para>
/// The costs are Doses, Tests, QuarantineTime and ClosureTime, each also for a case averted. Export-EpiPlot -Chart TradeOff draws
/// them against the benefit.
/// </para>
/// </remarks>
/// <example>
/// <para>The same doses, at random or to the best connected.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 2000 -EdgesPerNode 3 |
///     New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 5 |
///     Compare-EpiScenario -Runs 200 -Scenario ([ordered] @{
///         Random = New-EpiIntervention -MassVaccination -Coverage 0.1
///         Hubs   = New-EpiIntervention -TargetedVaccination -Coverage 0.1 })
/// </code>
/// </example>
[Cmdlet(VerbsData.Compare, "EpiScenario", DefaultParameterSetName = nameof(Intervention))]
[OutputType(typeof(ScenarioComparison))]
public sealed class CompareEpiScenarioCommand : ResumableCmdlet
{
    /// <summary>A model, or a fit to draw parameters from, that says what happens otherwise.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Model")]
    [Live]
    public PSObject Baseline { get; set; } = null!;

    /// <summary>One scenario: the baseline with all these measures added.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Intervention))]
    [Live]
    public Intervention[] Intervention { get; set; } = [];

    /// <summary>Scenarios by name. Each is one or more interventions to add to the baseline, or a model of its own.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Scenario))]
    [Live]
    public IDictionary? Scenario { get; set; }

    /// <summary>The number of pairs of runs. The default is 200.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = 200;

    /// <summary>
    /// When runs stop, in place of the models' own MaxTime: a number on the graph's clock, a date or a time span.
    /// </summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>Gives the same runs again. Without it a seed is drawn, and shown on the result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        Placement.RequireSeed(Seed);
        Require.AtLeast(Runs, 2, nameof(Runs));
        Ensemble baseline = Simulate(Baseline.BaseObject, []);
        IEnumerable<KeyValuePair<string, object?>> given = Scenario is null
            ? [new(string.Join(" + ", Intervention.Select(measure => measure.Kind)), Intervention)]
            : Cells.All(Scenario);
        (string Name, Ensemble Runs)[] scenarios =
        [
            .. given.Select(scenario =>
                (
                    scenario.Key,
                    scenario.Value switch
                    {
                        EpidemicModel or AbcFit => Simulate(scenario.Value, []),
                        _ when LanguagePrimitives.TryConvertTo(scenario.Value, out Intervention[]? measures)
                                && measures is not null => Simulate(Baseline.BaseObject, measures),
                        _ => throw new EpiException(
                            "InvalidInput",
                            $"The scenario '{scenario.Key}' is neither interventions nor a model. "
                                + $"Use New-EpiIntervention or New-SirModel."),
                    })),
        ];
        Outcome[] before = [.. baseline.Outcomes(Work("Simulating the baseline", ThrottleLimit))];
        foreach ((string name, Ensemble runs) in scenarios)
        {
            var comparison = new ScenarioComparison(name, baseline, runs, Work($"Simulating {name}", ThrottleLimit), before);
            string[] futile = [.. ModelWarnings.Of(runs.Model, runs.Drawn)];
            bool isUnexplained = comparison.ChangedNothing && futile.Length == 0;
            WarnOnce([.. futile, .. comparison.Warnings]);
            WarnOnce(isUnexplained ? $"'{name}' changed none of the {Runs} runs. Check its strength and its times." : null);
            WriteObject(Columns.Add(comparison, runs.Model.Scenario));
        }
    }

    private Ensemble Simulate(object source, Intervention[] added)
    {
        EpidemicModel Change(EpidemicModel model) =>
            ScenarioComparison.Pairable(model) with
            {
                MaxTime = model.Timescale.Moment(MaxTime, nameof(MaxTime)) ?? model.MaxTime,
                Intervention = model.Intervention.Concat(added).ToArray(),
            };
        return source switch
        {
            EpidemicModel model => new(Change(model), Runs, SeedOrDrawn(Seed)),
            AbcFit fit => fit.Predict(Runs, SeedOrDrawn(Seed), Change),
            _ => throw new EpiException(
                "InvalidInput", $"The baseline is a {source.GetType().Name}. Give a model, as from New-SirModel, or a fit."),
        };
    }
}
