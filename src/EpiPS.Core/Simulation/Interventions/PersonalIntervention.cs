namespace EpiPS.Simulation;

/// <summary>A measure that finds, tests, isolates or vaccinates people.</summary>
public abstract record PersonalIntervention : Intervention
{
    private protected PersonalIntervention()
    {
    }

    /// <summary>It acts from this time until before <see cref="To"/>. What it has begun then runs out.</summary>
    [SinceFormat(2)]
    public double? From { get; init; }

    [SinceFormat(2)]
    public double? To { get; init; }

    /// <summary>It acts only on those who have these attribute values.</summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Group { get; init; }

    internal override Scope Scope => new(From, To, Group);

    private protected Features ScopeFeature => Features.Scope.If(Scope != default || Layer is not null);

    private protected MeasureNumber[] Dates =>
    [
        .. Amount(nameof(From), From, value => this with { From = value }),
        .. Amount(nameof(To), To, value => this with { To = value }),
    ];

    internal override bool IsOnAt(double time) => time >= Start && !(time < From) && !(time >= To);
}
