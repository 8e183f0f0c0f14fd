using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>
/// Partnerships that form and end, by what a survey gives. The degrees are those of one moment, over all people.
/// </summary>
/// <param name="MeanDuration">Durations are exponential, and include the partnerships that a death ends.</param>
[SinceFormat(2)]
public sealed record EpiPartnership(double MeanDuration)
{
    /// <summary>The mean number of a person's partners. Without Concurrency, that number is Poisson.</summary>
    public double? MeanDegree { get; init; }

    /// <summary>In place of MeanDegree and Concurrency.</summary>
    public Distribution? DegreeDistribution { get; init; }

    /// <summary>The share of all people who have two partners or more.</summary>
    public double? Concurrency { get; init; }

    /// <summary>An attribute by which partners are chosen.</summary>
    public string? MixBy { get; init; }

    /// <summary>The share of partnerships whose two people have the same value of that attribute.</summary>
    public double? SameGroupShare { get; init; }

    /// <summary>Throws an <see cref="EpiException"/> if the numbers are out of range or do not go together.</summary>
    public void Validate()
    {
        Require.Positive(MeanDuration, nameof(MeanDuration));
        Require.Probability(SameGroupShare ?? 0, nameof(SameGroupShare));
        if ((MixBy is null) != (SameGroupShare is null))
        {
            throw new EpiException(Require.Missing, $"Give -MixBy and -SameGroupShare together.");
        }

        PartnerDegrees.Of(this);
    }

    public override string ToString() =>
        string.Join(", ", Numbers().Select(number => $"{number.Name}={InvariantNumber.Format(number.Value)}"))
        + (MixBy is null ? "" : $" by {MixBy}");

    internal IEnumerable<ModelParameter> Parameters(string prefix, Func<EpiPartnership, EpidemicModel> set) =>
        Numbers().Select(number => new ModelParameter($"{prefix}.{number.Name}", number.Value, value => set(number.Set(value))));

    private IEnumerable<(string Name, double Value, Func<double, EpiPartnership> Set)> Numbers()
    {
        (string Name, double? Value, Func<double, EpiPartnership> Set)[] own =
        [
            (nameof(MeanDuration), MeanDuration, value => this with { MeanDuration = value }),
            (nameof(MeanDegree), MeanDegree, value => this with { MeanDegree = value }),
            (nameof(Concurrency), Concurrency, value => this with { Concurrency = value }),
            (nameof(SameGroupShare), SameGroupShare, value => this with { SameGroupShare = value }),
        ];
        foreach (var number in own.Where(number => number.Value is not null))
        {
            yield return (number.Name, number.Value!.Value, number.Set);
        }

        foreach (var argument in ModelParameter.Arguments(nameof(DegreeDistribution), DegreeDistribution))
        {
            yield return (argument.Name, argument.Value, value => this with { DegreeDistribution = argument.With(value) });
        }
    }
}
