using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// An engine that only runs from start to end. For an outbreak that can pause, it hands over to the general one.
/// </summary>
internal abstract class NetworkSimulator(PreparedModel prepared) : Simulator(prepared.Model, prepared.Disease, prepared.Start)
{
    private EventDrivenSimulator? _general;

    public override Outbreak Begin(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        if (!CanPause)
        {
            throw new EpiException(
                MethodChoice.Unsuitable, $"-Method {Method} cannot pause a run, and no exact method is the same. Leave it out.");
        }

        return (_general ??= new(prepared)).Begin(key, workspace, changes);
    }
}
