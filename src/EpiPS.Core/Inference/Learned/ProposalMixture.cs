using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>A mixture of normal distributions over the scores of a model's priors, from which parameters are proposed.</summary>
/// <param name="Weights">Of any scale.</param>
internal sealed record ProposalMixture(Gaussian[] Parts, double[] Weights)
{
    public static ProposalMixture Of(Gaussian only) => new([only], [1]);

    /// <summary>What several rounds proposed, taken together. Weights against this stay bounded if any round was wide.</summary>
    public static ProposalMixture Pool(IEnumerable<(ProposalMixture Proposal, long Draws)> rounds) => new(
        [.. rounds.SelectMany(round => round.Proposal.Parts)],
        [.. rounds.SelectMany(round =>
            round.Proposal.Weights.Select(weight => weight * round.Draws / round.Proposal.Weights.Sum()))]);

    public double[] Draw(ref RandomStream random)
    {
        double left = random.NextDouble() * Weights.Sum();
        int part = 0;
        while (part < Parts.Length - 1 && (left -= Weights[part]) >= 0)
        {
            part++;
        }

        return Parts[part].Draw(ref random);
    }

    /// <summary>The logarithm of the importance weight: the prior's density over this one's.</summary>
    public double LogWeight(double[] scores) => Math.Log(Weights.Sum())
        - LogWeights.Sum([.. Parts.Zip(Weights, (part, weight) => Math.Log(weight) + part.LogDensityOverPrior(scores))]);
}
