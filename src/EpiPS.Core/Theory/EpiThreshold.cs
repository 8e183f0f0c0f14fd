using EpiPS.Randomness;
using EpiPS.Simulation;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Theory;

/// <summary>
/// What the branching and percolation theory of large configuration networks says of a model, under its interventions. A value
/// that does not exist, or that the theory does not give under those interventions, is null. With layers it gives only the
/// reproduction number, and means over all contacts.
/// </summary>
public sealed class EpiThreshold
{
    private readonly SirModel _model;
    private readonly DegreeLaw _degrees = null!;
    private readonly (double Value, double Weight)[] _periods = [];
    private readonly (double Value, double Weight)[] _factors = [];
    private readonly List<string> _outOfReach = [];

    /// <param name="model">It needs no NodeCount.</param>
    /// <param name="target">The reproduction number that the critical coverages bring about.</param>
    public EpiThreshold(SirModel model, double target = 1)
    {
        model = Check(model);
        _model = model;
        TargetReproduction = Require.NonNegative(target, nameof(TargetReproduction));
        if (HasLayers || model.PartnerChangeRate > 0)
        {
            model = model is { Graph: null, NodeCount: null } ? model with { NodeCount = Require.MostNodes } : model;
            var generations = new NextGeneration(model);
            double[] rates = ReproductionRate.RatesOf(model);
            ReproductionNumber = UncontrolledReproductionNumber = generations.ReproductionNumber(rates);
            Transmissibility = generations.MeanTransmissibility(rates);
            MeanDegree = generations.MeanDegree;
            MeanExcessDegree = generations.MeanExcessDegree;
            if (!HasLayers)
            {
                (CriticalTransmissionRate, GrowthRate, AttackRate) = ChangingPartners.Of(model, generations);
                CriticalMassCoverage = Math.Max(0, 1 - TargetReproduction / Math.Max(ReproductionNumber, double.Epsilon));
            }

            return;
        }

        _degrees = DegreeLaw.Of(model)
            ?? throw new EpiException(
                "MissingGraph", $"Thresholds need a network. Pipe in a graph, or give -DegreeDistribution.");
        MeanDegree = _degrees.Mean;
        MeanExcessDegree = _degrees.Excess.Mean;
        IReadOnlyList<Intervention> measures = model.Intervention;
        _periods = PeriodQuadrature.Of(model.Period, measures.OfType<IDetection>().Select(measure => measure.Delay));
        _factors = PeriodQuadrature.OfDispersion(model.Dispersion);
        var infectivity = new Infectivity(model, _periods, _factors, measures);
        Transmissibility = infectivity.Mean;
        ReproductionNumber = Reproduce(model, measures);
        UncontrolledReproductionNumber = Reproduce(model, []);
        if (!measures.Any(measure => measure is AcquaintanceVaccination or TargetedVaccination && !measure.IsIdle))
        {
            var process = new BranchingProcess(_degrees, infectivity, Reproduction.Unprotected(measures));
            IndexReproductionNumber = Transmissibility * Reproduction.Unprotected(measures) * MeanDegree;
            EpidemicProbability = process.EpidemicProbability;
            MeanMinorOutbreakSize = process.MeanMinorSize;
            Offspring = process.Offspring();

            // Late in an epidemic, one case's ring also shields people from other cases.
            AttackRate = measures.Any(measure => measure is RingVaccination { IsIdle: false }) ? null : process.AttackRate;
        }

        if (model.TransmissionRate is { } rate)
        {
            double Excess(double logarithm) => Reproduce(model with { TransmissionRate = Math.Exp(logarithm) }, measures) - 1;
            CriticalTransmissionRate =
                Excess(-200) > 0 ? 0
                : Excess(200) > Tolerances.Tie && Root(Excess, -200, 200) is { } root ? Math.Exp(root)
                : null;
            GrowthRate = model.Dispersion is not null || measures.Any(measure => measure is IDetection && !measure.IsIdle)
                ? null
                : FindGrowthRate(rate, Reproduction.OpenNeighbors(_degrees, measures));
        }

        CriticalMassCoverage = Critical(new MassVaccination(0));
        CriticalAcquaintanceCoverage = Critical(new AcquaintanceVaccination(0));
        CriticalTargetedCoverage = Critical(new TargetedVaccination(0));
        CriticalRingCoverage = measures.OfType<RingVaccination>().Select(Critical).FirstOrDefault();
        CriticalIsolationProbability = measures.OfType<Isolation>().Select(Critical).FirstOrDefault();
    }

    /// <summary>π: the chance that a case infects a given susceptible neighbour.</summary>
    public double Transmissibility { get; }

    /// <summary>The mean number infected by an early case other than the first: π·E(K₁) without interventions.</summary>
    public double ReproductionNumber { get; }

    /// <summary>The mean number infected by a random first case: π·E(K).</summary>
    public double? IndexReproductionNumber { get; }

    public double UncontrolledReproductionNumber { get; }

    public double MeanDegree { get; }

    public double MeanExcessDegree { get; }

    /// <summary>The rate at which the reproduction number is 1; null if none reaches it.</summary>
    public double? CriticalTransmissionRate { get; }

    /// <summary>The early exponential rate of growth, or of decline.</summary>
    public double? GrowthRate { get; }

    /// <summary>The chance that one random case starts a major outbreak.</summary>
    public double? EpidemicProbability { get; }

