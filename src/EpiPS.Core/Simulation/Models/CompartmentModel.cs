using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A disease with the user's own compartments, written as transitions such as "S -> E by I at beta".</summary>
public sealed record CompartmentModel : NetworkModel
{
    private const int MostCompartments = 200;

    /// <summary>Columns that results already have. The first five are allowed for the compartment that plays that part.</summary>
    private static readonly string[] s_reserved =
    [
        .. Compartment.CountedRoles,
        "Run",
        "Runs",
        "Seed",
        "Time",
        "Date",
        "Incidence",
        "Duration",
        "FinalSize",
        "Infections",
        "Doses",
        "Isolations",
        "Scenario",
        "Weight",
        "Distance",
        "StartTime",
        "MaxTime",
        "InitialInfected",
        "InitialImmune",
    ];

    /// <summary>
    /// The transitions, in the forms that <see cref="TransitionRule"/> reads. Everyone begins where the first one does.
    /// </summary>
    public IReadOnlyList<string> Transition { get; init; } = [];

    /// <summary>The value of each name in the transitions: a constant, or a law for a duration.</summary>
    public IReadOnlyDictionary<string, Distribution> Parameter { get; init; } = new Dictionary<string, Distribution>();

    /// <summary>Where the first cases start; by default, the first compartment that infects others.</summary>
    public string? InitialCompartment { get; init; }

    /// <summary>
    /// What some compartments mean, where the transitions do not tell: Susceptible, Exposed (infected, but not infectious),
    /// Infectious, Removed or Dead. A move from an uninfected role to an infected one counts as an infection.
    /// </summary>
    [SinceFormat(2)]
    public IReadOnlyDictionary<string, string>? Role { get; init; }

    /// <summary>The number of people, where there is no graph.</summary>
    [SinceFormat(2)]
    public int? NodeCount { get; init; }

    /// <summary>In place of a graph: each run pairs half-edges with this distribution of degrees as the epidemic goes.</summary>
    [SinceFormat(2)]
    public Distribution? DegreeDistribution { get; init; }

    /// <summary>In place of a graph: everyone is in contact with everyone.</summary>
    [SinceFormat(2)]
    public bool WellMixed { get; init; }

    /// <summary>The role of every compartment, stated or inferred.</summary>
    public IReadOnlyDictionary<string, string> Roles =>
        CompileDisease().Shown.ToDictionary(
            compartment => compartment.Name, compartment => $"{compartment.Role}", StringComparer.OrdinalIgnoreCase);

    internal override Mixing Mixing => new(NodeCount, DegreeDistribution, WellMixed);

    internal override bool IsOpen =>
        base.IsOpen || Role?.Values.Contains(nameof(Simulation.Role.Dead), StringComparer.OrdinalIgnoreCase) == true;

    internal override NetworkModel On(ContactGraph graph) => this with { Graph = graph, NodeCount = null };

    internal override double? StrengthIn(int layer, Transition transition)
    {
        bool acts = transition.Layer is null || RequiredGraph.FindLayer(transition.Layer) == layer;
        return acts ? transition.Strength * (LayerRate is null ? 1 : RateOf(layer)) : null;
    }

    internal override NetworkModel? WithOwn(string name, Distribution value) =>
        Parameter.Keys.FirstOrDefault(own => own.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } key
            ? this with { Parameter = new Dictionary<string, Distribution>(Parameter) { [key] = value } }
            : null;

    /// <summary>Also the other's parameters and roles, as far as this model's transitions use them.</summary>
    internal override NetworkModel Inherit(NetworkModel other)
    {
        var earlier = (CompartmentModel)other;
        TransitionRule[] rules = [.. Transition.Select(TransitionRule.Parse)];
        Dictionary<string, string> roles = Merge(Role, earlier.Role, rules.SelectMany(rule => (string[])[rule.From, rule.To]));
        return (CompartmentModel)base.Inherit(earlier) with
        {
            Parameter = Merge(Parameter, earlier.Parameter, rules.SelectMany(rule => rule.Names)),
            Role = roles.Count > 0 ? roles : null,
        };
    }

