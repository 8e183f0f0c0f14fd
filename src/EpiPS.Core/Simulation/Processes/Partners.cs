namespace EpiPS.Simulation.Engines;

/// <summary>Holds a run's changing networks, and tells them who comes and goes.</summary>
internal sealed class Partners : Process
{
    /// <summary>For each layer; null where contacts stay.</summary>
    public PartnerNetwork?[] Networks { get; private set; } = [];

    public override void Begin(Process? earlier)
    {
        var simulator = (EventDrivenSimulator)Outbreak.Simulator;
        PartnerNetwork? Network(CouplingRule? rule, int layer)
        {
            PartnerNetwork? past = ((Partners?)earlier)?.Networks[layer];

            return rule is not null ? new Coupling(Outbreak, layer, rule, (Coupling?)past)
                : simulator.Model.HasChangingPartners(layer) ? new PartnerSwaps(Outbreak, layer, (PartnerSwaps?)past)
                : null;
        }

        Networks = [.. simulator.Couplings.Select(Network)];
    }

    /// <summary>Brings the networks up to date, so that forks on several threads need only read them.</summary>
    public void AdvanceTo(double time) => Array.ForEach(Networks, network => network?.AdvanceTo(time));

    public override void OnBirth(int node, double time) =>
        Array.ForEach(Networks, network => (network as Coupling)?.Add(node, time));

    public override void OnDeath(int node, double time) =>
        Array.ForEach(Networks, network => (network as Coupling)?.Remove(node, time));
}
