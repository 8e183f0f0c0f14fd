using System.Collections;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Makes a cheap stand-in for the simulator, for fits to a series of counts.</summary>
/// <remarks>
/// <para>
/// It simulates outbreaks with parameters drawn from the priors. Arimax and Recurrent learn from them; Ode and Volz need no
/// learning. HeldOutError, beside BaselineError, says how well the surrogate predicts outbreaks that it has not seen.
/// </para>
/// <para>
/// Given several SIR models on different graphs, it learns across them from nine measures of the network, and can then stand in
/// on other graphs too. Give the surrogate to Invoke-AbcFit -Surrogate.
/// </para>
/// </remarks>
/// <example>
/// <para>An ARIMAX model of twenty daily counts.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 8 |
///     New-SirModel -TransmissionRate 0.1 -RecoveryRate 0.3 -InitialInfected 10 |
///     New-EpiSurrogate -Kind Arimax -Prior @{ TransmissionRate = 'Uniform(0.05, 0.2)' } -MaxTime 20 -Runs 100
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiSurrogate")]
[OutputType(typeof(EpiSurrogate))]
public sealed class NewEpiSurrogateCommand : ThreadedCmdlet
{
    private readonly List<EpidemicModel> _models = [];

    /// <summary>The model to stand in for, or several on different networks.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public EpidemicModel[] Model { get; set; } = [];

    /// <summary>Ode (Ramírez's adjusted mass action), Volz, Arimax, or Recurrent (a small GRU).</summary>
    [Parameter(Mandatory = true)]
    public SurrogateKind Kind { get; set; }

    /// <summary>The parameters to vary in training, as for Invoke-AbcFit: one table for each model, or one for all.</summary>
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(PriorCompleter))]
    public IDictionary[] Prior { get; set; } = [];

    /// <summary>Whether the series counts new cases (the default) or prevalence.</summary>
    [Parameter]
    [ValidateSet("Incidence", "Prevalence")]
    public string? Measure { get; set; }

    /// <summary>The time between counts. The default is 1.</summary>
    [Parameter]
    [Time]
    public object Step { get; set; } = 1.0;

    /// <summary>The end of the series. The default is the model's MaxTime.</summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>The number of outbreaks to simulate. The default is 1,000, or 40 for Ode and Volz.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Runs { get; set; }

    /// <summary>Gives the same surrogate again. Without it a seed is drawn, and shown on the result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private Timescale Timescale => _models.FirstOrDefault()?.Timescale ?? Timescale.None;

    private protected override void Process() => _models.AddRange(Model);

    private protected override void End() =>
        WriteObject(
            EpiSurrogate.Train(
                Kind, Candidates.Read(_models, Prior), new()
                {
                    IsPrevalence = SeriesRow.IsPrevalence(Measure),
                    Step = Timescale.Length(Step, nameof(Step)).Value,
                    MaxTime = Timescale.Moment(MaxTime, nameof(MaxTime)),
                    Runs = Runs,
                    Seed = Seed,
                },
                Work("Making a surrogate", ThrottleLimit)));
}
