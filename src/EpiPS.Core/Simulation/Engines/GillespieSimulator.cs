using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Gillespie's direct method in Ramírez's network form: the susceptible are grouped by how many infectious neighbours they have,
/// so group j fires at β·j·|S_j|. On contacts with a duration it is Ahmad and Xu's Figure 2: a step that would cross the opening
/// or closing of a contact is rejected, and the clock moves to that change.
/// </summary>
internal sealed class GillespieSimulator(PreparedModel prepared) : MarkovSimulator(prepared)
{
    private readonly Switch[] _switches = prepared.Model.RequiredGraph.Derived(ListSwitches);

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        Census census = workspace.Get<Census>();
        OutbreakStart.Drawn start = Start.Draw(key, workspace);
        census.Begin(Disease, People, start, changes);
        new Outbreak(this, census, key[RunStreams.Whole].Stream()).Play(start.Time, workspace.Cancellation);
        return census.Finish(Start.MaxTime);
    }

    private static Switch[] ListSwitches(ContactGraph graph) =>
        graph.Contacts is null
            ? []
            :
            [
                .. Timeline
                    .Of(graph)
                    .Contacts.SelectMany(contact =>
                        (Switch[])
                            [
                                new(contact.Start, contact.Source, contact.Target, true),
                                new(contact.End, contact.Source, contact.Target, false),
                            ])
                    .OrderBy(change => change.Time),
            ];

    private readonly record struct Switch(double Time, int Node, int Other, bool Opens);

    private sealed class Outbreak(GillespieSimulator model, Census census, RandomStream random)
    {
        private readonly Adjacency _network = model.Network;
        private readonly Transition[] _transitions = model.Disease.Transitions;
        private readonly int[] _contactTransitions = [.. model.Disease.Spreads.SelectMany(spreads => spreads)];
        private readonly bool[] _isOpen =
        [
            .. Enumerable.Repeat(model.Model.RequiredGraph.Contacts is null, model.Network.Neighbors.Length),
        ];

        /// <summary>People by compartment + 1.</summary>
        private readonly NodeGroups _members = new(model.People);

        /// <summary>
        /// For each contact transition, those who can take it, by their number of open edges to people who cause it.
        /// </summary>
        private readonly Dictionary<int, NodeGroups> _exposed = [];

        /// <summary>For each transition, how many people or edges can fire it.</summary>
        private readonly long[] _chances = new long[model.Disease.Seeding];
        private RandomStream _random = random;

        public void Play(double time, CancellationToken cancellation)
        {
            Array.ForEach(_contactTransitions, transition => _exposed[transition] = new(model.People));
            for (int node = 0; node < model.People; node++)
            {
                _members.Move(node, census[node] + 1);
            }

            census.Touched.ForEach(node => CountEdges(node, +1, onlyOutward: true));
            for (int next = 0; time <= model.Start.MaxTime;)
            {
                cancellation.ThrowIfCancellationRequested();
                double total = TotalRate();
                double step = total > 0 ? time + _random.NextExponential() / total : double.PositiveInfinity;
                if (next < model._switches.Length && step > model._switches[next].Time)
                {
                    time = Math.Max(time, model._switches[next].Time);
                    Flip(model._switches[next++]);
                }
                else if (double.IsFinite(time = step) && time <= model.Start.MaxTime)
                {
                    Fire(time, _random.NextDouble() * total);
                }
                else
                {
                    return;
                }
            }
        }

        private double TotalRate()
        {
            double total = 0;
            for (int transition = 0; transition < _chances.Length; transition++)
            {
                if (_transitions[transition].Wait is not null)
                {
                    _chances[transition] = census.Counts[_transitions[transition].From];
                }

                total += _chances[transition] * model.Rates[transition];
            }

            return total;
        }

        private void Fire(double time, double point)
        {
            int transition = -1;
            for (int other = 0; other < _chances.Length && point >= 0; other++)
            {
                double rate = _chances[other] * model.Rates[other];
                transition = rate > 0 ? other : transition;
                point = point - rate;
            }

            if (_transitions[transition].By < 0)
            {
                List<int> members = _members[_transitions[transition].From + 1];
                Move(new(time, members[_random.NextIndex(members.Count)], transition));
                return;
            }

            // One uniform edge: a group by its number of edges, a member of it, and one of that member's sources.
            NodeGroups groups = _exposed[transition];
            int edge = _random.NextIndex((int)_chances[transition]);
            int group = 1;
            for (; edge >= group * groups[group].Count; group++)
            {
                edge -= group * groups[group].Count;
            }

            int target = groups[group][edge / group];
            int slot = _network.Offsets[target] - 1;
            for (
                int skip = edge % group;
                skip >= 0;
                skip -= _isOpen[slot] && census[_network.Neighbors[slot]] == _transitions[transition].By ? 1 : 0)
            {
                slot++;
            }

            if (_random.NextDouble() < model.SuccessChance(_network.Neighbors[slot], target, slot))
            {
                Move(new(time, target, transition, _network.Neighbors[slot]));
            }
        }

        private void Move(in Change change)
        {
            CountEdges(change.Node, -1);
            census.Apply(change);
            _members.Move(change.Node, census[change.Node] + 1);
            CountEdges(change.Node, +1);
        }

        private void Flip(Switch change)
        {
            _isOpen[_network.Slot(change.Node, change.Other)] = _isOpen[_network.Slot(change.Other, change.Node)] = change.Opens;
            Count(change.Node, change.Other, change.Opens ? 1 : -1);
            Count(change.Other, change.Node, change.Opens ? 1 : -1);
        }

        private void CountEdges(int node, int sign, bool onlyOutward = false)
        {
            for (int slot = _network.Offsets[node]; slot < _network.Offsets[node + 1]; slot++)
            {
                if (_isOpen[slot])
                {
                    Count(node, _network.Neighbors[slot], sign);
                    Count(_network.Neighbors[slot], node, onlyOutward ? 0 : sign);
                }
            }
        }

        private void Count(int source, int target, int sign)
        {
            foreach (int transition in model.Disease.Spreads[census[source]])
            {
                if (sign != 0 && census[target] == _transitions[transition].From)
                {
                    _exposed[transition].Move(target, _exposed[transition].GroupOf(target) + sign);
                    _chances[transition] += sign;
                }
            }
        }
    }
}
