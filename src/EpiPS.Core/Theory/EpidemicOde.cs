using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Theory;

// EpidemicOde picks an OdeSystem and solves it by DormandPrince. EpiThreshold reads branching processes. TheoryRules refuses what
// neither covers.

public enum OdeMethod
{
    /// <summary>
    /// The most faithful that the model allows: Volz, Pairwise for SIS, DegreeClass for other stages, MassAction if well mixed.
    /// </summary>
    Auto,

    /// <summary>Everyone has the mean degree and mixes freely. Without a network, the rate is the textbook β.</summary>
    MassAction,

    /// <summary>Mass action with the expected number of edges from S to I in a regular graph or in G(n, p).</summary>
    MeanField,

    /// <summary>Mean field for each degree.</summary>
    DegreeClass,
    Pairwise,

    /// <summary>Ramírez's mass action with the rates β·E(K₁) and β + γ, which has the network's reproduction number.</summary>
    Surrogate,
    Volz,

    /// <summary>Volz, with Tran's laws of degrees and of susceptible neighbours.</summary>
    MeasureValued,
}

public sealed record OdeOptions
{
    public OdeMethod Method { get; init; }

    /// <summary>
    /// The share infectious at time 0. By default the model's first cases over its people or, without people, 0.001.
    /// </summary>
    public double? InitialFraction { get; init; }

    /// <summary>The time between rows; by default a round number that gives 40 to 100 of them.</summary>
    public double? Step { get; init; }

    /// <summary>The relative error allowed in each step of the solver.</summary>
    public double Tolerance { get; init; } = 1e-9;
}

/// <summary>The deterministic limits of a model with constant rates.</summary>
public sealed class EpidemicOde
{
    private const double LeastTolerance = 1e-13;
    private const double RoughTolerance = 1e-6;

    /// <summary>An epidemic is over once its infected are fewer than this, and than a hundredth of the first cases.</summary>
    private const double Over = 1e-7;

    private readonly OdeSystem _system;
    private readonly OdeOptions _options;
    private readonly double? _maxTime;
    private readonly double _timeScale;

    /// <param name="model">It needs no NodeCount, and for mass action no network.</param>
    public EpidemicOde(SirModel model, OdeOptions? options = null)
    {
        _options = options ?? new();
        _maxTime = model.MaxTime;
        model = TheoryRules.Check(model, Features.Reinfection | Features.PartnerChange);
        OdeRates rates = ReadRates(model);
        DegreeLaw? degrees = DegreeLaw.Of(model);
        bool isPlain = rates is { Onset: null, Waning: null };
        Method = _options.Method != OdeMethod.Auto ? _options.Method
            : degrees is null || model.WellMixed ? OdeMethod.MassAction
            : !isPlain ? OdeMethod.DegreeClass
            : rates.ReturnsToSusceptible ? OdeMethod.Pairwise : OdeMethod.Volz;
        TheoryRules.Refuse(
            Method switch
            {
                not OdeMethod.Volz when model.PartnerChangeRate > 0 => "-PartnerChangeRate other than for SIR by -Method Volz",
                OdeMethod.Pairwise when !isPlain => "latent or immune periods in pairs. Use -Method DegreeClass",
                >= OdeMethod.Surrogate when !isPlain || rates.ReturnsToSusceptible =>
                    $"anything but SIR with -Method {Method}. Use -Method DegreeClass",
                _ => null,
            });
        if (degrees is null && Method != OdeMethod.MassAction)
        {
            throw new EpiException(
                "MissingGraph", $"-Method {Method} needs a network. Pipe in a graph, or give -DegreeDistribution.");
        }

        if (_maxTime is null && (rates.ReturnsToSusceptible || rates.Waning is not null || rates.Recovery == 0))
        {
            throw new EpiException("MissingMaxTime", $"This epidemic need not end. Give -MaxTime.");
        }

        Require.Probability(
            Require.AtLeast(_options.Tolerance, LeastTolerance, nameof(OdeOptions.Tolerance)), nameof(OdeOptions.Tolerance));
        _system = CreateSystem(model, rates, degrees, InitialFraction(model));
        _timeScale = 1 / rates.Recovery;
        Warning = Method is OdeMethod.MassAction or OdeMethod.MeanField ? null : RandomnessCheck.Of(model.Graph);
    }

