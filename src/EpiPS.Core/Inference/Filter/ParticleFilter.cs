using System.Runtime.CompilerServices;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>One run of the filter.</summary>
/// <param name="LogLikelihood">The logarithm of an unbiased estimate; −∞ if no outbreak could have given some count.</param>
/// <param name="Hardest">The count, by its place among the statistics, that left the fewest outbreaks with any weight.</param>
internal readonly record struct FilterResult(double LogLikelihood, int Hardest);

/// <summary>
/// A bootstrap filter: it advances many outbreaks to each count, weighs them by its likelihood, and replaces the light by forks
/// of the heavy. Each worker has one, which keeps the outbreaks' memory from run to run.
/// </summary>
internal sealed class ParticleFilter
{
    /// <summary>Resampling waits until the weights are worth less than this share of the outbreaks.</summary>
    private const double ResampleBelow = 0.5;

    /// <summary>Where a forgiving run steps in, it keeps about this share of the outbreaks.</summary>
    private const double SoftShare = 0.1;

    private readonly List<Particle> _particles = [];
    private double[] _weights = [];
    private double[] _gains = [];
    private int[] _copies = [];

    /// <summary>The counts that the last forgiving run could match only roughly.</summary>
    public int Softened { get; private set; }

    /// <param name="observed">
    /// The counts, series after series; NaN for one that is not known. The run ends with the last known.
    /// </param>
    /// <param name="isForgiving">
    /// Follow a count roughly where no outbreak could have given it. The likelihood is then void.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FilterResult Run(
        Simulator simulator, SeriesObserver observer, double[] observed, int size, RandomKey key, CancellationToken cancellation,
        bool isForgiving = false)
    {
        Begin(simulator, observer, size, key, cancellation);
        Softened = 0;
        EventSelection[] selections = observer.Select(simulator);
        double logLikelihood = 0;
        double effective = size;
        double least = double.MaxValue;
        int hardest = 0;
        int bins = observer.Grid.BinsUntil(observed);
        for (int bin = 0; bin < bins; bin++)
        {
            if (effective < ResampleBelow * size)
            {
                Resample(size, bin, key[bin + 1]);
                effective = size;
            }

            for (int index = 0; index < size; index++)
            {
                _particles[index].Advance(observer.Grid.Cuts[bin], bin, selections);
            }

            foreach ((int series, int row, int statistic) in observer.Grid.Due[bin])
            {
                if (double.IsNaN(observed[statistic]))
                {
                    continue;
                }

                SeriesReporting reporting = observer.Reporting[series];
                CountLikelihood count = reporting.LikelihoodOf(observed[statistic]);
                for (int index = 0; index < size; index++)
                {
                    _gains[index] = reporting.LogLikelihood(row, reporting.Events(row, _particles[index].Totals[series]), count);
                }

                if (isForgiving
                    && Enumerable.Range(0, size).All(index => _weights[index] == 0 || double.IsNegativeInfinity(_gains[index])))
                {
                    Soften(size, observed[statistic], index => reporting.Expected(row, _particles[index].Totals[series]));
                }

                logLikelihood += Weigh(size, out effective);
                hardest = effective < least ? statistic : hardest;
                least = Math.Min(least, effective);
                if (effective == 0)
                {
                    return new(double.NegativeInfinity, hardest);
                }
            }
        }

        return new(logLikelihood, hardest);
    }

    /// <summary>The outbreak at this place, from 0 to 1, in the last run's weights.</summary>
    public Particle At(double place)
    {
        int index = 0;
        for (double reach = _weights[0]; reach <= place && index + 1 < _weights.Length; reach += _weights[index])
        {
            index++;
        }

        return _particles[index];
    }

    /// <summary>Weighs by nearness to the count, on the scale of roots, as loosely as it takes.</summary>
    private void Soften(int size, double count, Func<int, double> expected)
    {
        Softened++;
        double[] nearness =
            [.. Enumerable.Range(0, size).Select(index => -2 * Math.Pow(Math.Sqrt(expected(index)) - Math.Sqrt(count), 2))];
        double[] weights = LogWeights.Temper(nearness, SoftShare * size);
        _gains = Array.ConvertAll(weights, weight => Math.Log(Math.Max(weight, double.Epsilon)));
    }

    private void Begin(Simulator simulator, SeriesObserver observer, int size, RandomKey key, CancellationToken cancellation)
    {
        while (_particles.Count < size)
        {
            _particles.Add(new());
        }

        _weights = new double[size];
        _gains = new double[size];
        _copies = new int[size];
        Array.Fill(_weights, 1.0 / size);
        for (int index = 0; index < size; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            _particles[index].Begin(simulator, observer, key[0][index], cancellation);
        }
    }

    /// <summary>
    /// Multiplies the weights by the likelihoods, and gives the logarithm of their sum before it is made 1 again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(int size, out double effective)
    {
        double largest = double.NegativeInfinity;
        for (int index = 0; index < size; index++)
        {
            largest = _weights[index] > 0 && _gains[index] > largest ? _gains[index] : largest;
        }

        effective = 0;
        if (double.IsNegativeInfinity(largest))
        {
            return largest;
        }

        double total = 0;
        for (int index = 0; index < size; index++)
        {
            total += _weights[index] = _weights[index] > 0 ? _weights[index] * Math.Exp(_gains[index] - largest) : 0;
        }

        for (int index = 0; index < size; index++)
        {
            _weights[index] /= total;
        }

        effective = 1 / Vectors.Dot(_weights, _weights);
        return largest + Math.Log(total);
    }

    /// <summary>
    /// Systematic. An outbreak that is drawn goes on, and its further copies take the places of those that are not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(int size, int bins, RandomKey key)
    {
        double reach = key.Stream().NextDouble();
        int drawn = 0;
        int heaviest = 0;
        for (int index = 0; index < size; index++)
        {
            reach += _weights[index] * size;
            _copies[index] = Math.Min((int)reach, size) - drawn;
            drawn += _copies[index];
            heaviest = _copies[index] > _copies[heaviest] ? index : heaviest;
        }

        // Rounding can leave the last place unfilled.
        _copies[heaviest] += size - drawn;
        for (int index = 0, free = 0; index < size; index++)
        {
            for (int copy = 1; copy < _copies[index]; copy++, free++)
            {
                while (_copies[free] > 0)
                {
                    free++;
                }

                _particles[free].ForkFrom(_particles[index], bins, key[free]);
            }
        }

        Array.Fill(_weights, 1.0 / size);
    }
}
