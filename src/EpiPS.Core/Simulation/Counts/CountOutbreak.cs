using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiPS.Execution;
using EpiPS.Randomness;
using static EpiPS.Simulation.Engines.CountSimulator;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// One run of Gillespie's direct method on counts. Within a stretch of a schedule, contacts are drawn at its highest value and a
/// share of them is kept. The process has no memory, so a fork is a copy with another stream.
/// </summary>
internal sealed class CountOutbreak : Outbreak
{
    private const int CheckEvery = 0xFFF;

    private readonly CountSimulator _simulator;
    private Workspace _workspace;
    private Identities? _identities;
    private SchedulePath? _schedule;
    private RandomStream _random;

    /// <summary>The compartments, and then a 1.</summary>
    private int[] _counts;

    /// <summary>Of each compartment, those who were never infected. Kept up only where people can be infected again.</summary>
    private int[] _neverInfected;

    /// <summary>Each reaction's rate in the present stretch, which holds until before _stretchEnd.</summary>
    private double[] _rates;
    private double _stretchEnd;

    /// <summary>The schedule's highest value in the stretch if it varies there, and otherwise 0.</summary>
    private double _highest;

    /// <summary>When the last draw was played or given up, and when the next is due, or NaN if it is yet to be drawn.</summary>
    private double _drawnAt;
    private double _next = double.NaN;

    private int _infected;
    private int _infectious;
    private int _peak;
    private int _doses;
    private long _repeats;
    private double _peakTime;
    private double _lastChange;
    private double _lastCleared;

    public CountOutbreak(CountSimulator simulator, RandomKey key, Workspace workspace, List<Change>? changes)
    {
        Disease disease = simulator.Disease;
        (double start, int infected, int immune) = simulator.Start.Counts;
        Time = _drawnAt = _peakTime = _lastChange = _lastCleared = start;
        _simulator = simulator;
        _workspace = workspace;
        _identities = changes is null ? null : new(simulator, key, changes);
        _schedule = simulator.Schedule?.ForRun(key, start);
        _random = key[RunStreams.Whole].Stream();
        _counts = new int[disease.Compartments.Length + 1];
        _counts[0] = simulator.People;
        _counts[^1] = 1;
        _neverInfected = [.. _counts];
        _rates = new double[simulator.Reactions.Length];
        Moves = new long[disease.Transitions.Length];

        Impose(disease.Immunity, immune);
        Impose(disease.Seeding, infected);
        Vaccinate(key[RunStreams.Vaccination].Stream(), campaign => campaign.Start <= start);
        _peak = _infectious;
        OpenStretch();
    }

