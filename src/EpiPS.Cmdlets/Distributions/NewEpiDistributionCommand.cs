using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Distributions;

/// <summary>Makes a probability distribution, for a period, a degree distribution or a prior.</summary>
/// <remarks>
/// <para>
/// Wherever EpiPS takes a distribution it also takes its text, so this cmdlet is for looking at one (Mean, StandardDeviation,
/// Quantile(p), Cdf(x), Sample(count, seed)) and for making one from data.
/// </para>
/// <para>
/// Continuous: Uniform(min, max), LogUniform(min, max), Normal(mean, sd), Beta(alpha, beta), Beta(mean=, sd=),
/// Exponential(rate=), Exponential(mean=), Gamma(shape=, rate=), Gamma(shape=, scale=), Gamma(mean=, sd=), Gamma(mean=, shape=),
/// LogNormal(mu=, sigma=), LogNormal(mean=, sd=), Weibull(shape=, scale=).
/// </para>
/// <para>
/// Discrete: Constant(value), DiscreteUniform(min, max), DiscreteNormal(mean, sd), Poisson(mean), NegativeBinomial(mean=, size=),
/// NegativeBinomial(mean=, sd=), PowerLaw(exponent=, max=), Polylog(exponent, cutoff), Empirical(1, 2, 2) or Empirical(1=0.3,
/// 2=0.7).
/// </para>
/// <para>
/// An argument shown with = must be named, because conventions differ. Every family but Empirical takes min= and max=, which
/// truncate it; the other arguments describe the distribution before truncation.
/// </para>
/// </remarks>
/// <example>
/// <para>The central 95% of a gamma period.</para>
/// <code>
/// $period = New-EpiDistribution 'Gamma(mean=5, sd=2)'
/// $period.Quantile(0.025), $period.Quantile(0.975)
/// </code>
/// </example>
/// <example>
/// <para>A degree distribution from a survey's counts.</para>
/// <code>New-EpiDistribution -Value 1, 2, 3, 8 -Weight 40, 35, 20, 5</code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiDistribution", DefaultParameterSetName = nameof(Text))]
[OutputType(typeof(Distribution))]
public sealed class NewEpiDistributionCommand : EpiCmdlet
{
    /// <summary>The distribution's text, such as 'Gamma(mean=5, sd=2)'. It reads alike in every culture.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Text))]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public string Text { get; set; } = "";

    /// <summary>The values of an empirical distribution. A value that is listed twice is twice as likely.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Value))]
    [Number]
    public double[] Value { get; set; } = [];

    /// <summary>One weight for each value, on any scale. By default they are equal.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    [Number]
    public double[]? Weight { get; set; }

    private protected override void Process() =>
        WriteObject(ParameterSetName == nameof(Text) ? Distribution.Parse(Text) : Distribution.Empirical(Value, Weight));
}
