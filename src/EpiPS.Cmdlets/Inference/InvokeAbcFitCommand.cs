using System.Collections;
using System.Management.Automation.Runspaces;
using EpiPS.Cmdlets.Execution;
using EpiPS.Cmdlets.Matching;
using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Finds the parameters that explain observed data, by approximate Bayesian computation.</summary>
/// <remarks>
/// <para>
/// It simulates the model many times, to the end of the data, and keeps the parameters whose outbreaks come closest. The fit has
/// Estimates (weighted, with 95% intervals), Particles, Generations, Correlations and Warnings. Pipe it to Invoke-SirSimulation
/// for a forecast, and to Test-AbcFit for evidence that it is sound.
/// </para>
/// <para>
/// The paper's settings (Dhanjal and Clémençon) are -Distance Objective -Schedule Mean -InitialTolerance 0.8 -TargetTolerance 0.3
/// -Kernel Independent -KernelScale 0.2. So narrow a kernel starves the tails; the defaults are safer.
/// </para>
/// </remarks>
/// <example>
/// <para>Fit the detection rate to traced cases and their links.</para>
/// <code>
/// $observed = Import-ContactGraph examples/data/contacts.csv -NodePath examples/data/cases.csv `
///     -DetectionTimeColumn reported -TimeOrigin 2025-01-01
/// $model = New-ContactGraph -Population -NodeCount 5000 |
///     New-GrowthModel -InitialInfected 40 -PartnerRetention 0.5 -ContactRate 0.4 -InfectionProbability 0.2 `
///         -DetectionRate 0.1 -TracingRate 0.05 -TracingStart 0 -TracingEnd 14
/// (Invoke-AbcFit -Model $model -Observed $observed -Prior @{ DetectionRate = 'Gamma(mean=0.1, sd=0.1)' } `
///     -ParticleCount 100 -MaxSimulations 2000).Estimates
/// </code>
/// </example>
/// <example>
/// <para>Fit a rate to the final sizes of household outbreaks.</para>
/// <code>
/// New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1 |
///     Invoke-AbcFit -Observed 1, 1, 1, 2, 2, 3, 4, 5, 5, 5 -Prior @{ TransmissionRate = 'Uniform(0, 3)' } -MaxSimulations 5000
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "AbcFit")]
[OutputType(typeof(AbcFit))]
public sealed class InvokeAbcFitCommand : MatchingCmdlet
{
    private static readonly AbcOptions s_defaults = new();

    private static readonly string[] s_toleranceSettings =
    [
        nameof(MinAcceptanceRate), nameof(Schedule), nameof(Quantile), nameof(InitialTolerance), nameof(Kernel),
        nameof(KernelScale),
        nameof(TargetTolerance),
    ];

    private readonly List<EpidemicModel> _models = [];

    /// <summary>
    /// The model. With several, each equally likely beforehand, the fit's Models gives their posterior probabilities.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public EpidemicModel[] Model { get; set; } = [];

    /// <summary>
    /// A graph with detection times; a run; a series of rows with Time and Count, where gaps are fine; one or more series from
    /// New-EpiObservation; or final sizes of outbreaks.
    /// </summary>
    [Parameter(Mandatory = true, Position = 1)]
    [Live]
    public PSObject[] Observed { get; set; } = [];

