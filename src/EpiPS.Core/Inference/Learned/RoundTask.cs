using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// Simulates one round's proposals. One that is impossible, or whose graph grows far too large, comes back as null.
/// </summary>
internal sealed record RoundTask(long Stage, ProposalMixture[] Proposals) : WorkTask<FitContext, Trial?>
{
    public override Func<Workspace, long, Trial?> Bind(FitContext context)
    {
        AbcProblem problem = context.Problem;
        double mostCases =
            problem.Observed.Graph is { } graph ? 3 * graph.NodeCount + 100 : 10 * problem.Observed.Statistics.Sum() + 200;
        return (workspace, index) =>
        {
            RandomKey key = context.Key[Stage][index];
            int model = (int)(index % Proposals.Length);
            (double[] scores, AbcProblem.Proposal? proposal) = problem.Propose(key, model, Proposals[model]);
            return proposal is not null && problem.Simulate(proposal, key, workspace, mostCases) is { } sample
                ? new(model, proposal.Point, 0, sample.Statistics) { Scores = scores, Details = sample.Details }
                : null;
        };
    }
}
