using System.Runtime.InteropServices;
using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// The discrete-time approximation. Within a step everyone keeps their compartment, each possible transition happens with the
/// chance 1 − exp(−rate·Δt), and all take effect at the step's end. On contacts with a duration, a pair that is in contact at any
/// moment of a step counts as in contact throughout: the snapshots that Ahmad and Xu compare against.
/// </summary>
internal sealed class TimeStepSimulator : MarkovSimulator
{
    /// <summary>With this many steps to the next event, a run takes minutes and is no better than an exact one.</summary>
    private const double MostStepsPerEvent = 1e7;

    private readonly double _step;
    private readonly double[] _exitChances;
    private readonly Contact[]? _contacts;

    public TimeStepSimulator(PreparedModel prepared)
        : base(prepared)
    {
        _step = Require.Positive(prepared.Model.TimeStep!.Value, nameof(prepared.Model.TimeStep));
        _exitChances = [.. ExitRates.Select(rate => 1 - Math.Exp(-rate * _step))];
        _contacts = Model.RequiredGraph.Contacts is null ? null : Timeline.Of(Model.RequiredGraph).Contacts;
        RequireFewSteps();
    }

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        Census census = workspace.Get<Census>();
        OutbreakStart.Drawn start = Start.Draw(key, workspace);
        census.Begin(Disease, People, start, changes);
        RandomStream random = key[RunStreams.Whole].Stream();
        var groups = new NodeGroups(People);
        List<int> active = groups[1];
        void Place(int node) =>
            groups.Move(node, ExitRates[census[node]] > 0 || Disease.Spreads[census[node]].Length > 0 ? 1 : 0);
        Array.ForEach(Clocks.Starters(Disease.Waits[0].Length > 0, census, People), Place);

        List<Change> due = [];
        List<Contact> open = [];
        int unopened = 0;
        bool canChange = true;
        for (
            long steps = 1;
            active.Count > 0 && canChange && start.Time + steps * _step is var end
                && end <= Start.MaxTime + Tolerances.Rounding * _step;
            steps++)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            double time = Math.Min(end, Start.MaxTime);
            due.Clear();
            if (_contacts is null)
            {
                foreach (int source in active)
                {
                    for (int slot = Network.Offsets[source]; slot < Network.Offsets[source + 1]; slot++)
                    {
                        Expose(census, source, Network.Neighbors[slot], slot, time, due, ref random);
                    }
                }
            }
            else
            {
                TakeSnapshot(open, ref unopened, start.Time + (steps - 1) * _step, end);
                foreach (Contact contact in open)
                {
                    Expose(census, contact.Source, contact.Target, -1, time, due, ref random);
                    Expose(census, contact.Target, contact.Source, -1, time, due, ref random);
                }
            }

            canChange = _contacts is null || unopened < _contacts.Length || open.Count > 0;
            foreach (int node in active)
            {
                int compartment = census[node];
                canChange |= _exitChances[compartment] > 0;
                if (random.NextDouble() < _exitChances[compartment])
                {
                    due.Add(new(time, node, Pick(Disease.Waits[compartment], random.NextDouble() * ExitRates[compartment])));
                }
            }

            // A person changes at most once in a step; which of several causes counts is left to chance.
            random.Shuffle(CollectionsMarshal.AsSpan(due));
            foreach (Change change in due)
            {
                if (census[change.Node] == Disease.Transitions[change.Transition].From)
                {
                    census.Apply(change);
                    Place(change.Node);
                    canChange = true;
                }
            }
        }

        return census.Finish(Start.MaxTime);
    }

    /// <summary>Goes by the fastest transition, so that a prior whose rates come near 0 is not cut short.</summary>
    private void RequireFewSteps()
    {
        double horizon = Math.Min(Start.MaxTime - (Model.StartTime ?? 0), 1 / Rates[..Disease.Seeding].Max());
        if (horizon / _step > MostStepsPerEvent && double.IsFinite(horizon))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"A TimeStep of {_step} would take about {horizon / _step:G2} steps from one event to the next. "
                + $"Give a larger one, or leave out -Method and -TimeStep for an exact run.",
                EpiErrorKind.LimitExceeded);
        }
    }

    /// <summary>Leaves in the list each pair that is in contact during the step, once.</summary>
    private void TakeSnapshot(List<Contact> open, ref int unopened, double from, double to)
    {
        for (int i = open.Count - 1; i >= 0; i--)
        {
            if (open[i].End <= from)
            {
                open.RemoveAt(i);
            }
        }

        for (; unopened < _contacts!.Length && _contacts[unopened].Start < to; unopened++)
        {
            Contact contact = _contacts[unopened];
            if (contact.End > from)
            {
                open.RemoveAll(other => other.Source == contact.Source && other.Target == contact.Target);
                open.Add(contact);
            }
        }
    }

    private void Expose(Census census, int source, int target, int slot, double time, List<Change> due, ref RandomStream random)
    {
        foreach (int transition in Disease.Spreads[census[source]])
        {
            if (census[target] == Disease.Transitions[transition].From
                && random.NextExponential() < Rates[transition] * SuccessChance(source, target, slot) * _step)
            {
                due.Add(new(time, target, transition, source));
            }
        }
    }
}
