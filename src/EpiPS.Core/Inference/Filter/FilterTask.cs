using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>One run of the filter at proposed scores. Point is null if their values do not go together.</summary>
internal sealed record FilterRun(double[] Scores, double[]? Point, double LogLikelihood, int Hardest);

/// <summary>Runs the filter at each of one stage's proposals.</summary>
internal sealed record FilterTask(int Model, int Stage, ProposalMixture Proposal, int Size) : WorkTask<FitContext, FilterRun>
{
    private const long FilterStage = -5;

    public override Func<Workspace, long, FilterRun> Bind(FitContext context) => (workspace, index) =>
    {
        AbcProblem problem = context.Problem;
        RandomKey key = context.Key[FilterStage][Model][Stage][index];
        (double[] scores, AbcProblem.Proposal? proposal) = problem.Propose(key, Model, Proposal);
        if (proposal is null)
        {
            return new(scores, null, double.NegativeInfinity, -1);
        }

        var observer = (SeriesObserver)problem.Spaces[Model].DesignAt(proposal.Point);
        FilterResult result = workspace.Get<ParticleFilter>()
            .Run(proposal.Simulator, observer, problem.Observed.Statistics, Size, key, workspace.Cancellation);
        return new(scores, proposal.Point, result.LogLikelihood, result.Hardest);
    };
}
