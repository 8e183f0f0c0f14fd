using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Holme's straightforward algorithm: go through all contacts in time order, and toss a coin at each that can transmit.
/// </summary>
internal sealed class ContactByContactSimulator : NetworkSimulator
{
    public const Features Supports = MarkovSimulator.Supports | Features.GeneralPeriods;

    private readonly NodeFactors _factors;
    private readonly Contact[] _contacts;
    private readonly double[] _probabilities;

    public ContactByContactSimulator(PreparedModel prepared)
        : base(prepared)
    {
        _factors = prepared.Factors;
        _contacts = Timeline.Of(Model.RequiredGraph).Contacts;
        _probabilities = [.. Disease.Transitions.Select(transition => _factors.BoundProbability(transition.Strength))];
    }

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        Census census = workspace.Get<Census>();
        OutbreakStart.Drawn start = Start.Draw(key, workspace);
        census.Begin(Disease, People, start, changes);
        RandomStream random = key[RunStreams.Whole].Stream();
        PriorityQueue<(Change Exit, int Stay), double> exits = new();
        var entered = new double[People];
        foreach (int node in Clocks.Starters(Disease.Waits[0].Length > 0, census, People))
        {
            Enter(node, start.Time);
        }

        foreach (Contact contact in _contacts)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            if (contact.Start > Start.MaxTime)
            {
                break;
            }

            ExitBefore(contact.Start);
            Meet(contact.Source, contact.Target, contact.Start);
            Meet(contact.Target, contact.Source, contact.Start);
        }

        ExitBefore(Math.BitIncrement(Start.MaxTime));
        return census.Finish(Start.MaxTime);

        void Enter(int node, double time)
        {
            entered[node] = time;
            (int exit, double wait) = Clocks.Draw(Disease, census[node], ref random);
            exits.Enqueue((new(time + wait, node, exit), census.Stay(node)), time + wait);
        }

        void ExitBefore(double limit)
        {
            while (exits.TryPeek(out (Change Exit, int Stay) next, out double time) && time < limit)
            {
                workspace.Cancellation.ThrowIfCancellationRequested();
                if (census.Stay(exits.Dequeue().Exit.Node) == next.Stay)
                {
                    census.Apply(next.Exit);
                    Enter(next.Exit.Node, time);
                }
            }
        }

        void Meet(int source, int target, double time)
        {
            foreach (int transition in Disease.Spreads[census[source]])
            {
                if (entered[source] < time && census[target] == Disease.Transitions[transition].From
                    && random.NextDouble() < _probabilities[transition] * _factors.SuccessChance(source, target))
                {
                    census.Apply(new(time, target, transition, source));
                    Enter(target, time);
                }
            }
        }
    }
}
