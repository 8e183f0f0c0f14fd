namespace EpiPS.Theory;

/// <summary>The state at one time, as fractions of the people.</summary>
public record OdePoint
{
    public double Time { get; init; }

    public required double Susceptible { get; init; }

    public double Exposed { get; init; }

    public required double Infectious { get; init; }

    public required double Removed { get; init; }

    /// <summary>The infections since the row before; in the first row, the first cases.</summary>
    public double Incidence { get; init; }
}

/// <summary>A row of Volz's equations. Edge counts are per person.</summary>
public record VolzPoint : OdePoint
{
    /// <summary>θ: the chance that an edge has not yet infected its susceptible end.</summary>
    public required double Theta { get; init; }

    /// <summary>p^I: the share of the susceptible's edges that lead to the infectious.</summary>
    public required double InfectiousShare { get; init; }

    /// <summary>p^S: the share that leads to the susceptible.</summary>
    public required double SusceptibleShare { get; init; }

    /// <summary>N^S: the sum of the susceptible's degrees.</summary>
    public required double SusceptibleEdges { get; init; }

    /// <summary>N^SI.</summary>
    public double SusceptibleInfectiousEdges => SusceptibleEdges * InfectiousShare;

    /// <summary>N^SR.</summary>
    public double SusceptibleRemovedEdges => SusceptibleEdges * (1 - InfectiousShare - SusceptibleShare);
}

/// <summary>A row of Tran's measure-valued limit. Entry k of each list is a fraction of all the people.</summary>
public sealed record MeasurePoint : VolzPoint
{
    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    internal MeasurePoint(VolzPoint totals, double[] susceptible, double[] infectious, double[] removed)
        : base(totals)
    {
        SusceptibleByDegree = susceptible;
        InfectiousBySusceptibleNeighbors = infectious;
        RemovedBySusceptibleNeighbors = removed;
    }

    /// <summary>μ^S: the susceptible who have degree k.</summary>
    public IReadOnlyList<double> SusceptibleByDegree { get; }

    /// <summary>μ^SI: the infectious who have k susceptible neighbours.</summary>
    public IReadOnlyList<double> InfectiousBySusceptibleNeighbors { get; }

    /// <summary>μ^SR: the removed who have k susceptible neighbours.</summary>
    public IReadOnlyList<double> RemovedBySusceptibleNeighbors { get; }
}
