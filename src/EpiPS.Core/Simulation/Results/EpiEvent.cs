namespace EpiPS.Simulation;

/// <summary>One thing that happened to one person.</summary>
public sealed class EpiEvent
{
    internal EpiEvent(int run, Simulator simulator, Change change)
    {
        Transition transition = simulator.Disease.Transitions[change.Transition];
        Run = run;
        Time = change.Time;
        Date = simulator.Model.Axis.DateAt(change.Time);
        Event = transition.Name;
        Node = simulator.IdOf(change.Node);
        Source = change.Source < 0 ? null : simulator.IdOf(change.Source);
        if (transition.By >= 0 && simulator.Model.Graph is { IsLayered: true } graph)
        {
            Layer = graph.Layers[change.Layer].Name;
        }

        if (transition.From != transition.To)
        {
            From = simulator.Disease.Compartments[transition.From].Name;
            To = simulator.Disease.Compartments[transition.To].Name;
        }
    }

    public int Run { get; }

    public double Time { get; }

    /// <summary>The time as a date, where the graph came with dates.</summary>
    public DateTime? Date { get; }

    public string Node { get; }

    public string Event { get; }

    /// <summary>The infector, or the detected case that led to a tracing or a dose.</summary>
    public string? Source { get; }

    /// <summary>Where the contact was, on a graph with layers.</summary>
    public string? Layer { get; }

    /// <summary>The compartment that the person left.</summary>
    public string? From { get; }

    public string? To { get; }
}
