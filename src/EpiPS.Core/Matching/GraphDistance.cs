using EpiPS.Execution;
using EpiPS.Graphs;

namespace EpiPS.Matching;

// A MatchProblem states the objective, and scores any matching exactly. AutoMatcher, FastMatcher, QcvMatcher and ExactMatcher
// each search for a good one. The other files are their parts.

/// <summary>Two matched people. One side is null for a person of the larger graph who has no match.</summary>
public sealed record NodeMatch(string? Reference, string? Difference);

/// <summary>
/// How far apart two graphs are (Dhanjal and Clémençon, §3.3). Whatever the algorithm, the values are exactly those of the
/// matching returned, and so an upper bound on the minimum.
/// </summary>
public sealed class GraphDistance
{
    private readonly Match _match;
    private readonly MatchScore _score;

    private GraphDistance(Match match, double? time)
    {
        _match = match;
        _score = match.Score;
        LowerBound = match.LowerBound;
        Time = time;
        Snapshots = [];
    }

    private GraphDistance(GraphDistance[] snapshots, double[] weights)
    {
        double Mean(Func<GraphDistance, double> value) =>
            snapshots.Zip(weights, (snapshot, weight) => weight * value(snapshot)).Sum();
        _match = snapshots[^1]._match;
        Snapshots = snapshots;
        _score = new(
            Mean(one => one.Distance),
            Mean(one => one.Objective),
            Mean(one => one.StructureTerm),
            Mean(one => one.LabelTerm),
            Mean(one => one._score.SizeTerm),
            Mean(one => one.AlignedShare));
        LowerBound = Mean(one => one.LowerBound);
    }

    /// <summary>φ + ν·n/‖C‖: never negative, and 0 for equal graphs.</summary>
    public double Distance => _score.Distance;

    /// <summary>No matching has a lower Distance. Where the two are equal, this matching is the best.</summary>
    public double LowerBound { get; }

    /// <summary>
    /// The share of the Distance that comes from the larger graph's people who have no match: from the padding, their edges and
    /// their labels.
    /// </summary>
    public double SizeShare => Distance > 0 ? Math.Clamp(_score.SizeTerm / Distance, 0, 1) : 0;

    /// <summary>The edges that the matching aligns, as a share of those of the graph that has fewer.</summary>
    public double AlignedShare => _score.AlignedShare;

    /// <summary>The paper's φ or, over several times, Φ. It can be negative.</summary>
    public double Objective => _score.Objective;

    /// <summary>‖A − PA′Pᵀ‖² / (‖A‖² + ‖A′‖²).</summary>
    public double StructureTerm => _score.StructureTerm;

    /// <summary>⟨C, P⟩ / ‖C‖.</summary>
    public double LabelTerm => _score.LabelTerm;

    /// <summary>The time of a snapshot.</summary>
    public double? Time { get; }

    /// <summary>Who is matched with whom; over several times, at the last.</summary>
    public IReadOnlyList<NodeMatch> Matching => _match.Pairs;

    /// <summary>The comparison at each time, where times were given.</summary>
    public IReadOnlyList<GraphDistance> Snapshots { get; }

    internal (ContactGraph Reference, ContactGraph Difference) Graphs => _match.Graphs;

    /// <summary>Edge weights and contact times play no part.</summary>
    public static GraphDistance Measure(
        ContactGraph reference, ContactGraph difference, MatchingOptions? options = null, WorkOptions? work = null)
    {
        (options ??= new()).Validate();
        var workers = new Workers(work);
        if (options.Time is not { } times)
        {
            return new(new MatchProblem(reference, difference, options, workers.Cancellation).Solve(options.Algorithm), null);
        }

        ContactGraph first = ObservedGraph.InDetectionOrder(reference, "ReferenceGraph");
        ContactGraph second = ObservedGraph.InDetectionOrder(difference, "DifferenceGraph");

        // Times between which nobody was detected share one match.
        int People(double time) => ObservedGraph.CountAt(first, time) + ObservedGraph.CountAt(second, time);
        double[] distinct = [.. times.Reverse().DistinctBy(People)];
        MatchProblem Pose(Workspace workspace, long index) =>
            new(
                ObservedGraph.At(first, distinct[index]), ObservedGraph.At(second, distinct[index]), options,
                workspace.Cancellation);

        // Incremental's searches wait for each other, so threads only prepare its problems.
        Match? later = null;
        IEnumerable<Match> found = options.Algorithm == MatchingAlgorithm.Incremental
            ? workers.Map(distinct.Length, Pose).Select(problem => later = problem.Solve(options.Algorithm, later))
            : workers.Map(distinct.Length, (workspace, index) => Pose(workspace, index).Solve(options.Algorithm));
        Dictionary<int, Match> matches = distinct.Select(People).Zip(found).ToDictionary();
        return new([.. times.Select(time => new GraphDistance(matches[People(time)], time))], options.Weights(times.Count));
    }
}