    internal override Disease CompileDisease()
    {
        TransitionRule[] rules = [.. Transition.Select(TransitionRule.Parse)];
        List<string> names =
        [
            .. rules.SelectMany(rule => (string[])[rule.From, rule.To]).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        int IndexOf(string name)
        {
            if (names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index)
            {
                return index;
            }

            throw new EpiException(
                TransitionRule.Invalid,
                $"No transition enters or leaves '{name}'. The compartments are: {Require.List(names)}.");
        }

        CheckRules(rules, names.Count);
        List<Transition> transitions = [.. rules.Select(rule => rule.Compile(IndexOf, Parameter))];
        Simulation.Role[] roles = CompartmentRoles.Infer(names.Count, transitions);
        foreach ((string name, string role) in Role ?? new Dictionary<string, string>())
        {
            roles[IndexOf(name)] = CompartmentRoles.Parse(name, role);
        }

        List<Compartment> compartments = [.. names.Zip(roles, (name, role) => new Compartment(name, role))];
        int seeded = InitialCompartment is null
            ? transitions.First(transition => transition.By >= 0).By
            : IndexOf(InitialCompartment);
        CheckCompartments(compartments, transitions, seeded);
        NetworkRules.CheckEveryLayerHasRate(this, transitions);

        // Also for a count of 0, so that all the runs of a sweep or a forecast have the same columns.
        if (HasImmune || InitialImmune is not null)
        {
            compartments.Add(new("InitiallyImmune", Simulation.Role.Removed));
        }

        return new(compartments, transitions, seeded, compartments.Count - 1, this);
    }

    private protected override IEnumerable<ModelParameter> OwnParameters() =>
        Parameter
            .OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .SelectMany(pair =>
                ModelParameter.Of(pair.Key, pair.Value, law =>
                    this with
                    {
                        Parameter = new Dictionary<string, Distribution>(Parameter) { [pair.Key] = law },
                    }))
            .Concat(ModelParameter.Of(nameof(DegreeDistribution), DegreeDistribution, law =>
                this with { DegreeDistribution = law }))
            .Concat(base.OwnParameters());

    private void CheckRules(TransitionRule[] rules, int compartmentCount)
    {
        if (rules.All(rule => rule.By is null) || compartmentCount > MostCompartments)
        {
            throw new EpiException(
                TransitionRule.Invalid,
                $"-Transition needs a contact transition, such as 'S -> I by I at beta', "
                    + $"and at most {MostCompartments} compartments.");
        }

        if (Parameter.Keys.Except(rules.SelectMany(rule => rule.Names), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is
            { } unused)
        {
            throw new EpiException(
                Require.Idle, $"No transition uses the parameter '{unused}'. Check its spelling, or leave it out.");
        }

        foreach (TransitionRule rule in rules.Where(rule => rule.By is not null))
        {
            ContactLayer?[] layers = rule.Layer is null ? Graph?.ModelLayers
                ?? new ContactLayer?[1] : [NetworkRules.Find(this, rule.Layer, $"'{rule.Text}'")];
            foreach (ContactLayer? layer in layers)
            {
                CheckUnit(rule, layer?.Edges?.Kind ?? GraphKind.Static);
            }
        }

        (string Name, object? Value)[] own =
        [
            (nameof(Dispersion), Dispersion), (nameof(ImportRate), ImportRate), (nameof(BirthRate), BirthRate),
            (nameof(DeathRate), DeathRate), (nameof(DiseaseDeathRate), DiseaseDeathRate),
            (nameof(PartnerChangeRate), PartnerChangeRate),
        ];
        foreach ((string name, _) in own.Where(one =>
            one.Value is not null && Parameter.Keys.Contains(one.Name, StringComparer.OrdinalIgnoreCase)))
        {
            throw new EpiException(
                TransitionRule.Invalid, $"-{name} is set, and a parameter has that name too. Rename the parameter.");
        }
    }

    private static void CheckUnit(TransitionRule rule, GraphKind kind)
    {
        SirModelRules.CheckUnit(kind, rule.IsProbability, $"'at RATE' in '{rule.Text}'", $"'with PROBABILITY' in '{rule.Text}'");
        if (rule.IsProbability && kind == GraphKind.Static)
        {
            throw new EpiException(
                TransitionRule.Invalid,
                $"A static graph has no single contacts to give a probability to. Write 'at RATE' in '{rule.Text}'.");
        }
    }

    private void CheckCompartments(List<Compartment> compartments, List<Transition> transitions, int seeded)
    {
        if (compartments[0].IsInfected || !compartments[seeded].IsInfected)
        {
            throw new EpiException(
                TransitionRule.Invalid,
                $"Everyone begins in '{compartments[0].Name}', which must be uninfected, and the first cases in "
                    + $"'{compartments[seeded].Name}', which must be infected. "
                    + $"List the infection first, and check -InitialCompartment.");
        }

        if (transitions.Find(transition => compartments[transition.From].Role == Simulation.Role.Dead) is { } revival)
        {
            throw new EpiException(
                TransitionRule.Invalid, $"'{revival.Name}' leaves a compartment whose role is Dead. Remove it.");
        }

        // A compartment may have its role's name if it is the only one in that role, apart from any that a contact can empty.
        bool IsRival(Compartment other) => other.Role == Simulation.Role.Susceptible
            || other.Role == Simulation.Role.Infectious
            || !transitions.Any(transition => transition.By >= 0 && compartments[transition.From] == other);
        bool PlaysItsPart(Compartment compartment) =>
            compartment.Name.Equals($"{compartment.Role}", StringComparison.OrdinalIgnoreCase)
            && !compartments.Any(other => other != compartment && other.Role == compartment.Role && IsRival(other));
        IEnumerable<string> taken = compartments
            .Where(compartment => !PlaysItsPart(compartment))
            .Select(compartment => compartment.Name);
        if (taken
                .Concat(Parameter.Keys)
                .Intersect(s_reserved, StringComparer.OrdinalIgnoreCase)
                .Concat(
                    Parameter.Keys.Intersect(
                        compartments.Select(compartment => compartment.Name),
                        StringComparer.OrdinalIgnoreCase))
                .FirstOrDefault() is
            { } clash)
        {
            throw new EpiException(
                TransitionRule.Invalid,
                $"'{clash}' would name two different columns of the results (case is ignored). Choose another name.");
        }
    }
}