    /// <summary>
    /// A distribution for each parameter to fit, by the names in the model's Parameters, StartTime, or the numbers of the
    /// observation, such as ReportingProbability, CountDispersion and LinkProbability. For several models, one table for each, or
    /// one for all.
    /// </summary>
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(PriorCompleter))]
    public IDictionary[] Prior { get; set; } = [];

    /// <summary>
    /// Smc (sequential Monte Carlo, the default), Mcmc or Rejection. For counts, Particle gives the exact posterior and each
    /// model's evidence by a particle filter, and takes longer.
    /// </summary>
    [Parameter]
    public AbcMethod Method { get; set; }

    /// <summary>
    /// Learned, the default for counts and graphs, learns summaries from the fit's own simulations. With Mcmc, Rejection, a
    /// surrogate, final sizes, or any tolerance, schedule, kernel or acceptance rate, the default is Summary.
    /// Summary, Euclidean, Ramirez and Adaptive work on the counts, or on a graph's detections, edges, components and
    /// largest component over time. For graphs also Matching, Both (Summary plus Matching) or Objective (the paper's Φ). Or a
    /// script block that takes the simulated and the observed statistics and returns a number; it runs on one thread. With
    /// -Slurm or -Session it must use no variable or function from outside itself.
    /// </summary>
    [Parameter]
    public object? Distance { get; set; }

    /// <summary>
    /// Whether a series counts new cases or prevalence. By default its rows' Measure says, or else it is Incidence.
    /// </summary>
    [Parameter]
    [ValidateSet("Incidence", "Prevalence")]
    public string? Measure { get; set; }

    /// <summary>
    /// The compartment whose entries or members a series counts. By default its rows' Compartment says, or else it counts new
    /// infections, or the infectious. For a graph, the compartment whose entry its detection times record.
    /// </summary>
    [Parameter]
    public string? Compartment { get; set; }

    /// <summary>For counts and final sizes: the chance that a case is counted. The default is 1.</summary>
    [Parameter]
    [Number]
    public double ReportingProbability { get; set; } = s_defaults.ReportingProbability;

    /// <summary>For a graph: whether its links are contacts or infections. By default the graph's own LinkKind says.</summary>
    [Parameter]
    public LinkKind? LinkKind { get; set; }

    /// <summary>For a graph: the chance that a link between two detected people is known. The default is 1.</summary>
    [Parameter]
    [Number]
    public double? LinkProbability { get; set; }

    /// <summary>
    /// Fit the data up to this time: earlier to hold some back, or later if observation went on after the last detection.
    /// </summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>
    /// The number of particles in the posterior; with Particle, what they must be worth in independent draws. The default is 400.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int ParticleCount { get; set; } = s_defaults.ParticleCount;

    /// <summary>
    /// The most simulations to run. The default is 100 for each particle, and at least 40,000; with Learned on a well-mixed model
    /// with constant rates, at least 80,000. With Particle, a quarter goes to a pilot, and each run of the filter counts as one.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public long? MaxSimulations { get; set; }

    /// <summary>For SMC: the most generations.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? MaxGenerations { get; set; }

    /// <summary>For SMC: stop when a generation accepts less than this share of its simulations. The default is 0.01.</summary>
    [Parameter]
    [Number]
    public double MinAcceptanceRate { get; set; } = s_defaults.MinAcceptanceRate;

    /// <summary>For SMC: the next tolerance is a Quantile (the default) or the Mean of the last generation's distances.</summary>
    [Parameter]
    public ToleranceSchedule Schedule { get; set; }

    /// <summary>For the Quantile schedule: which one. The default is 0.5, or 0.2 where a surrogate screens.</summary>
    [Parameter]
    [Number]
    public double? Quantile { get; set; }

    /// <summary>For SMC: the first generation's tolerance. By default it takes every draw from the prior.</summary>
    [Parameter]
    [Number]
    public double? InitialTolerance { get; set; }

    /// <summary>SMC stops once every particle is within this distance. Rejection keeps every simulation within it.</summary>
    [Parameter]
    [Number]
    public double? TargetTolerance { get; set; }

    /// <summary>
    /// For SMC: how particles move. Multivariate (the default) follows their covariance; Independent moves each parameter alone.
    /// </summary>
    [Parameter]
    public PerturbationKernel Kernel { get; set; }

    /// <summary>
    /// For SMC: the kernel's width in standard deviations of the particles. The default, √2, is twice their covariance.
    /// </summary>
    [Parameter]
    [Number]
    public double KernelScale { get; set; } = s_defaults.KernelScale;

    /// <summary>For MCMC: the number of chains, which run in parallel. The default is 4.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int ChainCount { get; set; } = s_defaults.ChainCount;

    /// <summary>For MCMC: the width h of the kernel exp(−d²/2h²). By default it is found from a pilot run.</summary>
    [Parameter]
    [Number]
    public double? Bandwidth { get; set; }

    /// <summary>For Rejection: correct the draws by a local-linear regression on the statistics.</summary>
    [Parameter]
    public SwitchParameter Adjust { get; set; }

    /// <summary>
    /// For Particle: the outbreaks in each run of the filter. By default, as many as make its likelihood steady.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int? FilterSize { get; set; }

    /// <summary>A stand-in for the simulator, from New-EpiSurrogate, for a fit to a series.</summary>
    [Parameter]
    [Live]
    public EpiSurrogate? Surrogate { get; set; }

    /// <summary>
    /// Screen, the default, uses the surrogate only to cut unpromising simulations short, and leaves the posterior unchanged.
    /// Alone replaces the simulator, and the fit is marked approximate.
    /// </summary>
    [Parameter]
    public SurrogateMode SurrogateMode { get; set; }

    /// <summary>Gives the same fit again. Without it a seed is drawn, and shown on the fit.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>
    /// A file that the fit saves itself to as it goes. After Ctrl+C or a crash, the same command goes on from it and ends with
    /// exactly the unbroken result. A file from other data or settings is refused and left as it is.
    /// </summary>
    [Parameter]
    public string? CheckpointPath { get; set; }

    /// <summary>Stop after this long, as in '02:30:00', with the posterior so far and the StopReason TimeLimit.</summary>
    [Parameter]
    [TimeSpanText]
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>Run the work as Slurm job arrays, as set by New-EpiSlurmOption. It changes no result.</summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public SlurmOption? Slurm { get; set; }

    /// <summary>
    /// Run the work in these sessions from New-PSSession, each on -ThrottleLimit threads or all its cores. It changes no result.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSSession[]? Session { get; set; }

    // The checkpoint holds what the fit has read; ranges that sessions have finished beyond that wait beside it.
    private protected override void Begin() =>
        Place(
            new(Slurm, Session, ThrottleLimit, Session is null || CheckpointPath is null ? null : $"{CheckpointPath}.ranges"));

    private protected override void Process() => _models.AddRange(Model);

    private protected override void End()
    {
        ObservedData observed = new ObservedInput(Measure, Compartment, _models).Read(Observed);
        Timescale clock = _models.Count > 0 ? observed.TimescaleFor(_models[0]) : Timescale.None;
        AbcOptions options = WithDistance(new()
        {
            Method = Method,
            Matching = Matching(clock),
            MaxTime = clock.Moment(MaxTime, nameof(MaxTime)),
            ReportingProbability = ReportingProbability,
            ParticleCount = ParticleCount,
            MaxSimulations = MaxSimulations,
            MaxGenerations = MaxGenerations,
            MinAcceptanceRate = MinAcceptanceRate,
            Schedule = Schedule,
            InitialTolerance = InitialTolerance,
            TargetTolerance = TargetTolerance,
            Kernel = Kernel,
            KernelScale = KernelScale,
            ChainCount = ChainCount,
            Bandwidth = Bandwidth,
            Adjust = Adjust,
            FilterSize = FilterSize,
            Surrogate = Surrogate,
            SurrogateMode = SurrogateMode,
            Seed = Seed,
        });
        options = Quantile is { } quantile ? options with { Quantile = quantile } : options;
        AbcCandidate[] candidates = Candidates.Read(_models, Prior);
        string? checkpoint = CheckpointPath is null ? null : GetUnresolvedProviderPathFromPSPath(CheckpointPath);

        // A checkpoint of the first release goes on under that release's defaults.
        observed = WithGraphSettings(observed);
        if (!Checkpoint.IsOf(checkpoint, observed, options))
        {
            observed = WithOwnLinkKind(observed);
            options = LearnsByDefault(observed) ? options with { Distance = AbcDistance.Learned } : options;
        }

        RefuseUnused(observed, options, candidates);
        ScriptTravel.Require(options, Cluster is not null, InvokeCommand);

        var control = new FitControl
        {
            CheckpointPath = checkpoint,
            TimeLimit = TimeLimit,
            Warn = warning => WarnOnce(warning),
        };
        AbcFit fit = Abc.Fit(candidates, observed, options, Work("Fitting", ThrottleLimit), control);
        WriteVerbose(
            $"{fit.Method} with the {fit.Distance} distance stopped after {fit.Simulations} simulations: {fit.StopReason}.");
        WarnOnce(fit.Problem.Spaces.SelectMany(space =>
            ModelWarnings.Of(space.Model, [.. space.Priors.Select(prior => prior.Name)])));
        WarnOnce(FitWarnings.OfUnnamedCompartment(fit, IsCounted));
        WarnOnce(fit.Warnings);
        WriteObject(FitOutput.Wrap(fit));
        if (fit.StopReason != AbcStopReason.TimeLimit)
        {
            Cluster?.Complete();
        }
    }

    /// <summary>Whether -Observed was counted in the field, and is no simulation's own record of its infections.</summary>
    private bool IsCounted => Observed[0].BaseObject is not SimulationRun && Observed[0].Properties["Runs"] is null;

    /// <summary>A line list without links, fitted by a layered model, is one whose links of infection are all unknown.</summary>
    private ObservedData WithOwnLinkKind(ObservedData observed) => observed switch
    {
        ObservedData.Graph { LinkKind: null, LinkProbability: null, Detected.EdgeCount: 0 } list when IsCounted
            && _models.Exists(model => model.Graph is { IsLayered: true }) =>
            list with { LinkKind = EpiPS.Graphs.LinkKind.Infection, LinkProbability = 0 },
        ObservedData.Graph { LinkKind: null, Detected.LinkKind: EpiPS.Graphs.LinkKind.Infection } graph =>
            graph with { LinkKind = graph.Detected.LinkKind },
        _ => observed,
    };

    private ObservedData WithGraphSettings(ObservedData observed) => observed is ObservedData.Graph graph
        ? graph with { LinkKind = LinkKind, LinkProbability = LinkProbability, Compartment = Compartment }
        : observed;

    /// <summary>A command that names a setting of the older samplers keeps the distance that those had.</summary>
    private bool LearnsByDefault(ObservedData observed) =>
        Method == AbcMethod.Smc
        && observed is not ObservedData.FinalSizes
        && !s_toleranceSettings.Append(nameof(Distance)).Append(nameof(Surrogate)).Any(IsGiven);

    private AbcOptions WithDistance(AbcOptions options) =>
        NumberAttribute.Unwrap(Distance) switch
        {
            null => options,
            ScriptBlock script => options with
            {
                DistanceFunctionName = script.ToString(),
                DistanceFunction = new ScriptDistance(script).Measure,
            },
            object name when Enum.GetNames<AbcDistance>().Contains($"{name}", StringComparer.OrdinalIgnoreCase) => options with
            {
                Distance = Enum.Parse<AbcDistance>($"{name}", ignoreCase: true),
            },
            object other => throw new EpiException(
                "InvalidDistance",
                $"'{other}' is not a distance. Give a script block, or one of: {Require.List(Enum.GetNames<AbcDistance>())}."),
        };

    private void RefuseUnused(ObservedData observed, AbcOptions options, AbcCandidate[] candidates)
    {
        string[] smc = [nameof(MaxGenerations), .. s_toleranceSettings];
        string[] chains = [nameof(ChainCount), nameof(Bandwidth)];
        Refuse(
            $"with -Method {Method}",
            Method switch
            {
                AbcMethod.Smc => [.. chains, nameof(Adjust), nameof(FilterSize)],
                AbcMethod.Mcmc => [.. smc, nameof(ParticleCount), nameof(Adjust), nameof(FilterSize)],
                AbcMethod.Particle => [.. smc, .. chains, nameof(Adjust), nameof(Distance), nameof(Surrogate)],
                _ =>
                [
                    .. smc.Except([nameof(TargetTolerance)]), .. chains, nameof(FilterSize),
                    .. TargetTolerance is null ? (string[])[] : [nameof(ParticleCount)],
                ],
            });
        Refuse("with -Distance Learned", options.Distance == AbcDistance.Learned ? s_toleranceSettings : []);
        Refuse("without -Surrogate", Surrogate is null ? [nameof(SurrogateMode)] : []);
        Refuse("with -Schedule Mean", Schedule == ToleranceSchedule.Mean ? [nameof(Quantile)] : []);
        Refuse("unless the data are a graph",
            observed is ObservedData.Graph ? [] : [nameof(Time), nameof(LinkKind), nameof(LinkProbability)]);
        bool isRows = observed is ObservedData.Series && Observed[0].BaseObject is not (SimulationRun or ObservedData);
        Refuse(
            Observed[0].BaseObject is ObservedData ? "here: give it to New-EpiObservation" : "unless the data are a series",
            isRows ? [] : observed is ObservedData.Graph
                && IsCounted ? [nameof(Measure)] : [nameof(Measure), nameof(Compartment)]);
        Refuse(
            "when every series has its own",
            observed.AllSeries is [_, ..] all
                && all.All(series => series.ReportingProbability is not null) ? [nameof(ReportingProbability)] : []);
        Refuse(
            "unless -Distance is Matching, Both or Objective",
            options.Distance is AbcDistance.Matching or AbcDistance.Both or AbcDistance.Objective
                ? []
                : [nameof(Label), nameof(LabelWeight), nameof(Padding), nameof(Decay), nameof(Algorithm)]);
        Refuse(
            "when it has a prior",
            [
                .. ((string[])[nameof(ReportingProbability), nameof(LinkProbability)]).Where(name =>
                    candidates.All(candidate => candidate.Prior.Keys.Contains(name, StringComparer.OrdinalIgnoreCase))),
            ]);
    }
}
