using EpiPS.Graphs;
using EpiPS.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Simulation;

/// <summary>
/// The reproduction number of a model without measures, as the largest eigenvalue of a matrix by layer: how many a case who was
/// infected in one layer leads to in another. Networks and large groups count as free of short loops. A small group is soon used
/// up, so all who are infected in it count for the case who brought the infection in, as in Becker and Dietz's number for
/// households. Layers count as overlapping by chance only. The number is 1 just where an outbreak can take off.
/// </summary>
internal sealed class NextGeneration
{
    /// <summary>Groups up to this size are small.</summary>
    public const int LargestSmallGroup = 50;

    /// <summary>The theory of layers and of one network covers these. Measures are left out by definition.</summary>
    private const Features Supports = Features.GeneralPeriods | Features.NamedPeople | Features.RandomNetwork | Features.Layers
        | Features.Dispersion | Features.AllMeasures | Features.Schedule | Features.Imports | Features.Immunity;

    private const double Negligible = 1e-10;

    private readonly Distribution? _period;
    private readonly double? _dispersion;
    private readonly double _changeRate;

    /// <summary>Of the infectious, and the chance of living until then.</summary>
    private readonly double _deathRate;
    private readonly double _survival;
    private readonly (LayerKind Kind, bool PerCapita)[] _layers;
    private readonly Profiles _people;
    private (double Value, double Weight)[]? _exposures;

    /// <param name="model">With a rate of any size.</param>
    public NextGeneration(SirModel model)
    {
        Features supported =
            Supports | (Features.Reinfection | Features.Demography.If(model.Dispersion is null)).If(model.WellMixed);
        bool isPlainNetwork = model is { Dispersion: null, LayerRate: null, Graph: null or { IsLayered: false } };
        supported |= Features.PartnerChange.If(isPlainNetwork && model.Period is ContinuousLaw { ExponentialRate: not null });
        if (model.FeaturesOf(model.CompileDisease()).Beyond(supported) is { } feature)
        {
            throw new EpiException(
                "NotCoveredByTheory",
                $"Theory gives no reproduction number for {feature}. Give rates, and measure it with Measure-EpiTransmission.");
        }

        _period = model.Period;
        _dispersion = model.Dispersion;
        _changeRate = model.PartnerChangeRate ?? 0;
        _deathRate = (model.DeathRate ?? 0) + (model.DiseaseDeathRate ?? 0);
        _survival = model is { LatentPeriod: { } latent, DeathRate: > 0 and double rate }
            ? 1 - PeriodQuadrature.ChanceWithin(latent, rate)
            : 1;
        _layers = [.. model.Graph?.ModelLayers.Select(layer => (layer.Kind, layer.PerCapita)) ?? [(LayerKind.Edges, false)]];
        _people = model.Graph?.Derived(Profiles.Of) ?? Profiles.Of(model.Mixing);
    }

    /// <summary>The mean number of a person's contacts, in all layers.</summary>
    public double MeanDegree => _people.Rows.Sum(row => row.Share * row.Degrees.Sum());

    /// <summary>The mean number of other contacts that a random contact has.</summary>
    public double MeanExcessDegree =>
        MeanDegree > 0 ? _people.Rows.Sum(row => row.Share * row.Degrees.Sum() * (row.Degrees.Sum() - 1.0)) / MeanDegree : 0;

    /// <summary>
    /// Where partners change: a case's other partners at its onset, and the new ones at all its edges while infectious.
    /// </summary>
    public double PartnersAtRisk => MeanExcessDegree + (MeanExcessDegree + 1) * _changeRate * _period!.Mean;

    private (double Value, double Weight)[] Periods => PeriodQuadrature.Of(_period);

    /// <summary>The chance that a case infects a random contact, if that contact is susceptible.</summary>
    public double MeanTransmissibility(double[] rates) => MeanDegree == 0
        ? 0
        : _people.Rows.Sum(row =>
            row.Share * row.Degrees.Select((degree, layer) => degree * Transmissibility(PairRate(rates, layer, degree))).Sum())
            / MeanDegree;

