using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>
/// One measure as it applies to a model's people: whom and which layers it covers, and whom it would vaccinate.
/// </summary>
internal sealed class PlannedMeasure
{
    private readonly int _people;
    private readonly ContactGraph? _graph;

    public PlannedMeasure(Intervention measure, EpidemicModel model)
    {
        Measure = measure;
        _people = model.PopulationSize;
        _graph = model.Graph;
        ContactLayer[] layers = _graph?.ModelLayers ?? [];
        int[]? named = measure.Layer?.Select(name => _graph!.LayerIndex(name, nameof(measure.Layer))).ToArray();
        Layers = named is null ? null : [.. layers.Select((_, place) => named.Contains(place))];
        NamesContacts =
            [.. layers.Select((layer, place) => Layers?[place] ?? (layer.HasNamedContacts || model.HasChangingPartners(place)))];
        NamedLayers = [.. layers.Where((_, place) => NamesContacts[place])];
        Members = measure.Scope.Group is { } group ? _graph!.Matches(group, "Group") : null;
        if (Layers is not null && measure is MassVaccination or TargetedVaccination or VaccinationCampaign or Screening)
        {
            Members = [.. Enumerable.Range(0, _people).Select(node => Covers(node) && Degree(node) > 0)];
        }

        if (measure.TriggerBy is { } attribute)
        {
            Dictionary<double, int> units = [];
            int UnitOf(double value) =>
                double.IsNaN(value) ? -1 : units.TryAdd(value, units.Count) ? units.Count - 1 : units[value];
            Units = Array.ConvertAll(_graph!.Column(attribute, nameof(measure.TriggerBy)).Values, UnitOf);
        }

        Ranking = measure switch
        {
            TargetedVaccination targeted => Rank(ScoresOf(targeted, model)),
            VaccinationCampaign campaign => Rank(ScoresOf(campaign, model)),
            _ => ([], []),
        };
    }

    public Intervention Measure { get; }

    /// <summary>Who is covered; null for all.</summary>
    public bool[]? Members { get; }

    /// <summary>For each layer, whether it is covered; null for all.</summary>
    public bool[]? Layers { get; }

    /// <summary>For each layer, whether the measure has people name their contacts there.</summary>
    public bool[] NamesContacts { get; }

    public ContactLayer[] NamedLayers { get; }

    /// <summary>Under TriggerBy, the number of each person's class or ward; −1 if they have none.</summary>
    public int[]? Units { get; }

    /// <summary>For a vaccination in order: its members by descending score.</summary>
    public (int[] Nodes, double[] NegatedScores) Ranking { get; }

    public bool Covers(int node) => Members?.AtSiteOf(node) != false;

    public int UnitOf(int node) => Units?.AtSiteOf(node) ?? 0;

    /// <summary>
    /// Whom a vaccination at one time offers a dose. For one key, a higher coverage includes a lower one's people.
    /// </summary>
    public IEnumerable<int> Offered(RandomKey key)
    {
        if (Measure is not Vaccination { IsIdle: false } vaccination || Measure is RingVaccination or VaccinationCampaign)
        {
            return [];
        }

        int[] members = Measure is TargetedVaccination ? Ranking.Nodes : [.. Enumerable.Range(0, _people).Where(Covers)];
        int count = (int)Math.Round(vaccination.Coverage * members.Length);
        return count == 0 ? [] : Measure switch
        {
            MassVaccination => Choose(members, count, key),
            AcquaintanceVaccination => Acquaintances(members, count, key),
            _ => Highest(count, key),
        };
    }

    private static int[] Choose(int[] nodes, int count, RandomKey key)
    {
        RandomStream random = key.Stream();
        for (int i = 0; i < count; i++)
        {
            int other = i + random.NextIndex(nodes.Length - i);
            (nodes[i], nodes[other]) = (nodes[other], nodes[i]);
        }

        return nodes[..count];
    }

    private double[] ScoresOf(TargetedVaccination measure, EpidemicModel model)
    {
        if (measure.Scores is null || measure.ScoreAttribute is not null)
        {
            return Override(ScoresBy(measure.ScoreAttribute, "Score", model));
        }

        return Override([.. Enumerable.Repeat(double.NaN, _people)]);

        double[] Override(double[] scores)
        {
            foreach ((string id, double score) in measure.Scores ?? new Dictionary<string, double>())
            {
                scores[_graph!.Ids.Resolve(id, "Score")] = score;
            }

            return scores;
        }
    }

    private double[] ScoresOf(VaccinationCampaign campaign, EpidemicModel model)
    {
        if (campaign.PriorityAttribute is { } name)
        {
            return ScoresBy(name.Equals("Degree", StringComparison.OrdinalIgnoreCase) ? null : name, "Priority", model);
        }

        bool[][] groups = [.. campaign.PriorityGroups?.Select(group => _graph!.Matches(group, "Priority")) ?? []];
        return [.. Enumerable.Range(0, _people).Select(node => -(double)groups.TakeWhile(group => !group[node]).Count())];
    }

    /// <param name="attribute">Null for the degree.</param>
    private double[] ScoresBy(string? attribute, string parameter, EpidemicModel model)
    {
        attribute ??= model is GrowthModel ? NodeColumn.HiddenDegree : null;
        NodeColumn? column = attribute is null ? null : _graph!.Column(attribute, parameter);
        if (column?.Kind == ColumnKind.Text)
        {
            throw new EpiException(
                Require.OutOfRange, $"{parameter} is '{attribute}', which holds text. Name a numeric attribute.");
        }

        return [.. column?.Values ?? Enumerable.Range(0, _people).Select(node => (double)Degree(node))];
    }

    /// <summary>Those without a score come last.</summary>
    private (int[], double[]) Rank(double[] scores)
    {
        double[] negated = Array.ConvertAll(scores, score => double.IsNaN(score) ? double.PositiveInfinity : -score);
        int[] nodes = [.. Enumerable.Range(0, _people).Where(Covers).OrderBy(node => negated[node])];
        return (nodes, Array.ConvertAll(nodes, node => negated[node]));
    }

    private IEnumerable<int> Highest(int count, RandomKey key)
    {
        double cut = Ranking.NegatedScores[count - 1];
        int firstTied = Array.IndexOf(Ranking.NegatedScores, cut);
        int afterTied = Search.FirstAbove(Ranking.NegatedScores, cut);
        return Ranking.Nodes.Take(firstTied).Concat(Choose(Ranking.Nodes[firstTied..afterTied], count - firstTied, key));
    }

    private IEnumerable<int> Acquaintances(int[] members, int count, RandomKey key)
    {
        RandomStream random = key.Stream();
        for (int i = 0; i < count; i++)
        {
            int chooser = members[random.NextIndex(members.Length)];
            if (Degree(chooser) > 0)
            {
                yield return Contact(chooser, random.NextIndex(Degree(chooser)));
            }
        }
    }

    /// <summary>Someone who is met in two layers counts twice.</summary>
    private int Degree(int node) => NamedLayers.Sum(layer => layer.Degree(node));

    private int Contact(int node, int index)
    {
        int layer = 0;
        for (; index >= NamedLayers[layer].Degree(node); layer++)
        {
            index -= NamedLayers[layer].Degree(node);
        }

        return NamedLayers[layer].Contact(node, index);
    }
}
