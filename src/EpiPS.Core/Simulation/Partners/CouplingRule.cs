namespace EpiPS.Simulation;

/// <summary>A partnership's settings as the rates that bring them about among a model's people. All runs share it.</summary>
internal sealed class CouplingRule
{
    private const int MostGroups = 100;

    private readonly int[]? _groups;

    public CouplingRule(EpiPartnership partnership, EpidemicModel model)
    {
        partnership.Validate();
        Partnership = partnership;
        Shares = PartnerDegrees.Of(partnership);
        Require.Memory(4.0 * model.PopulationSize * MostPartners, () => "These partnerships");

        // With these rates, as many go from k partners to k + 1 as come back, so the shares stay.
        Seeking = [.. Shares.Select((share, degree) =>
            (degree + 1) * Shares.ElementAtOrDefault(degree + 1) / share / partnership.MeanDuration)];
        EndingRate = 1 / partnership.MeanDuration - 2 * (model.DeathRate ?? 0);
        if (EndingRate < 0)
        {
            throw new EpiException(
                Require.Conflict,
                $"At this DeathRate, death ends a partnership after {0.5 / model.DeathRate:G4} on average. "
                    + $"Give a shorter MeanDuration.");
        }

        if (partnership is { MixBy: { } attribute, SameGroupShare: { } wanted })
        {
            double[] values = model.RequiredGraph.Column(attribute, nameof(partnership.MixBy)).Values;
            Dictionary<double, int> places = values.Distinct().Select(KeyValuePair.Create).ToDictionary();
            if (places.Count is < 2 or > MostGroups)
            {
                throw new EpiException(
                    Require.OutOfRange,
                    $"-MixBy {attribute} has {places.Count:N0} values. Name an attribute with 2 to {MostGroups}.");
            }

            _groups = Array.ConvertAll(values, value => places[value]);
            GroupCount = places.Count;
            double byChance = _groups.GroupBy(group => group).Sum(group => Math.Pow((double)group.Count() / values.Length, 2));
            Within = Math.Max(0, (wanted - byChance) / (1 - byChance));
            Across = Math.Max(0, 1 - wanted / byChance);
        }
    }

    public EpiPartnership Partnership { get; }

    /// <summary>Of people with each number of partners.</summary>
    public double[] Shares { get; }

    public int MostPartners => Shares.Length - 1;

    /// <summary>For each number of partners, the rate of gaining one.</summary>
    public double[] Seeking { get; }

    /// <summary>Of a partnership whose two people live.</summary>
    public double EndingRate { get; }

    public int GroupCount { get; } = 1;

    /// <summary>The chance that a partner is sought in one's own group only.</summary>
    public double Within { get; }

    /// <summary>The chance that a partner is sought in the other groups only. Otherwise it is among everyone.</summary>
    public double Across { get; }

    public int GroupOf(int node) => _groups?.AtSiteOf(node) ?? 0;
}
