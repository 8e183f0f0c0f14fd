using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Simulation;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>A person enters a state. Source is the infector, or −1.</summary>
internal readonly record struct Move(double Time, int Node, int State, int Source);

/// <summary>
/// One run as changes of state on a graph that can be drawn: the model's own, or else that of the first people infected.
/// </summary>
internal sealed class Playback
{
    /// <param name="isSmall">Whether the model's graph can be shown whole.</param>
    /// <param name="mostCases">How many of the infected to show otherwise.</param>
    public Playback(SimulationRun run, Func<ContactGraph, bool> isSmall, int mostCases, CancellationToken cancellation)
    {
        (Simulator simulator, List<Change> changes) = run.Replay(new Workspace { Cancellation = cancellation });
        Disease disease = simulator.Disease;
        Change[] ordered =
        [
            .. changes.Where(change => disease.Transitions[change.Transition] is var move && move.From != move.To)
                .OrderBy(change => change.Time),
        ];
        Func<int, int> placeOf = node => node;

        // The growth model's graph is only its population: the contacts are made as the run goes.
        if (run.Model is { Graph: { IsLayered: false } whole } and not GrowthModel
            && !disease.IsOpen && !run.Model.HasChangingPartners() && isSmall(whole))
        {
            Graph = whole;
        }
        else
        {
            Change[] cases = [.. ordered.Where(change => disease.Infects[change.Transition])
                .DistinctBy(change => change.Node).Take(mostCases)];
            Dictionary<int, int> places = cases.Select((change, place) => (change.Node, place)).ToDictionary();
            placeOf = node => places.GetValueOrDefault(node, -1);
            var edges = new EdgeList();
            Array.ForEach(
                [.. cases.Where(change => placeOf(change.Source) >= 0)],
                change => edges.Add(placeOf(change.Node), placeOf(change.Source)));
            Graph = new(edges.Build(cases.Length), new([.. cases.Select(change => simulator.IdOf(change.Node))]));
            Scope =
                $"The "
                    + $"{(cases.Length < run.FinalSize ? $"first {Figures.Of(cases.Length)} of " : "")}{Figures.People(run.FinalSize)} infected, each joined to their infector.";
        }

        States = [.. disease.Compartments.Select(compartment => compartment.IsShown ? compartment.Name : "Died")];
        Colors = Palette.ForStates(States);

        // Most people are susceptible, and a pale colour lets the others stand out.
        Colors[0] = Colors[0] == Palette.Blue && !Colors.Contains(Palette.Sky) ? Palette.Sky : Colors[0];
        Moves =
        [
            .. ordered
                .Where(change => placeOf(change.Node) >= 0)
                .Select(change => new Move(
                    change.Time, placeOf(change.Node), disease.Transitions[change.Transition].To,
                    disease.Infects[change.Transition] ? placeOf(change.Source) : -1)),
        ];
    }

    public ContactGraph Graph { get; }

    /// <summary>Who is shown, if not everyone.</summary>
    public string? Scope { get; }

    /// <summary>Everyone begins in the first.</summary>
    public string[] States { get; }

    public OxyColor[] Colors { get; }

    /// <summary>In order of time.</summary>
    public Move[] Moves { get; }

    public Coloring ColoringAt(double time)
    {
        var states = new double[Graph.NodeCount];
        foreach (Move move in Moves.TakeWhile(move => move.Time <= time))
        {
            states[move.Node] = move.State;
        }

        Key[] keys = [.. States.Select(
            (name, state) => new Key($"{name} ({Figures.Of(states.Count(other => other == state))})", Colors[state], Mark.Dot))];
        return new(node => Colors[(int)states[node]], new(keys)) { Column = new("State", ColumnKind.Text, states, States) };
    }
}
