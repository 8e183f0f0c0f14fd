using EpiPS.Graphs;
using EpiPS.Simulation.Growth;

namespace EpiPS.Simulation;

/// <summary>
/// Dhanjal and Clémençon's SIR model on a graph that the infectives' contacts build as the epidemic goes, with contact tracing.
/// The graph is a population: people with Sex, Orientation and HiddenDegree, and any edges that exist at the start.
/// </summary>
public sealed record GrowthModel : EpidemicModel
{
    /// <summary>α: the chance that a contact is with the last partner, if that partner is undetected.</summary>
    public required double PartnerRetention { get; init; }

    /// <summary>λ: contacts that an undetected infective starts per unit of time.</summary>
    public required double ContactRate { get; init; }

    /// <summary>σ: the chance that a contact infects a susceptible partner. Between two women it is 0.</summary>
    public required double InfectionProbability { get; init; }

    /// <summary>γ: spontaneous detections per infective and unit of time.</summary>
    public required double DetectionRate { get; init; }

    /// <summary>β: the detection rate added by each detected partner whose tracing window is open.</summary>
    public double TracingRate { get; init; }

    /// <summary>η₂: how long after a detection its tracing window opens.</summary>
    public double TracingStart { get; init; } = 180;

    /// <summary>η₁: how long after a detection its tracing window closes.</summary>
    public double TracingEnd { get; init; } = 720;

    /// <summary>τ: a new partner is drawn with the weight (1 − τ)·degree + τ·hidden degree.</summary>
    public double HiddenDegreeWeight { get; init; } = 0.5;

    /// <summary>
    /// An observed graph whose people begin as detected. Runs start at its last detection, unless StartTime is later.
    /// </summary>
    public ContactGraph? History { get; init; }

    /// <summary>Rules that make rates depend on attributes, applied in order.</summary>
    public IReadOnlyList<GrowthRateRule>? RateTable { get; init; }

    /// <summary>Rates that depend on people in any way, in place of a table.</summary>
    public IGrowthRates? Rates { get; init; }

    internal override TimeAxis Axis => History?.Axis ?? base.Axis;

    internal override Simulator Prepare()
    {
        CheckCommon();
        if (RequiredGraph.IsLayered)
        {
            throw new EpiException(
                Require.Conflict,
                $"The growth model makes its own contacts, and takes no layers. Give it the population without.");
        }

        Require.Probability(PartnerRetention, nameof(PartnerRetention));
        Require.NonNegative(ContactRate, nameof(ContactRate));
        Require.Probability(InfectionProbability, nameof(InfectionProbability));
        Require.NonNegative(DetectionRate, nameof(DetectionRate));
        Require.NonNegative(TracingRate, nameof(TracingRate));
        Require.Probability(HiddenDegreeWeight, nameof(HiddenDegreeWeight));
        if (Require.NonNegative(TracingEnd, nameof(TracingEnd)) < Require.NonNegative(TracingStart, nameof(TracingStart)))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"Tracing would end ({TracingEnd}) before it starts ({TracingStart}). "
                    + $"Give -TracingStart and -TracingEnd as times since a detection.");
        }

        if (RateTable is not null && Rates is not null)
        {
            throw new EpiException(Require.Conflict, $"Give RateTable or Rates, not both.");
        }

        GrowthPopulation people = GrowthPopulation.Of(RequiredGraph);
        return new GrowthSimulator(this, people, new GrowthHistory(this), RateTable is null ? Rates : TableRates.For(this));
    }

    private protected override IEnumerable<ModelParameter> OwnParameters() =>
    [
        new(nameof(PartnerRetention), PartnerRetention, value => this with { PartnerRetention = value }),
        new(nameof(ContactRate), ContactRate, value => this with { ContactRate = value }),
        new(nameof(InfectionProbability), InfectionProbability, value => this with { InfectionProbability = value }),
        new(nameof(DetectionRate), DetectionRate, value => this with { DetectionRate = value }),
        new(nameof(TracingRate), TracingRate, value => this with { TracingRate = value }),
        new(nameof(TracingStart), TracingStart, value => this with { TracingStart = value }),
        new(nameof(TracingEnd), TracingEnd, value => this with { TracingEnd = value }),
        new(nameof(HiddenDegreeWeight), HiddenDegreeWeight, value => this with { HiddenDegreeWeight = value }),
    ];
}
