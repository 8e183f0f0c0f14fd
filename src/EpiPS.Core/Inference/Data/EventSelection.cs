using EpiPS.Simulation;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>Which of a model's events a series counts.</summary>
/// <param name="Effects">What each transition adds to the running total.</param>
/// <param name="Start">The total before anything happens: everyone, for the prevalence of the first compartment.</param>
/// <param name="Members">Who is counted; null for all.</param>
internal sealed record EventSelection(int[] Effects, int Start, bool[]? Members)
{
    /// <summary>Who is in the series' group; null if it has none.</summary>
    public static bool[]? MembersOf(Series series, EpidemicModel model) => series.Group is null
        ? null
        : (model.Graph ?? throw new EpiException(
            "MissingGraph",
            $"-Group needs people with attributes. Simulate on a graph, or give each group compartments of its own."))
            .Matches(series.Group, nameof(series.Group));

    public static EventSelection Of(Series series, Simulator simulator, bool[]? members)
    {
        Disease disease = simulator.Disease;
        if (series.Transition is { } name)
        {
            return new(OfTransition(name, disease), 0, members);
        }

        bool[] counted = series.Compartment is { } compartment
            ? Named(compartment, disease)
            : Array.ConvertAll(disease.Compartments, one => series.IsPrevalence ? one.Role == Role.Infectious : one.IsInfected);
        int[] effects = Array.ConvertAll(disease.Transitions, move => (counted[move.To] ? 1 : 0) - (counted[move.From] ? 1 : 0));
        if (series.IsPrevalence)
        {
            return new(effects, counted[0] ? members?.Count(isMember => isMember) ?? simulator.People : 0, members);
        }

        // Those who begin immune were not seen to become so.
        effects[disease.Immunity] = 0;
        return new(Array.ConvertAll(effects, effect => Math.Max(0, effect)), 0, members);
    }

    /// <summary>For each compartment, whether it has this name.</summary>
    public static bool[] Named(string name, Disease disease)
    {
        bool[] isNamed = Array.ConvertAll(disease.Compartments, one =>
            one.IsShown && one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (!isNamed.Contains(true))
        {
            throw new EpiException(
                "UnknownCompartment",
                $"The model has no compartment '{name}'. It has: {Require.List(disease.Shown.Select(one => one.Name))}.",
                EpiErrorKind.NotFound);
        }

        return isNamed;
    }

    public int EffectOf(in Change change) => Members?.AtSiteOf(change.Node) == false ? 0 : Effects[change.Transition];

    private static int[] OfTransition(string name, Disease disease)
    {
        string Arrow(Transition move) => $"{disease.Compartments[move.From].Name} -> {disease.Compartments[move.To].Name}";
        bool Matches(string text) => text.Replace(" ", "", StringComparison.Ordinal)
            .Equals(name.Replace(" ", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase);
        int[] effects =
        [
            .. disease.Transitions.Select((move, index) =>
                (index < disease.Seeding || index >= disease.Birth) && (Matches(move.Name) || Matches(Arrow(move))) ? 1 : 0),
        ];
        if (!effects.Contains(1))
        {
            throw new EpiException(
                "UnknownTransition",
                $"The model has no transition '{name}'. It has: "
                    + $"{Require.List(disease.Transitions[..disease.Seeding].Select(Arrow).Distinct())}.",
                EpiErrorKind.NotFound);
        }

        return effects;
    }
}
