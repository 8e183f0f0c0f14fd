namespace EpiPS.Simulation;

/// <summary>The final size over many runs.</summary>
public class EnsembleSummary
{
    internal EnsembleSummary(CountHistogram sizes, long seed, int people)
    {
        Runs = sizes.Count;
        Seed = seed;
        MeanFinalSize = sizes.Mean;
        MeanAttackRate = sizes.Mean / people;
        StandardError = sizes.StandardError;
        StandardDeviation = sizes.StandardDeviation;
        Minimum = sizes.Quantile(0);
        Lower = sizes.Quantile(0.025);
        Median = sizes.Quantile(0.5);
        Upper = sizes.Quantile(0.975);
        Maximum = sizes.Quantile(1);
        LowerQuartile = sizes.Quantile(0.25);
        UpperQuartile = sizes.Quantile(0.75);
    }

    public int Runs { get; }

    public long Seed { get; }

    public double MeanFinalSize { get; }

    /// <summary>The standard error of the mean; null for a single run.</summary>
    public double? StandardError { get; }

    public double? StandardDeviation { get; }

    public double MeanAttackRate { get; }

    public int Minimum { get; }

    /// <summary>The 2.5% quantile.</summary>
    public int Lower { get; }

    public int LowerQuartile { get; }

    public int Median { get; }

    public int UpperQuartile { get; }

    /// <summary>The 97.5% quantile.</summary>
    public int Upper { get; }

    public int Maximum { get; }
}