    /// <summary>How often each transition has happened.</summary>
    public long[] Moves { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void AdvanceTo(double time)
    {
        ReadOnlySpan<Reaction> reactions = _simulator.Reactions;
        Span<double> sums = stackalloc double[reactions.Length];
        int[] counts = _counts;
        double[] rates = _rates;
        RandomStream random = _random;
        bool isPlain = _identities is null && !_simulator.CanReinfect;
        double next = _next;
        while (true)
        {
            double total = 0;
            for (int index = 0; index < reactions.Length; index++)
            {
                ref readonly Reaction one = ref reactions[index];

                sums[index] = total += rates[index] * ((long)counts[one.From] * one.Contacts(counts));
            }

            if (double.IsNaN(next))
            {
                next = total > 0 ? _drawnAt + random.NextExponential() / total : double.PositiveInfinity;
            }

            _workspace.Cancellation.ThrowIfCancellationRequested();
            if (next >= _stretchEnd && _stretchEnd <= time && double.IsFinite(_stretchEnd) && (total > 0 || CanRestart()))
            {
                _drawnAt = _stretchEnd;
                next = double.NaN;
                if (_simulator.LateCampaigns.Length > 0)
                {
                    Vaccinate(new(random.NextBits()), campaign => campaign.Start == _drawnAt);
                }

                OpenStretch();
                continue;
            }

            if (next > time || double.IsInfinity(next))
            {
                break;
            }

            double point = random.NextDouble() * total;
            int chosen = 0;
            for (int index = 0; index < sums.Length - 1; index++)
            {
                chosen += sums[index] <= point ? 1 : 0;
            }

            _drawnAt = next;
            next = double.NaN;
            if (isPlain && _highest == 0)
            {
                Apply(reactions[chosen], 1);
                if (reactions.Length == 2)
                {
                    _random = random;
                    next = PlayTwoReactions(Math.Min(time, Math.BitDecrement(_stretchEnd)));
                    random = _random;
                }
            }
            else
            {
                _random = random;
                ApplyWithDraws(reactions[chosen]);
                random = _random;
            }
        }

        _next = next;
        _random = random;
        Time = Math.Max(Time, time);
    }

    public override Outbreak Fork(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        if (changes is not null && _identities is null)
        {
            throw new InvalidOperationException("A fork can list its changes only if its parent does.");
        }

        var fork = (CountOutbreak)MemberwiseClone();
        fork._workspace = workspace;
        fork._identities = changes is null ? null : _identities!.Fork(key, changes);
        fork._schedule = _schedule?.Fork(key, Time);
        fork._random = key[RunStreams.Whole].Stream();
        fork._counts = [.. _counts];
        fork._neverInfected = [.. _neverInfected];
        fork._rates = [.. _rates];
        fork.Moves = [.. Moves];
        fork._drawnAt = Time;
        fork._next = double.NaN;
        fork.OpenStretch();
        return fork;
    }

    public override Outcome Summarize()
    {
        long infections = Moves.Where((_, transition) => _simulator.Disease.Infects[transition]).Sum();
        return new()
        {
            StartTime = _simulator.Start.Counts.Time,
            EndTime = _infected == 0 ? _lastCleared : double.IsFinite(Time) ? Time : _lastChange,
            LastChange = _lastChange,
            FinalSize = (int)(infections - _repeats),
            Infections = infections,
            PeakPrevalence = _peak,
            PeakTime = _peakTime,
            Counts = _counts[..^1],
            Doses = _doses,
        };
    }

    /// <summary>
    /// Plays the events up to the limit, and gives the time of the next. Each event waits for the counts that the last one left,
    /// so here they stay in registers, a lane for each reaction. The draws and sums are those of <see cref="AdvanceTo"/>, to the
    /// bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PlayTwoReactions(double limit)
    {
        Reaction[] reactions = _simulator.Reactions;
        (Vector128<double> fromFirst, Vector128<double> fromSecond, Vector128<double> byFirst, Vector128<double> bySecond) =
            _simulator.PairEffects;
        Vector128<double> rates = Vector128.Create(_rates);
        Vector128<double> from = Vector128.Create((double)_counts[reactions[0].From], _counts[reactions[1].From]);
        Vector128<double> by = Vector128.Create((double)reactions[0].Contacts(_counts), reactions[1].Contacts(_counts));
        RandomStream random = _random;
        double next = double.NaN;
        for (int step = 0; step < CheckEvery; step++)
        {
            // Drawn first, since a draw can make a call, across which no register holds.
            RandomStream undrawn = random;
            double wait = random.NextExponential();
            Vector128<double> each = rates * (from * by);
            Vector128<double> total = each + Vector128.Shuffle(each, Vector128.Create(1L, 0L));
            double due = _drawnAt + wait / total[0];
            if (!(due <= limit))
            {
                next = total[0] > 0 ? due : double.PositiveInfinity;
                random = total[0] > 0 ? random : undrawn;
                break;
            }

            Vector128<double> point = Vector128.Create(random.NextDouble()) * total;
            Vector128<double> isSecond = Vector128.LessThanOrEqual(Vector128.Shuffle(each, Vector128<long>.Zero), point);
            from += Vector128.ConditionalSelect(isSecond, fromSecond, fromFirst);
            by += Vector128.ConditionalSelect(isSecond, bySecond, byFirst);
            _drawnAt = due;
            Apply(reactions[isSecond.ExtractMostSignificantBits() & 1], 1);
        }

        _random = random;
        return next;
    }

    /// <summary>Whether a contact could happen once the schedule or a measure lets it.</summary>
    private bool CanRestart() =>
        _simulator.Reactions.Any(one => _counts[one.From] > 0 && one.Contacts(_counts) > 0)
        && _schedule?.IsZeroFrom(_drawnAt) != true;

    private void OpenStretch()
    {
        Stretch stretch = _schedule?.StretchAt(_drawnAt) ?? new(0, double.PositiveInfinity, 1, IsConstant: true);
        double factor = stretch.Highest;
        _highest = stretch.IsConstant ? 0 : stretch.Highest;
        _stretchEnd = stretch.End;
        foreach (ContactReduction measure in _simulator.Reductions)
        {
            factor *= measure.IsOnAt(_drawnAt) ? 1 - measure.Reduction : 1;
            double change = measure.From > _drawnAt ? measure.From : measure.To ?? double.PositiveInfinity;
            _stretchEnd = change > _drawnAt ? Math.Min(_stretchEnd, change) : _stretchEnd;
        }

        foreach (MassVaccination campaign in _simulator.LateCampaigns)
        {
            _stretchEnd = campaign.Start > _drawnAt ? Math.Min(_stretchEnd, campaign.Start) : _stretchEnd;
        }

        for (int index = 0; index < _rates.Length; index++)
        {
            Reaction reaction = _simulator.Reactions[index];
            _rates[index] = reaction.Rate * (IsContact(reaction) ? factor : 1);
        }
    }

    private bool IsContact(in Reaction reaction) => reaction.By < _counts.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(in Reaction reaction, int people)
    {
        _counts[reaction.From] -= people;
        _counts[reaction.To] += people;
        Moves[reaction.Transition] += people;
        _infectious += people * reaction.Infectious;
        _infected += people * reaction.Infected;
        _lastChange = _drawnAt;
        if (_infectious > _peak)
        {
            _peak = _infectious;
            _peakTime = _drawnAt;
        }

        if (_infected == 0 && reaction.Infected < 0)
        {
            _lastCleared = _drawnAt;
        }
    }

    private void ApplyWithDraws(in Reaction reaction)
    {
        if (_highest > 0 && IsContact(reaction) && _random.NextDouble() * _highest >= _schedule!.FactorAt(_drawnAt))
        {
            return;
        }

        bool isNew = !_simulator.CanReinfect || _random.NextIndex(_counts[reaction.From]) < _neverInfected[reaction.From];
        _repeats += !isNew && reaction.Infected > 0 ? 1 : 0;
        MoveNeverInfected(reaction, isNew ? 1 : 0);
        _identities?.Record(reaction, _drawnAt, isNew, IsContact(reaction));
        Apply(reaction, 1);
    }

    private void MoveNeverInfected(in Reaction reaction, int people)
    {
        _neverInfected[reaction.From] -= people;
        _neverInfected[reaction.To] += reaction.Infected > 0 ? 0 : people;
    }

    /// <summary>Moves people out of the first compartment.</summary>
    private void Impose(int transition, int people)
    {
        Reaction reaction = _simulator.Describe(_simulator.Disease.Transitions[transition], transition);
        for (int person = 0; person < people && _identities is not null; person++)
        {
            _identities.Record(reaction, _drawnAt, isNew: true, isContact: false);
        }

        MoveNeverInfected(reaction, people);
        Apply(reaction, people);
    }

    /// <summary>Each campaign draws people without replacement, and doses those who are susceptible and had no dose.</summary>
    private void Vaccinate(RandomStream random, Func<MassVaccination, bool> isDue)
    {
        int open = _counts[0];
        foreach (MassVaccination campaign in _simulator.Model.Intervention.OfType<MassVaccination>().Where(isDue))
        {
            int protectedPeople = 0;
            int offers = (int)Math.Round(campaign.Coverage * _simulator.People);
            for (int offer = 0; offer < offers; offer++)
            {
                if ((offer & CheckEvery) == 0)
                {
                    _workspace.Cancellation.ThrowIfCancellationRequested();
                }

                int dosed = random.NextIndex(_simulator.People - offer) < open ? 1 : 0;
                open -= dosed;
                _doses += dosed;
                protectedPeople += random.NextDouble() < campaign.Efficacy ? dosed : 0;
            }

            Impose(_simulator.Disease.Vaccination, protectedPeople);
        }
    }
}
