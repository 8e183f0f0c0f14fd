using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>The stages of the disease. A latent period adds an exposed stage to any of them.</summary>
public enum Dynamics
{
    SIR,
    SEIR,
    SIS,
    SIRS,
    SI,
}

/// <summary>The standard compartment models, on a graph, on a degree law alone, or well mixed.</summary>
public sealed record SirModel : NetworkModel
{
    public Dynamics Dynamics { get; init; }

    /// <summary>Transmissions per unit of time along one open contact. An edge's weight multiplies it.</summary>
    public double? TransmissionRate { get; init; }

    /// <summary>The chance of transmission at one instant contact or, on a static graph, in one Reed–Frost generation.</summary>
    public double? TransmissionProbability { get; init; }

    /// <summary>The law of the contact time until a transmission, and between repeated ones, in place of a rate.</summary>
    public Distribution? TransmissionDelay { get; init; }

    /// <summary>Recoveries per unit of time: an exponential infectious period.</summary>
    public double? RecoveryRate { get; init; }

    public Distribution? InfectiousPeriod { get; init; }

    public Distribution? LatentPeriod { get; init; }

    public Distribution? ImmunePeriod { get; init; }

    /// <summary>The number of people, where there is no graph.</summary>
    public int? NodeCount { get; init; }

    /// <summary>
    /// In place of a graph: each run pairs half-edges with this degree law as the epidemic goes (Tran's process).
    /// </summary>
    public Distribution? DegreeDistribution { get; init; }

    /// <summary>In place of a graph: everyone is in contact with everyone.</summary>
    public bool WellMixed { get; init; }

    /// <summary>
    /// In place of a rate: the reproduction number that the rate is to give, without measures or schedules. With layers, it
    /// scales all their rates alike.
    /// </summary>
    [SinceFormat(2)]
    public double? ReproductionNumber { get; init; }

    internal override Mixing Mixing => new(NodeCount, DegreeDistribution, WellMixed);

    /// <summary>Generations of one time unit: what a probability means where contacts have no times.</summary>
    internal bool IsReedFrost => TransmissionProbability is not null && Graph is null or { Contacts: null, IsLayered: false };

    internal bool HasOwnTransmission =>
        TransmissionRate is not null || TransmissionProbability is not null || TransmissionDelay is not null;

    /// <summary>The law of the infectious period, however it was given; null if nobody recovers.</summary>
    internal Distribution? Period => IsReedFrost ? Distribution.Constant(1)
        : RecoveryRate > 0 ? ContinuousLaws.Exponential(RecoveryRate.Value)
        : InfectiousPeriod;

    internal override Disease CompileDisease()
    {
        SirModelRules.Check(this);
        List<Role> roles =
        [
            Role.Susceptible,
            .. LatentPeriod is null ? (Role[])[] : [Role.Exposed],
            Role.Infectious,
            Role.Removed,
        ];
        int infectious = roles.Count - 2;
        int removed = roles.Count - 1;
        List<Transition> transitions =
        [
            new("Infection", 0, 1)
            {
                By = infectious,
                Strength = TransmissionRate ?? TransmissionProbability ?? 1,
                Delay = TransmissionDelay,
            },
        ];
        AddWait(Transition.Onset, 1, infectious, LatentPeriod);
        AddWait(Transition.Recovery, infectious, Dynamics == Dynamics.SIS ? 0 : removed, Period);
        AddWait("Waning", removed, 0, ImmunePeriod);
        NetworkRules.CheckEveryLayerHasRate(this, transitions);
        return new([.. roles.Select(role => new Compartment($"{role}", role))], transitions, infectious, removed, this);

        void AddWait(string name, int from, int to, Distribution? wait)
        {
            if (wait is not null)
            {
                transitions.Add(new(name, from, to) { Wait = wait });
            }
        }
    }

    internal override NetworkModel? WithOwn(string name, Distribution value) => name.ToUpperInvariant() switch
    {
        "RECOVERYRATE" when RecoveryRate is not null => this with { RecoveryRate = value.AsNumber(name) },
        "INFECTIOUSPERIOD" when InfectiousPeriod is not null => this with { InfectiousPeriod = value },
        "LATENTPERIOD" when LatentPeriod is not null => this with { LatentPeriod = value },
        "IMMUNEPERIOD" when ImmunePeriod is not null => this with { ImmunePeriod = value },
        _ => null,
    };

    internal override NetworkModel WithRates() => ReproductionNumber is null ? this : ReproductionRate.Solve(this);

    /// <summary>The model's own rate, probability or delay is that of the graph's own edges.</summary>
    internal override double? StrengthIn(int layer, Transition transition) =>
        RateOf(layer) ?? (HasOwnTransmission && IsOwnLayer(layer) ? transition.Strength : null);

    internal override NetworkModel On(ContactGraph graph) => this with { Graph = graph, NodeCount = null };

    private protected override IEnumerable<ModelParameter> OwnParameters() =>
        [
            .. ModelParameter.Of(nameof(ReproductionNumber), ReproductionNumber, value =>
                this with { ReproductionNumber = value }),
            .. ModelParameter.Of(nameof(TransmissionRate), TransmissionRate, value => this with { TransmissionRate = value }),
            .. ModelParameter.Of(nameof(TransmissionProbability), TransmissionProbability, value =>
                this with
                {
                    TransmissionProbability = value,
                }),
            .. ModelParameter.Of(nameof(TransmissionDelay), TransmissionDelay, law => this with { TransmissionDelay = law }),
            .. ModelParameter.Of(nameof(RecoveryRate), RecoveryRate, value => this with { RecoveryRate = value }),
            .. ModelParameter.Of(nameof(InfectiousPeriod), InfectiousPeriod, law => this with { InfectiousPeriod = law }),
            .. ModelParameter.Of(nameof(LatentPeriod), LatentPeriod, law => this with { LatentPeriod = law }),
            .. ModelParameter.Of(nameof(ImmunePeriod), ImmunePeriod, law => this with { ImmunePeriod = law }),
            .. ModelParameter.Of(nameof(DegreeDistribution), DegreeDistribution, law => this with { DegreeDistribution = law }),
            .. base.OwnParameters(),
        ];
}
