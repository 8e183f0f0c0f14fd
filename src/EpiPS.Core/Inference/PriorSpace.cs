using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>A model with priors on some of its parameters. A point has one coordinate for each prior, in order of name.</summary>
internal sealed class PriorSpace
{
    public const string Reporting = nameof(AbcOptions.ReportingProbability);

    private const string Invalid = "InvalidPrior";

    /// <summary>A prior may put this much outside a parameter's range, as a normal law far from the edge does.</summary>
    private const double Tail = 1e-12;

    private readonly double _reporting;

    public PriorSpace(EpidemicModel model, IReadOnlyDictionary<string, Distribution> priors, double reporting)
    {
        (Model, _reporting) = (model, reporting);
        Priors =
        [
            .. priors
                .Select(pair => Describe(pair.Key, pair.Value))
                .OrderBy(prior => prior.Name, StringComparer.OrdinalIgnoreCase),
        ];
        if (Priors.DistinctBy(prior => prior.Name).Count() < Priors.Length)
        {
            throw new EpiException(Invalid, $"A parameter has two priors. Give each one.");
        }

        Centre = [.. Priors.Select(prior => prior.Coordinate(prior.Law.Quantile(0.5)))];
        model.Validate();
        for (int index = 0; index < Priors.Length; index++)
        {
            CheckRange(index);
        }
    }

    public EpidemicModel Model { get; }

    public Prior[] Priors { get; }

    /// <summary>The priors' medians.</summary>
    public double[] Centre { get; }

    public double[] Draw(ref RandomStream random)
    {
        var point = new double[Priors.Length];
        for (int index = 0; index < point.Length; index++)
        {
            point[index] = Priors[index].Draw(ref random);
        }

        return point;
    }

    public double LogDensity(double[] point) => Priors.Zip(point, (prior, coordinate) => prior.LogDensity(coordinate)).Sum();

    public double[] Values(double[] point) => [.. Priors.Zip(point, (prior, coordinate) => prior.Value(coordinate))];

    /// <summary>The model, or another version of it, with the point's values.</summary>
    public EpidemicModel Apply(double[] point, EpidemicModel? version = null) =>
        Priors
            .Zip(point)
            .Where(pair => pair.First.Name != Reporting)
            .Aggregate(version ?? Model, (model, pair) => model.With(pair.First.Name, pair.First.Value(pair.Second)));

    public double ReportingAt(double[] point) =>
        Array.FindIndex(Priors, prior => prior.Name == Reporting) is >= 0 and int index
            ? Priors[index].Value(point[index])
            : _reporting;

    /// <summary>
    /// Null where the prior gives the point no density, or where values that are each in range do not go together, such as a
    /// window that closes before it opens. Such a combination counts as having no prior probability.
    /// </summary>
    public Simulator? TryPrepare(double[] point, EpidemicModel? version = null)
    {
        try
        {
            return double.IsFinite(LogDensity(point)) ? Apply(point, version).Prepare().RequireEnd() : null;
        }
        catch (EpiException)
        {
            return null;
        }
    }

    private Prior Describe(string name, Distribution law)
    {
        ModelParameter? parameter = name.Equals(Reporting, StringComparison.OrdinalIgnoreCase) ? null : Model.FindParameter(name);
        return law is DiscreteLaw { IsWhole: false } || law.StandardDeviation == 0
            ? throw new EpiException(
                Invalid,
                $"The prior of {name} is {law}. "
                    + $"A prior is continuous, or a law on several whole numbers; to fix a value, set it on the model.")
            : new(parameter?.Name ?? Reporting, law, law.IsDiscrete || parameter is { IsCount: true });
    }

    private void CheckRange(int index)
    {
        Prior prior = Priors[index];
        foreach (double end in (double[])[prior.Law.Quantile(Tail), prior.Law.Quantile(1 - Tail)])
        {
            double[] point = [.. Centre];
            point[index] = prior.Coordinate(end);
            try
            {
                Require.Probability(ReportingAt(point), Reporting);
                Apply(point).Validate();
            }
            catch (EpiException error)
            {
                string names =
                    Priors.Length == 1 ? prior.Name : $"{prior.Name} (with the other parameters at their prior medians)";
                throw new EpiException(
                    "PriorOutOfRange",
                    $"The prior {prior.Law} of {names} allows what the model does not: "
                        + $"{error.Message} Bound the prior with min= and max=.");
            }
        }
    }
}
