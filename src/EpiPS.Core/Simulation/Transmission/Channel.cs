using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Simulation.Transmission;

/// <summary>One contact transition in one layer: its route, its rate for each source, and its schedule.</summary>
internal sealed class Channel
{
    /// <summary>Between the numbers of one layer and the next. Seeded runs depend on its value.</summary>
    private const int NumberGap = 5;

    private readonly NodeFactors _factors;
    private readonly ContactLayer? _perCapita;
    private readonly double _strength;
    private readonly double _commonRate;
    private readonly bool _isCommon;
    private readonly int[]? _kindOf;
    private readonly double[] _shares;

    /// <param name="strengths">For each kind of person that it can move.</param>
    private Channel(PreparedModel prepared, int transition, int layer, double[] strengths)
    {
        double strength = strengths.Max();
        _kindOf = strengths.Min() < strength ? prepared.Groups!.KindOf : null;
        _shares = Array.ConvertAll(strengths, own => own / strength);
        NetworkModel model = prepared.Model;
        Disease disease = prepared.Disease;
        ContactLayer? people = model.Graph?.ModelLayers[layer];
        Randomness.Distribution? delay = disease.Transitions[transition].Delay;
        Transition = transition;
        Layer = layer;
        Number = transition + layer * (disease.Seeding + NumberGap);
        From = disease.Transitions[transition].From;
        CanCatch = [.. disease.Compartments.Select((_, one) => disease.LeadsTo(one, From))];
        IsFinal = !CanCatch[disease.Transitions[transition].To];
        IsPerContact = model is SirModel { IsReedFrost: true } || people?.Edges?.Kind == GraphKind.Instants;
        HasMemory = delay is not null;
        HasDiscreteTimes = IsPerContact || delay is { IsDiscrete: true };
        Schedule = model.ScheduleOf(people)?.ToPath(model.Timescale, model.LayerSchedule is null ? 0 : layer + 1);

        _factors = prepared.Factors;
        _strength = strength;
        _perCapita = people is { PerCapita: true } ? people : null;
        _isCommon = _perCapita is null && !_factors.DiffersBySource;
        _commonRate = IsPerContact ? Hazard(_factors.BoundProbability(strength)) : strength * _factors.Bound;
        if (HasMemory && _factors.Bound != 1)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"With -TransmissionDelay, susceptibility and infectiousness are the chance that an attempt succeeds. "
                + $"Scale them to at most 1.");
        }

        double usual = _factors.DiffersBySource ? (IsPerContact ? Hazard(strength) : strength) : _commonRate;
        double others = _perCapita is null ? 1 : Math.Max(1, 2.0 * _perCapita.PairCount / _perCapita.People);
        Route = Route.For(model, people, delay, usual / others);
        Pace = model.PartnershipOf(layer) is null ? Route.Pace : 1 / usual;
        HasMovingTargets = disease.IsOpen || model.HasChangingPartners(layer);
    }

    public int Transition { get; }

    /// <summary>The layer's place among the graph's.</summary>
    public int Layer { get; }

    /// <summary>Keys its draws. Without layers it is the transition.</summary>
    public int Number { get; }

    /// <summary>The compartment that it moves people out of.</summary>
    public int From { get; }

    /// <summary>For each compartment, whether its members are in <see cref="From"/> or can come to be.</summary>
    public bool[] CanCatch { get; }

    /// <summary>Whether those whom it moves never come back, so that no attempt need follow one that succeeds.</summary>
    public bool IsFinal { get; }

    /// <summary>Whether its strength is a probability for each contact or generation, and its rate −ln(1 − p).</summary>
    public bool IsPerContact { get; }

    /// <summary>Whether the time to a pair's next attempt depends on their last.</summary>
    public bool HasMemory { get; }

    /// <summary>Whether attempts can coincide.</summary>
    public bool HasDiscreteTimes { get; }

    /// <summary>
    /// Whether an attempt and its repeats can reach different people. Each run then has a <see cref="MovingRoute"/>.
    /// </summary>
    public bool HasMovingTargets { get; }

    /// <summary>The typical time between one person's attempts.</summary>
    public double Pace { get; }

    public Route Route { get; }

    public SchedulePath? Schedule { get; }

    /// <summary>By transition, and then by layer.</summary>
    public static Channel[] All(PreparedModel prepared)
    {
        List<Channel> channels = [];
        Disease[] diseases = prepared.Groups?.Diseases ?? [prepared.Disease];
        int layers = prepared.Model.Graph?.ModelLayers.Length ?? 1;
        for (int transition = 0; transition < prepared.Disease.Seeding; transition++)
        {
            for (int layer = 0; layer < layers && prepared.Disease.Transitions[transition].By >= 0; layer++)
            {
                double? StrengthOf(Disease disease) => prepared.Model.StrengthIn(layer, disease.Transitions[transition]);
                if (StrengthOf(prepared.Disease) is not null)
                {
                    channels.Add(new(prepared, transition, layer, Array.ConvertAll(diseases, own => StrengthOf(own)!.Value)));
                }
            }
        }

        if (channels.Count <= ushort.MaxValue)
        {
            return [.. channels];
        }

        throw new EpiException(Require.OutOfRange, $"The contact transitions times the layers are too many. Merge some.");
    }

    /// <summary>The rate at which a source makes attempts on each contact, before its dispersion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RateOf(int source) => _isCommon ? _commonRate : OwnRate(source);

    /// <summary>Attempts are made at the strength for the most open group. This share of them applies to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareOf(int target) => _kindOf is null ? 1 : _shares[_kindOf.AtSiteOf(target)];

    private static double Hazard(double probability) => Math.Abs(NearZero.Log1p(-probability));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OwnRate(int source)
    {
        double strength = _strength * _factors.BoundOf(source);
        int sharers = _perCapita is null ? 1 : Math.Max(1, _perCapita.Degree(source % _perCapita.People));
        return IsPerContact ? Hazard(strength) : strength / sharers;
    }
}
