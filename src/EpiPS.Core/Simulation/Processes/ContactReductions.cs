namespace EpiPS.Simulation.Engines;

/// <summary>Stops a share of contacts, for a time and perhaps only those of a group or in some layers.</summary>
internal sealed class ContactReductions : Process
{
    public override bool BlocksContacts => true;

    public override double Remaining(int source, int target, int layer, double time)
    {
        double share = 1;
        foreach (int measure in Outbreak.Plan.Reductions)
        {
            share *= Covers(measure, source, target, layer, time) ? 1 - Reduction(measure).Reduction : 1;
        }

        return share;
    }

    public override bool CutsOff(int source, int target, int layer, double time)
    {
        bool isCutOff = false;
        foreach (int measure in Outbreak.Plan.Reductions)
        {
            isCutOff |= Reduction(measure) is { Reduction: 1, To: null, TriggerWindow: null, TriggerDuration: null }
                && Covers(measure, source, target, layer, time);
        }

        return isCutOff;
    }

    private ContactReduction Reduction(int measure) => (ContactReduction)Outbreak.Plan.Measures[measure];

    private bool Covers(int measure, int source, int target, int layer, double time) =>
        Outbreak.Plan.Planned[measure].Layers?[layer] != false
        && (Outbreak.Acts(measure, source, time) || Outbreak.Acts(measure, target, time));
}
