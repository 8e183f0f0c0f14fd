using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Simulation.Growth;

/// <summary>A rate table resolved against a population.</summary>
internal sealed class TableRates : IGrowthRates
{
    private const string Parameter = nameof(GrowthModel.RateTable);

    // A fit prepares the model anew for every proposal, with the same table.
    private static readonly ConditionalWeakTable<IReadOnlyList<GrowthRateRule>, TableRates> s_resolved = [];

    private readonly ContactGraph _graph;
    private readonly (GrowthRateRule Rule, bool[] Person, bool[] Partner)[] _rules;

    /// <summary>One person for each way of matching the rules.</summary>
    private readonly int[] _kinds;

    private TableRates(ContactGraph graph, IReadOnlyList<GrowthRateRule> rules)
    {
        _graph = graph;
        _rules = [.. rules.Select(rule => (Checked(rule), Matches(rule.Person), Matches(rule.Partner)))];
        NodeColumn sex = graph.Column(NodeColumn.Sex, Parameter);
        _kinds =
        [
            .. Enumerable
                .Range(0, graph.NodeCount)
                .DistinctBy(node =>
                    (
                        sex.Values[node],
                        string.Concat(_rules.Select(rule => (rule.Person[node] ? 2 : 0) + (rule.Partner[node] ? 1 : 0))))),
        ];
    }

    public static TableRates For(GrowthModel model)
    {
        if (!s_resolved.TryGetValue(model.RateTable!, out TableRates? rates) || rates._graph != model.Graph)
        {
            s_resolved.AddOrUpdate(model.RateTable!, rates = new(model.RequiredGraph, model.RateTable!));
        }

        GrowthPopulation people = GrowthPopulation.Of(rates._graph);
        foreach ((int person, int partner) in rates._kinds.SelectMany(_ => rates._kinds, (person, partner) => (person, partner)))
        {
            double baseline = people.AreBothWomen(person, partner) ? 0 : model.InfectionProbability;
            Require.Probability(
                rates.Apply(GrowthRate.InfectionProbability, person, partner, baseline),
                $"With {Parameter}, an InfectionProbability");
            Require.Probability(
                rates.Apply(GrowthRate.ContactProbability, person, partner, 1), $"With {Parameter}, a ContactProbability");
        }

        return rates;
    }

    public double ContactRate(ContactNode person, double baseline) =>
        Apply(GrowthRate.ContactRate, person.Index, person.Index, baseline);

    public double ContactProbability(ContactNode person, ContactNode partner) =>
        Apply(GrowthRate.ContactProbability, person.Index, partner.Index, 1);

    public double InfectionProbability(ContactNode person, ContactNode partner, double baseline) =>
        Apply(GrowthRate.InfectionProbability, person.Index, partner.Index, baseline);

    public double DetectionRate(ContactNode person, double baseline) =>
        Apply(GrowthRate.DetectionRate, person.Index, person.Index, baseline);

    public double TracingRate(ContactNode person, ContactNode partner, double baseline) =>
        Apply(GrowthRate.TracingRate, person.Index, partner.Index, baseline);

    private static GrowthRateRule Checked(GrowthRateRule rule)
    {
        if ((rule.Factor is null) == (rule.Value is null))
        {
            throw new EpiException(
                "InvalidRateTable", $"A row of {Parameter} for {rule.Parameter} needs either a Factor or a Value.");
        }

        Require.NonNegative(rule.Factor ?? rule.Value!.Value, $"A number in {Parameter}");
        if (rule is { Parameter: GrowthRate.ContactRate or GrowthRate.DetectionRate, Partner.Count: > 0 })
        {
            throw new EpiException(
                "InvalidRateTable",
                $"{rule.Parameter} cannot depend on a partner. "
                    + $"For contacts that depend on both people, add a ContactProbability row.");
        }

        return rule;
    }

    private bool[] Matches(IReadOnlyDictionary<string, string> conditions) =>
        _graph.Matches(conditions.Select(condition => (condition.Key, (IReadOnlyList<string>)[condition.Value])), Parameter);

    private double Apply(GrowthRate parameter, int person, int partner, double value)
    {
        foreach ((GrowthRateRule rule, bool[] personMatches, bool[] partnerMatches) in _rules)
        {
            if (rule.Parameter == parameter && personMatches[person] && partnerMatches[partner])
            {
                value = rule.Value ?? value * rule.Factor!.Value;
            }
        }

        return value;
    }
}
