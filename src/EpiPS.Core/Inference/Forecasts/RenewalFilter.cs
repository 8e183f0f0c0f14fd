using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>All that a filter knows after some steps.</summary>
/// <param name="Levels">
/// For each step, its cases without the weekday's effect and with the reports still to come; NaN for a gap.
/// </param>
internal sealed record RenewalState(double[] Particles, List<double> Levels);

/// <summary>
/// A particle filter for the <see cref="RenewalModel"/>. Each step's draws are keyed by its place and use no later count, so
/// going on from a saved state gives the unbroken result, and a back-test sees nothing past its origins.
/// </summary>
internal sealed class RenewalFilter
{
    public const int UsualSize = 4000;

    /// <summary>The forecast's quantiles lie this share of the way to those of persistence, on the scale of roots.</summary>
    private const double PersistenceShare = 0.15;

    private readonly CountSeries _series;
    private readonly RenewalModel _model;
    private readonly RandomKey _key;
    private readonly int _size;
    private readonly List<double> _levels;
    private double[] _particles;
    private double[] _spare;

    public RenewalFilter(CountSeries series, GenerationKernel kernel, long seed, RenewalState? saved = null, int size = UsualSize)
    {
        _series = series;
        _model = new(kernel);
        _key = RandomKey.FromSeed(seed);
        _particles = saved is null ? new double[size * _model.Width] : [.. saved.Particles];
        _spare = new double[_particles.Length];
        _size = _particles.Length / _model.Width;
        _levels = [.. saved?.Levels ?? []];
        Reproduction = new double[_size];
    }

    /// <summary>The steps that have been read.</summary>
    public int Length => _levels.Count;

    /// <summary>Draws of R in the last step that was read.</summary>
    public double[] Reproduction { get; private set; }

    public bool HasBegun => _levels.Exists(level => level > 0);

    public RenewalState State => new([.. _particles], [.. _levels]);

    public void ReadUntil(int length, CancellationToken cancellation)
    {
        while (Length < length)
        {
            cancellation.ThrowIfCancellationRequested();
            RandomStream random = _key[Length].Stream();
            double count = _series.Counts[Length];
            if (HasBegun)
            {
                Read(ref random);
                continue;
            }

            _levels.Add(count / Math.Max(_series.Completeness[Length], 0.01));
            for (int index = 0; index < _size && count > 0; index++)
            {
                _model.Begin(At(_particles, index), _levels[^1], ref random);
            }
        }
    }

    /// <summary>For each of the next steps, so many draws of its count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Forecast(int horizon, int runs, CancellationToken cancellation)
    {
        const int recent = 4;
        RandomStream random = _key[~Length].Stream();
        double[] weekdays = WeekdayPattern.Before(_series, Length);
        double imported = _series.Imported[..Length].TakeLast(recent).Average();
        double[][] draws = [.. Enumerable.Range(0, horizon).Select(_ => new double[runs])];
        var state = new double[_model.Width];
        for (int run = 0; run < runs; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            At(_particles, (int)((long)run * _size / runs)).CopyTo(state);
            for (int step = 0; step < horizon; step++)
            {
                double expected =
                    weekdays[(Length + step) % weekdays.Length] * (_model.Advance(state, imported, ref random, out _) + imported);
                draws[step][run] = random.NextNegativeBinomial(expected, RenewalModel.DispersionOf(state));
                _model.Absorb(state, expected, draws[step][run]);
            }
        }

        double[][] unchanged = Persistence.Forecast(_levels, horizon, runs, ref random);
        for (int step = 0; step < horizon; step++)
        {
            Combine(draws[step], unchanged[step], weekdays[(Length + step) % weekdays.Length]);
        }

        return draws;
    }

    /// <summary>Rank by rank, so that each draw stays one course.</summary>
    private static void Combine(double[] draws, double[] unchanged, double weekday)
    {
        int[] order = [.. Enumerable.Range(0, draws.Length).OrderBy(run => draws[run])];
        Array.Sort(unchanged);
        for (int rank = 0; rank < order.Length; rank++)
        {
            double root =
                (1 - PersistenceShare) * Math.Sqrt(draws[order[rank]]) + PersistenceShare * Math.Sqrt(weekday * unchanged[rank]);
            draws[order[rank]] = Math.Round(root * root);
        }
    }

    private Span<double> At(double[] particles, int index) => particles.AsSpan(index * _model.Width, _model.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(ref RandomStream random)
    {
        const double least = 1e-6;
        int step = Length;
        double imported = _series.Imported[step];
        double count = _series.Counts[step] - imported;
        double[] weekdays = WeekdayPattern.Before(_series, step);
        double share = Math.Max(least, _series.Completeness[step] * weekdays[step % weekdays.Length]);
        var expected = new double[_size];
        var logWeights = new double[_size];
        for (int index = 0; index < _size; index++)
        {
            Span<double> state = At(_particles, index);
            expected[index] = least + _model.Advance(state, imported, ref random, out Reproduction[index]);
            if (!double.IsNaN(count))
            {
                logWeights[index] = new CountLikelihood(count, RenewalModel.DispersionOf(state)).OfMean(share * expected[index]);
                _model.Absorb(state, share * expected[index] + imported, count + imported);
            }
        }

        double[] weights = LogWeights.Normalize(logWeights);
        _levels.Add(imported + (share >= 1 ? count / share : count + (1 - share) * Vectors.Dot(weights, expected)));
        Resample(weights, ref random);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(double[] weights, ref RandomStream random)
    {
        double cases = _levels.Where(double.IsFinite).Sum();
        double offset = random.NextDouble();
        var reproduction = new double[_size];
        double reach = weights[0] * _size;
        for (int index = 0, parent = 0; index < _size; index++)
        {
            while (reach < index + offset && parent + 1 < _size)
            {
                reach += weights[++parent] * _size;
            }

            At(_particles, parent).CopyTo(At(_spare, index));
            _model.Drift(At(_spare, index), cases, ref random);
            reproduction[index] = Reproduction[parent];
        }

        (_particles, _spare) = (_spare, _particles);
        Reproduction = reproduction;
    }
}