    /// <param name="rates">One for each layer.</param>
    public double ReproductionNumber(double[] rates)
    {
        if (_changeRate > 0)
        {
            return Transmissibility(rates[0]) * PartnersAtRisk;
        }

        Dictionary<double, double> chances = [];
        Dictionary<(int Layer, int Degree), double> infected = [];
        double Chance(int layer, int degree)
        {
            double rate = PairRate(rates, layer, degree);
            return chances.TryGetValue(rate, out double known) ? known : chances[rate] = Transmissibility(rate);
        }

        // How many one case leads to among so many contacts of one layer.
        double Infected(int layer, int degree) => infected.TryGetValue((layer, degree), out double known)
            ? known
            : infected[(layer, degree)] = IsSmallGroup(layer, degree)
                ? MeanGroupOutbreak(degree, PairRate(rates, layer, degree))
                : degree * Chance(layer, degree);

        // A person is among those infected in a layer in proportion to what they would themselves cause there.
        Matrix<double> matrix = Matrix<double>.Build.Dense(rates.Length, rates.Length);
        for (int from = 0; from < rates.Length; from++)
        {
            double total = _people.Rows.Sum(row => row.Share * Infected(from, row.Degrees[from]));
            foreach ((int[] degrees, double share) in total > 0 ? _people.Rows : [])
            {
                double weight = share * Infected(from, degrees[from]) / total;
                for (int to = 0; to < rates.Length; to++)
                {
                    double onward = IsSmallGroup(to, degrees[to]) ? 0 : (degrees[to] - 1) * Chance(to, degrees[to]);
                    matrix[from, to] += weight * (to == from ? onward : Infected(to, degrees[to]));
                }
            }
        }

        return rates.Length == 1 ? matrix[0, 0] : matrix.Evd().EigenValues.Max(value => value.Magnitude);
    }

    private bool IsSmallGroup(int layer, int degree) => _layers[layer].Kind == LayerKind.Groups && degree < LargestSmallGroup;

    private double PairRate(double[] rates, int layer, int degree) =>
        rates[layer] / (_layers[layer].PerCapita ? Math.Max(1, degree) : 1);

    private double Transmissibility(double rate) => rate == 0 ? 0
        : _changeRate + _deathRate is > 0 and var ending
            ? _survival * rate / (rate + ending) * PeriodQuadrature.ChanceWithin(_period, rate + ending)
        : _dispersion is { } shape ? -Periods.Sum(period =>
            period.Weight * NearZero.Expm1(-shape * NearZero.Log1p(rate * period.Value / shape)))
        : PeriodQuadrature.ChanceWithin(_period, rate);

    /// <summary>
    /// The mean number of the others in a group whom one case infects, directly or not. The cases take turns, each with a
    /// binomial draw on those who are left. Ball's equations give the same, but lose all digits in a group the size of a class.
    /// </summary>
    private double MeanGroupOutbreak(int others, double rate)
    {
        _exposures ??=
        [
            .. from period in Periods
               from factor in PeriodQuadrature.OfDispersion(_dispersion)
               where period.Weight * factor.Weight > Negligible
               select (period.Value * factor.Value, period.Weight * factor.Weight),
        ];

        // infects[s][j]: the chance that one case infects j of s. Dropping one of the s at random gives the row before.
        var infects = new double[others + 1][];
        infects[others] = new double[others + 1];
        foreach ((double exposure, double weight) in rate > 0 ? _exposures : [(0, 1)])
        {
            double chance = exposure > 0 ? -NearZero.Expm1(-rate * exposure) : 0;
            for (int count = 0; count <= others; count++)
            {
                infects[others][count] += weight * Binomial.PMF(chance, others, count);
            }
        }

        for (int left = others - 1; left >= 0; left--)
        {
            double[] more = infects[left + 1];
            infects[left] =
                [.. Enumerable.Range(0, left + 1)
                    .Select(count => (more[count] * (left + 1 - count) + more[count + 1] * (count + 1)) / (left + 1))];
        }

        // chances[k]: that k others are infected after so many turns, with the outbreak still going.
        var chances = new double[others + 1];
        chances[0] = 1;
        double mean = 0;
        for (int turn = 0; turn <= others; turn++)
        {
            var next = new double[others + 1];
            for (int cases = turn; cases <= others; cases++)
            {
                for (int count = 0; count <= others - cases; count++)
                {
                    next[cases + count] += chances[cases] * infects[others - cases][count];
                }
            }

            mean += turn * next[turn];
            chances = next;
        }

        return mean;
    }

    /// <summary>The shares of people with each combination of degrees, one for each layer.</summary>
    private sealed record Profiles((int[] Degrees, double Share)[] Rows)
    {
        public static Profiles Of(ContactGraph graph)
        {
            ContactLayer[] layers = graph.ModelLayers;
            var alike = EqualityComparer<int[]>.Create(
                (one, other) => one.AsSpan().SequenceEqual(other), degrees => degrees.Aggregate(0, HashCode.Combine));
            Dictionary<int[], int> counts = new(alike);
            for (int node = 0; node < graph.NodeCount; node++)
            {
                int[] degrees = Array.ConvertAll(layers, layer => layer.Degree(node));
                counts[degrees] = counts.GetValueOrDefault(degrees) + 1;
            }

            return new([.. counts.Select(pair => (pair.Key, (double)pair.Value / graph.NodeCount))]);
        }

        public static Profiles Of(Mixing mixing) => mixing.Degrees is DiscreteLaw law
            ? new([.. law.Values.Zip(law.Probabilities, (degree, share) => (new[] { (int)degree }, share))])
            : new([([mixing.NodeCount!.Value - 1], 1)]);
    }
}
