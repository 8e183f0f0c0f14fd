using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

// What is queued has been drawn, so a fork that copied the queue would share its parent's future. It copies the past and draws
// the queue anew.
internal sealed partial class NetworkOutbreak
{
    public override Outbreak Fork(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        var fork = new NetworkOutbreak(_simulator, key, workspace, canFork: true);
        fork.CopyFrom(this, changes);
        fork.ResumeProcesses(this);
        foreach (int node in Clocks.Starters(_simulator.IsActive[0], Census, Places))
        {
            if (_simulator.IsActive[Census[node]])
            {
                fork.Redraw(node);
            }
        }

        return fork;
    }

    private void CopyFrom(NetworkOutbreak earlier, List<Change>? changes)
    {
        CopyPast(earlier, changes);
        _queue.Begin(Time, _simulator.BucketWidth, asHeap: false);
        _state.Entered.CopyFrom(earlier._state.Entered, _simulator.People);
        if (_simulator.HasDispersion)
        {
            _state.Dispersion.CopyFrom(earlier._state.Dispersion, _simulator.People);
        }

        _state.LastAttempts = new(earlier._state.LastAttempts);
        for (int index = 0; index < _channels.Length; index++)
        {
            _routes[index] = Transmission.MovingRoute.For(this, _channels[index], earlier._routes[index]);
            _schedules[index] = earlier._schedules[index]?.Fork(Key, Time);
        }
    }

    private void Redraw(int node)
    {
        int stay = Census.Stay(node);
        double entered = _state.Entered[node];
        RandomStream random = Key[RunStreams.Stay(node, stay)].Stream();
        (int exit, double until) = Clocks.DrawRest(_simulator.DiseaseOf(node), Census[node], entered, Time, ref random);
        Queue(until, 0, node, target: 0, stay, exit, EventKind.Exit);
        foreach (int channel in _simulator.ChannelsFrom[Census[node]])
        {
            var past = new Transmission.PastStay(node, entered, Time, until, _state.LastAttempts);
            _attempts.Count = 0;
            _routes[channel].Resume(past, RateOf(channel, node), ref random, _attempts);
            QueueAttempts(channel, node, Time, until);
        }
    }
}
