namespace EpiPS.Inference;

/// <summary>How far the particle method has come with one model.</summary>
[SinceFormat(2)]
internal sealed class FilterSampling
{
    public enum Phase
    {
        /// <summary>Repeats the filter at the proposal's centre, to choose its size.</summary>
        Sizing,

        /// <summary>Moves the proposal toward the posterior.</summary>
        Adapting,

        /// <summary>Adds to the draws that count.</summary>
        Sampling,
        Done,
    }

    public required ProposalMixture Proposal { get; set; }

    /// <summary>The outbreaks in one run of the filter.</summary>
    public required int Size { get; set; }

    public Phase Now { get; set; }

    /// <summary>The stages that are over, and how many of them adapted.</summary>
    public int Stages { get; set; }

    public int Adaptations { get; set; }

    /// <summary>The runs of the filter in all stages that are over.</summary>
    public long Spent { get; set; }

    /// <summary>The runs of the stage under way.</summary>
    public List<FilterRun> Current { get; set; } = [];

    /// <summary>The stages whose runs count, and those of their runs that gave a likelihood above 0.</summary>
    public List<Round> Rounds { get; set; } = [];

    public List<FilterRun> Draws { get; set; } = [];

    /// <summary>Of the logarithm of the likelihood, when the size was last chosen.</summary>
    public double Variance { get; set; }

    /// <summary>The count that most often was the hardest to match.</summary>
    public int Hardest { get; set; }

    public double LogEvidence { get; set; } = double.NegativeInfinity;

    /// <summary>Each draw's likelihood times its importance weight against all the stages that count.</summary>
    public double[] WeighDraws()
    {
        ProposalMixture proposed = ProposalMixture.Pool(Rounds.Select(round => (round.Proposals[0], round.Size)));
        return [.. Draws.Select(draw => draw.LogLikelihood + proposed.LogWeight(draw.Scores))];
    }
}
