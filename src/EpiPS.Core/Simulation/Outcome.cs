namespace EpiPS.Simulation;

/// <summary>The summary of one run, as engines give it.</summary>
internal readonly record struct Outcome
{
    public required double StartTime { get; init; }

    /// <summary>When the last infection ended or, if some never did, when the run stopped.</summary>
    public required double EndTime { get; init; }

    /// <summary>
    /// When anyone last changed compartment, which can be long after EndTime: a death follows a stay in hospital.
    /// </summary>
    public double LastChange { get; init; }

    public double LastTime => Math.Max(EndTime, LastChange);

    /// <summary>The people ever infected.</summary>
    public required int FinalSize { get; init; }

    public required long Infections { get; init; }

    public required int PeakPrevalence { get; init; }

    public required double PeakTime { get; init; }

    /// <summary>The last number of people in each compartment.</summary>
    public required int[] Counts { get; init; }

    public int Doses { get; init; }

    public int Isolations { get; init; }

    public long Tests { get; init; }

    /// <summary>Summed over people.</summary>
    public double QuarantineTime { get; init; }

    /// <summary>Of contact reductions that have a trigger, summed over the units that close.</summary>
    public double TriggeredClosureTime { get; init; }

    public long Births { get; init; }

    /// <summary>Of all causes.</summary>
    public long Deaths { get; init; }

    public long DiseaseDeaths { get; init; }

    public int Traced { get; init; }

    public int ObservedEdges { get; init; }

    public int Edges { get; init; }
}
