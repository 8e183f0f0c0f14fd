namespace EpiPS.Simulation;

/// <summary>A share of contacts does not happen from one time until before another.</summary>
public sealed record ContactReduction(double Reduction, double From = 0, double? To = null) : Intervention
{
    /// <summary>Only contacts with someone who has these attribute values are reduced. By default, all are.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Group { get; init; }

    internal override Scope Scope => new(From, To, Group);

    internal override bool IsIdle => Reduction == 0 || From == To;

    private protected override Features OwnFeature =>
        Group is null && Layer is null ? Features.ContactReduction : Features.GroupReduction;

    internal override Intervention StartingAt(double time) =>
        this with { From = Math.Max(From, Math.Min(time, double.MaxValue)), To = double.IsFinite(time) ? To : null };

    internal override bool IsOnAt(double time) => time >= From && !(time >= To);

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        Chance(nameof(Reduction), Reduction, value => this with { Reduction = value }),
        .. Amount(nameof(From), From, value => this with { From = value }),
        .. Amount(nameof(To), To, value => this with { To = value }),
    ];
}
