using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>One person's course of disease. Times may lie past MaxTime, and Recovery may be infinite.</summary>
internal readonly record struct Case(double Infection, double Onset, double Recovery, int Node, int Source);

/// <summary>The cases of a single-wave run, in any order, and each person's earliest infection time so far.</summary>
internal sealed class CaseList
{
    private readonly PeakFinder _peak = new();
    private Case[] _cases = new Case[64];
    private int _count;

    /// <summary>Infinite for everyone between runs.</summary>
    public double[] Earliest { get; private set; } = [];

    public int Count => _count;

    private Span<Case> Cases => _cases.AsSpan(0, _count);

    public void Begin(int people)
    {
        _count = 0;
        if (Earliest.Length < people)
        {
            Earliest = GC.AllocateUninitializedArray<double>(people);
            Array.Fill(Earliest, double.PositiveInfinity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Case infected)
    {
        if (_count == _cases.Length)
        {
            Grow();
        }

        _cases[_count++] = infected;
    }

    /// <summary>
    /// Drops the cases that an earlier infection of the same person overtook, and resets <see cref="Earliest"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        Span<Case> cases = Cases;
        double[] earliest = Earliest;
        int kept = 0;
        foreach (ref readonly Case infected in cases)
        {
            // A person's last entry is the true one, so no entry of theirs is read after the reset.
            if (earliest[infected.Node] == infected.Infection)
            {
                earliest[infected.Node] = double.PositiveInfinity;
                cases[kept++] = infected;
            }
        }

        _count = kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Summarize(Disease disease, int people, double start, double maxTime)
    {
        double horizon = Math.Min(maxTime, double.MaxValue);
        double lastOnset = start;
        double lastRecovery = start;
        int begun = 0;
        int recovered = 0;
        foreach (ref readonly Case infected in Cases)
        {
            if (infected.Onset <= horizon)
            {
                begun++;
                lastOnset = infected.Onset > lastOnset ? infected.Onset : lastOnset;
            }

            if (infected.Recovery <= horizon)
            {
                recovered++;
                lastRecovery = infected.Recovery > lastRecovery ? infected.Recovery : lastRecovery;
            }
        }

        int infectious = disease.Transitions[disease.Seeding].To;
        var counts = new int[disease.Compartments.Length];
        counts[0] = people - _count;
        counts[1] = _count - begun;
        counts[infectious] = begun - recovered;
        counts[infectious + 1] = recovered;
        (int peak, double peakTime) = _peak.Find(Cases, start, lastOnset);
        return new()
        {
            StartTime = start,
            EndTime = recovered == _count ? lastRecovery : double.IsFinite(maxTime) ? maxTime : lastOnset,
            FinalSize = _count,
            Infections = _count,
            PeakPrevalence = peak,
            PeakTime = peakTime,
            Counts = counts,
        };
    }

    public void ListChanges(Disease disease, double maxTime, List<Change> changes)
    {
        int onset = disease.IndexOf(Transition.Onset);
        int recovery = disease.IndexOf(Transition.Recovery);
        foreach (Case infected in Cases)
        {
            changes.Add(new(infected.Infection, infected.Node, infected.Source < 0 ? disease.Seeding : 0, infected.Source));
            if (onset >= 0 && infected.Source >= 0 && infected.Onset <= maxTime)
            {
                changes.Add(new(infected.Onset, infected.Node, onset));
            }

            if (recovery >= 0 && infected.Recovery <= maxTime)
            {
                changes.Add(new(infected.Recovery, infected.Node, recovery));
            }
        }
    }

    /// <summary>Grows fourfold, but not far past the number of people, since few are ever entered twice.</summary>
    private void Grow() => Array.Resize(ref _cases, (int)Math.Min(4L * _count, Math.Max(Earliest.Length, _count) * 17L / 16 + 1));
}