    /// <summary>The equations, with Auto resolved.</summary>
    public OdeMethod Method { get; }

    /// <summary>Why the theory may not suit the model's graph, if it may not.</summary>
    public string? Warning { get; }

    /// <summary>Rows from time 0 to the model's MaxTime or, without one, until the epidemic is over.</summary>
    public IEnumerable<OdePoint> Solve(CancellationToken cancellation = default)
    {
        double end = _maxTime ?? FindEnd(cancellation);
        double step = Require.Positive(_options.Step ?? TimeGrid.RoundStep(end), nameof(OdeOptions.Step));
        var grid = new TimeGrid(step, _maxTime ?? Math.Ceiling(end / step) * step);
        var solver = new DormandPrince(_system, _options.Tolerance, cancellation);
        for (int row = 0; row < grid.Count; row++)
        {
            double before = row == 0 ? 0 : solver.State[0];
            solver.AdvanceTo(grid[row]);
            yield return _system.Describe(solver.State) with { Time = grid[row], Incidence = solver.State[0] - before };
        }
    }

    private static OdeRates ReadRates(SirModel model)
    {
        static double? Rate(Distribution? period) => (period as ContinuousLaw)?.ExponentialRate;
        TheoryRules.Refuse(
            model.TransmissionRate is null ? "transmission without a rate. Give -TransmissionRate"
            : ((Distribution?[])[model.Period, model.LatentPeriod, model.ImmunePeriod]).FirstOrDefault(period =>
                period is not null && Rate(period) is null)
                is { } other
                ? $"the period {other}: differential equations need 'Exponential(mean=...)'"
            : model.Intervention.Count > 0
                ? "interventions in differential equations. Get-EpiThreshold has their effect on the reproduction number"
            : model.StartTime is not (null or 0) ? "a start after time 0"
            : null);
        return new(
            model.TransmissionRate!.Value, Rate(model.Period) ?? 0, Rate(model.LatentPeriod), Rate(model.ImmunePeriod),
            model.Dynamics == Dynamics.SIS);
    }

    private double InitialFraction(SirModel model) =>
        Require.Probability(
            Require.Positive(
                _options.InitialFraction
                    ?? (
                        model.Graph is null && model.NodeCount is null
                            ? 0.001
                            : (double)(model.InitialNode?.Count ?? model.InitialInfected ?? 1) / model.PopulationSize),
                nameof(OdeOptions.InitialFraction)),
            nameof(OdeOptions.InitialFraction));

    private OdeSystem CreateSystem(SirModel model, OdeRates rates, DegreeLaw? degrees, double fraction) => Method switch
    {
        OdeMethod.Volz when model.PartnerChangeRate is > 0 and double change =>
            new ChangingVolzSystem(rates, degrees!, fraction, change),
        OdeMethod.Volz => new VolzSystem(rates, degrees!, fraction),
        OdeMethod.MeasureValued => new MeasureSystem(rates, degrees!, fraction),
        OdeMethod.Pairwise => new PairwiseSystem(rates, degrees!, fraction),
        OdeMethod.DegreeClass => new MeanFieldSystem(rates, [.. degrees!.Degrees.Zip(degrees.Probabilities, (degree, share) => ((double)degree, share))], fraction),
        OdeMethod.Surrogate => new MeanFieldSystem(rates with { Recovery = rates.Transmission + rates.Recovery }, [(degrees!.Excess.Mean, 1)], fraction),

        // With m of n infectious, G(n, p) has m·(n − m)·p edges from S to I, and a k-regular graph m·(n − m)·k/n.
        OdeMethod.MeanField when model.Graph is { NodeCount: var people } && degrees!.Degrees.Length > 1 =>
            new MeanFieldSystem(rates, [(degrees.Mean * people / (people - 1), 1)], fraction),
        _ => new MeanFieldSystem(rates, [(degrees?.Mean ?? 1, 1)], fraction),
    };

    private double FindEnd(CancellationToken cancellation)
    {
        var solver = new DormandPrince(_system, RoughTolerance, cancellation);
        for (
            OdePoint point;
            (point = _system.Describe(solver.State)).Infectious + point.Exposed > Math.Min(Over, _system.InitialFraction / 100);
)
        {
            solver.AdvanceTo(solver.Time + Math.Max(_timeScale / 4, solver.Time / 20));
        }

        return solver.Time;
    }
}
