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

    /// <summary>OverriddenBy tries the values with this much of each prior beyond them.</summary>
    private const double ProbeTail = 0.001;

    // PossibleShare stops after this many draws without an impossible one, this many possible ones, or this many in all.
    private const int CleanDraws = 2_000;
    private const int PossibleDraws = 20_000;
    private const int MostDraws = 200_000;

    private readonly Observer _observer;

    /// <summary>For each prior, whether it is on the observation and not on the model.</summary>
    private readonly bool[] _isObservation;
    private double? _possibleShare;

    public PriorSpace(EpidemicModel model, IReadOnlyDictionary<string, Distribution> priors, Observer observer)
    {
        Model = model;
        _observer = observer;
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

        _isObservation = Array.ConvertAll(Priors, prior => !model.HasParameter(prior.Name));
        Centre = At(0.5);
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
    /// <param name="except">Parameters that keep the version's own value.</param>
    public EpidemicModel Apply(double[] point, EpidemicModel? version = null, string[]? except = null) =>
        Priors
            .Zip(point)
            .Where((pair, index) => !_isObservation[index] && except?.Contains(pair.First.Name) != true)
            .Aggregate(version ?? Model, (model, pair) => model.With(pair.First.Name, pair.First.Value(pair.Second)));

    /// <summary>The observation with the point's values. A number for one series overrules one for all.</summary>
    public Observer DesignAt(double[] point) => _isObservation.Contains(true)
        ? _observer.With(Priors
            .Select((prior, index) => (prior.Name, Value: prior.Value(point[index])))
            .Where((_, index) => _isObservation[index])
            .OrderBy(pair => pair.Name.Length))
        : _observer;

    /// <summary>
    /// The point whose values have these normal scores under their priors. In scores, every prior is a standard normal.
    /// </summary>
    public double[] AtScores(double[] scores) => [.. Priors.Zip(scores, (prior, score) => prior.AtScore(score))];

    /// <summary>
    /// Null where the prior gives the point no density, or where values that are each in range do not go together, such as a
    /// window that closes before it opens. Such a combination counts as having no prior probability.
    /// </summary>
    public Simulator? TryPrepare(double[] point, EpidemicModel? version = null)
    {
        try
        {
            return double.IsFinite(LogDensity(point)) ? Apply(point, version).Prepare().RequireRunnable() : null;
        }
        catch (EpiException)
        {
            return null;
        }
    }

    /// <summary>
    /// The share of the prior's draws whose values go together, to within about 0.5%. It is the same for every seed.
    /// </summary>
    public double PossibleShare(CancellationToken cancellation)
    {
        if (_possibleShare is { } known)
        {
            return known;
        }

        RandomStream random = RandomKey.FromSeed(0).Stream();
        int draws = 0;
        int possible = 0;
        while (draws < (possible == draws ? CleanDraws : MostDraws) && possible < PossibleDraws)
        {
            cancellation.ThrowIfCancellationRequested();
            draws++;
            possible += TryPrepare(Draw(ref random)) is null ? 0 : 1;
        }

        return _possibleShare ??= (double)Math.Max(possible, 1) / draws;
    }

    /// <summary>
    /// The fitted parameters that a change to the model sets or removes. They are told by trying the change on two draws, since
    /// it may set just the value that the model had before the fit.
    /// </summary>
    public string[] OverriddenBy(Func<EpidemicModel, EpidemicModel> change)
    {
        double[][] points = [At(ProbeTail), At(1 - ProbeTail)];
        IReadOnlyDictionary<string, double>[] changed = Array.ConvertAll(points, point => change(Apply(point)).Parameters);
        List<string> overridden = [];
        foreach ((Prior prior, int index) in Priors.Select((prior, index) => (prior, index)))
        {
            double[] values = Array.ConvertAll(changed, parameters => parameters.GetValueOrDefault(prior.Name, double.NaN));
            if (_isObservation[index] || values.SequenceEqual(points.Select(point => prior.Value(point[index]))))
            {
                continue;
            }

            if (!values[0].Equals(values[1]))
            {
                throw new EpiException(
                    Require.Conflict,
                    $"The change computes {prior.Name} from its fitted value. Set it to a number, or leave it to the posterior.");
            }

            overridden.Add(prior.Name);
        }

        return [.. overridden];
    }

    private double[] At(double level) => [.. Priors.Select(prior => prior.Coordinate(prior.Law.Quantile(level)))];

    private Prior Describe(string name, Distribution law)
    {
        string? observed = Model.HasParameter(name)
            ? null
            : _observer.Parameters.FirstOrDefault(one => one.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (observed is null && _observer is GraphObserver && name.Equals(Reporting, StringComparison.OrdinalIgnoreCase))
        {
            throw GraphObserver.NoReporting();
        }

        ModelParameter? parameter = observed is null ? Model.FindParameter(name, _observer.Parameters) : null;
        if (law is DiscreteLaw { IsWhole: false } || law.StandardDeviation == 0)
        {
            throw new EpiException(
                Invalid,
                $"The prior of {name} is {law}. "
                    + $"A prior is continuous, or a law on several whole numbers; to fix a value, set it on the model.");
        }

        return new(observed ?? parameter!.Name, law, law.IsDiscrete || parameter is { IsCount: true });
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
                DesignAt(point);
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
