namespace EpiPS.Simulation.Engines;

/// <summary>Stops a share of contacts, for a time and perhaps only those of a group or in some layers.</summary>
internal sealed class ContactReductions : Process
{
    public override bool BlocksContacts => true;

    public override double Remaining(int source, int target, int layer, double time)
    {
        double share = 1;
        foreach ((ContactReduction measure, bool[]? members, bool[]? layers) in Outbreak.Plan.Reductions)
        {
            share *= layers?[layer] != false && Covers(measure, members, source, target, time) ? 1 - measure.Reduction : 1;
        }

        return share;
    }

    public override bool CutsOff(int source, int target, int layer, double time)
    {
        bool isCutOff = false;
        foreach ((ContactReduction measure, bool[]? members, bool[]? layers) in Outbreak.Plan.Reductions)
        {
            isCutOff |= measure is { Reduction: 1, To: null } && layers?[layer] != false
                && Covers(measure, members, source, target, time);
        }

        return isCutOff;
    }

    private static bool Covers(ContactReduction measure, bool[]? members, int source, int target, double time) =>
        measure.IsOnAt(time) && (members is null || members[source] || members[target]);
}