    /// <summary>The share infected in a major outbreak.</summary>
    public double? AttackRate { get; }

    /// <summary>Null at the critical point, where it is infinite.</summary>
    public double? MeanMinorOutbreakSize { get; }

    /// <summary>The chance that an early case other than the first infects 0, 1, 2, ... up to 100 others.</summary>
    public IReadOnlyList<double>? Offspring { get; }

    public double TargetReproduction { get; }

    /// <summary>The least coverage that meets the target, beside the model's other measures; null if none does.</summary>
    public double? CriticalMassCoverage { get; }

    public double? CriticalAcquaintanceCoverage { get; }

    /// <summary>Of vaccination by degree.</summary>
    public double? CriticalTargetedCoverage { get; }

    /// <summary>Given only where the model has ring vaccination, whose detection it uses.</summary>
    public double? CriticalRingCoverage { get; }

    /// <summary>The least DetectionProbability of the model's isolation, if it has one, that meets the target.</summary>
    public double? CriticalIsolationProbability { get; }

    /// <summary>Which measures cannot meet the target at any coverage, in words; empty if all can.</summary>
    public string OutOfReach => string.Join(" ", _outOfReach);

    /// <summary>Why the theory may not suit the model's graph, if it may not.</summary>
    public string? Warning => HasLayers ? null : RandomnessCheck.Of(_model.Graph);

    private bool HasLayers => _model.LayerRate is not null || _model.Graph is { IsLayered: true };

    private static SirModel Check(SirModel given)
    {
        SirModel model = TheoryRules.Check(given, Features.Dispersion | Features.Layers | Features.PartnerChange);
        TheoryRules.Refuse(
            model is { Intervention.Count: > 0 } and ({ LayerRate: not null } or { Graph.IsLayered: true })
                ? "interventions in layers. Compare-EpiScenario gives their effect"
            : model.PartnerChangeRate > 0 && (model.Intervention.Count > 0 || model.TransmissionRate is null)
                ? "-PartnerChangeRate with interventions, or without a -TransmissionRate"
            : model.Intervention.Any(measure => measure is ContactReduction)
                ? "contact reduction. For a lasting one, lower -TransmissionRate"
            : model.Intervention.Any(measure =>
                measure is TargetedVaccination { ScoreAttribute: not null } or TargetedVaccination { Scores: not null })
                ? "targeting by anything but degree"
            : model.Intervention.DistinctBy(measure => measure.Kind).Count() < model.Intervention.Count
                ? "two interventions of one kind"
            : model.TransmissionRate is null && model.Intervention.OfType<IDetection>().Any()
                ? "detection without a -TransmissionRate"
            : null);
        return model;
    }

    /// <summary>Where a monotone function crosses 0, if it does.</summary>
    private static double? Root(Func<double, double> function, double low, double high) =>
        function(low) * function(high) < 0 && Bisection.TryFindRoot(function, low, high, Tolerances.Tie, 200, out double root)
            ? root
            : null;

    private double Reproduce(SirModel model, IReadOnlyList<Intervention> measures) =>
        new Infectivity(model, _periods, _factors, measures).Mean * Reproduction.OpenNeighbors(_degrees, measures);

    /// <param name="kind">Stands in for the model's own measure of this kind, if it has none.</param>
    private double? Critical(Intervention kind)
    {
        Intervention varied = _model.Intervention.FirstOrDefault(measure => measure.Kind == kind.Kind) ?? kind;
        double At(double strength) =>
            Reproduce(
                _model,
                [varied.Numbers().First().Set(strength), .. _model.Intervention.Where(measure => measure.Kind != kind.Kind)]);
        if (At(1) > TargetReproduction + Tolerances.Tie)
        {
            _outOfReach.Add(
                Message.Invariant(
                    $"No {kind.Kind} brings the reproduction number to {TargetReproduction}: "
                        + $"the most leaves it at {At(1):0.###}."));
            return null;
        }

        return At(0) <= TargetReproduction ? 0 : Root(strength => At(strength) - TargetReproduction, 0, 1) ?? 1;
    }

    /// <summary>
    /// The root r of Lotka's equation: neighbours × E[e^(−r·latent)] × β/(β + r) × E[1 − e^(−(β + r)·period)] = 1.
    /// </summary>
    private double? FindGrowthRate(double rate, double neighbors)
    {
        if (rate * neighbors == 0)
        {
            return null;
        }

        if (_model is { LatentPeriod: null, Period: null or ContinuousLaw { ExponentialRate: not null } })
        {
            return rate * (neighbors - 1) - (_model.Period is null ? 0 : 1 / _model.Period.Mean);
        }

        (double Value, double Weight)[] latents = _model.LatentPeriod is null
            ? [(0, 1)]
            : PeriodQuadrature.Of(_model.LatentPeriod, []);
        double Excess(double growth) =>
            neighbors
                * latents.Sum(latent => latent.Weight * Math.Exp(-growth * latent.Value))
                * rate
                / (rate + growth)
                * _periods.Sum(period => -period.Weight * NearZero.Expm1(-(rate + growth) * period.Value))
            - 1;

        // A faster decline than this is governed by the far tails of the periods, which the quadrature does not reach.
        return Root(
            Excess, -Math.Min(rate * (1 - Tolerances.Rounding), 0.5 / (_model.LatentPeriod?.Mean ?? 0)), rate * neighbors);
    }
}
