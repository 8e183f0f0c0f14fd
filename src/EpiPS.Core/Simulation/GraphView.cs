using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>How a run is seen as a graph of detected people.</summary>
internal sealed record GraphView(LinkKind Links = LinkKind.Contact)
{
    /// <summary>A run that detects more people than this may stop early, and give no graph.</summary>
    public int MostDetected { get; init; } = int.MaxValue;

    /// <summary>
    /// On a given network: for each compartment, whether entering it is a detection. By default people are detected when they
    /// become infectious if the links are infections, as in a line list of onsets, and otherwise when their infection ends.
    /// </summary>
    public bool[]? Seen { get; init; }

    /// <summary>Whether the detected are those whom the model's own measures find.</summary>
    public bool IsByMeasures { get; init; }

    public bool Detects(Disease disease, int transition)
    {
        if (IsByMeasures)
        {
            return transition == disease.Isolation;
        }

        Transition move = disease.Transitions[transition];
        bool[]? seen = Seen ?? (Links == LinkKind.Infection ? disease.IsInfectious : null);
        return seen is null ? disease.Clears(transition) : seen[move.To] && !seen[move.From] && transition != disease.Immunity;
    }

    /// <summary>Links the two people of each event, if both were detected.</summary>
    /// <param name="placeOf">A person's place among the detected, or −1.</param>
    public static void AddLinks(EdgeList links, IEnumerable<Change> events, Func<int, int> placeOf)
    {
        foreach (Change change in events.Where(change => placeOf(change.Source) >= 0 && placeOf(change.Node) >= 0))
        {
            links.Add(placeOf(change.Source), placeOf(change.Node));
        }
    }

    /// <summary>Each person's first infection, if it had a source.</summary>
    public static Change[] FirstInfections(List<Change> changes, Disease disease) =>
    [
        .. changes.Where(change => disease.Infects[change.Transition]).OrderBy(change => change.Time)
            .DistinctBy(change => change.Node).Where(change => change.Source >= 0),
    ];
}
