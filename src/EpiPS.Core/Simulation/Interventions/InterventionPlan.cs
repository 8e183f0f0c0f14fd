using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A model's interventions, checked against its people and worked out as far as all runs share.</summary>
internal sealed class InterventionPlan
{
    private readonly int _people;

    /// <summary>For each targeted vaccination, everyone in descending order of score.</summary>
    private readonly (int[] Nodes, double[] NegatedScores)[] _rankings;

    public InterventionPlan(EpidemicModel model, Features features)
    {
        Features = features;
        NamedLayers = [.. model.Graph?.ModelLayers.Where(layer => layer.HasNamedContacts) ?? []];
        foreach (Intervention measure in model.Intervention)
        {
            measure.Validate();
            CheckSuits(model, measure);
        }

        (_people, Graph, Measures) = (model.PopulationSize, model.Graph, [.. model.Intervention]);
        _rankings = [.. Measures.Select(measure => measure is TargetedVaccination targeted ? Rank(model, targeted) : default)];
        Reductions =
            [.. Measures.OfType<ContactReduction>().Select(reduction => (reduction, Members(reduction), Among(reduction.Layer)))];
        TracedLayers = Measures.OfType<ContactTracing>().SingleOrDefault() is { } tracing ? LayersOf(tracing) : [];
        Detections =
        [
            .. from place in Enumerable.Range(0, Measures.Length)
               let detection = Measures[place] as IDetection
               where detection is not null && !Measures[place].IsIdle
               select (place, detection.DetectionProbability, detection.Delay),
        ];
    }

    /// <summary>All the model's features, which decide the processes of its runs.</summary>
    public Features Features { get; }

    /// <summary>The layers in which people can name their contacts.</summary>
    public ContactLayer[] NamedLayers { get; }

    /// <summary>The layers in which contacts are traced, each with the chance of reaching one.</summary>
    public (ContactLayer Layer, double Coverage)[] TracedLayers { get; }

    /// <summary>The measures that detect cases, by their place among all.</summary>
    public (int Measure, double Probability, double Delay)[] Detections { get; }

    public ContactGraph? Graph { get; }

    public Intervention[] Measures { get; }

    /// <summary>Each contact reduction, with its group's members and its layers if it names them.</summary>
    public (ContactReduction Measure, bool[]? Members, bool[]? Layers)[] Reductions { get; }

    /// <summary>
    /// Whom a vaccination offers a dose before the outbreak. For one key, a higher coverage includes a lower one's people.
    /// </summary>
    public IEnumerable<int> Offered(int index, RandomKey key)
    {
        int count = Measures[index] is Vaccination { IsIdle: false } vaccination
            ? (int)Math.Round(vaccination.Coverage * _people)
            : 0;
        return count == 0 ? [] : Measures[index] switch
        {
            MassVaccination => Choose([.. Enumerable.Range(0, _people)], count, key),
            AcquaintanceVaccination => Acquaintances(count, key),
            TargetedVaccination => Highest(_rankings[index], count, key),
            _ => [],
        };
    }

    private void CheckSuits(EpidemicModel model, Intervention measure)
    {
        string? fault = (model, measure) switch
        {
            (GrowthModel, IDetection) =>
                "the growth model has its own detection, which ends all contact. Change DetectionRate or TracingRate",
            (GrowthModel, AcquaintanceVaccination) =>
                "the growth model has no acquaintances before the outbreak. Use targeted vaccination by HiddenDegree",
            (
                { Graph: null },
                AcquaintanceVaccination
                    or TargetedVaccination
                    or RingVaccination
                    or ContactTracing
                    or ContactReduction { Group: not null }
                    or ContactReduction { Layer: not null }
            ) => "it needs to know people's neighbours or attributes. Simulate on a graph from New-ContactGraph",
            (_, AcquaintanceVaccination or RingVaccination or ContactTracing { LayerCoverage.Count: 0, Layer: null })
                when NamedLayers.Length == 0 =>
                "nobody can name their contacts in a well-mixed layer. Add a layer of groups or edges",
            (_, ContactTracing) when model.Intervention.OfType<ContactTracing>().Count() > 1 =>
                "two would contradict each other. Give one, with -LayerCoverage where the settings differ",
            ({ Graph: { } graph }, ContactTracing { LookBack: not null }) when !graph.ModelLayers.Any(layer => layer.IsTimed) =>
                "-LookBack needs contact times. Leave it out",
            _ => null,
        };
        if (fault is not null)
        {
            throw new EpiException("UnsuitableIntervention", $"{measure.Kind} cannot be used here: {fault}.");
        }
    }

    private (ContactLayer, double)[] LayersOf(ContactTracing tracing)
    {
        bool[] isTraced = Among(tracing.Layer) ?? Array.ConvertAll(Graph!.ModelLayers, layer => layer.HasNamedContacts);
        double[] coverages = Array.ConvertAll(isTraced, traced => traced ? tracing.Coverage : 0);
        foreach ((string name, double coverage) in tracing.LayerCoverage)
        {
            int layer = Graph!.LayerIndex(name, nameof(tracing.LayerCoverage));
            coverages[layer] = tracing.Layer is null || isTraced[layer]
                ? coverage
                : throw new EpiException(Require.Conflict, $"-LayerCoverage names '{name}', which -Layer leaves out. Drop one.");
        }

        return [.. Graph!.ModelLayers.Zip(coverages).Where(traced => traced.Second > 0)];
    }

    /// <summary>For each layer, whether it is one of those named.</summary>
    private bool[]? Among(IReadOnlyList<string>? names)
    {
        int[]? places = names?.Select(name => Graph!.LayerIndex(name, "Layer")).ToArray();
        return places is null ? null : [.. Graph!.ModelLayers.Select((_, place) => places.Contains(place))];
    }

    private (int[], double[]) Rank(EpidemicModel model, TargetedVaccination measure)
    {
        ContactGraph graph = model.RequiredGraph;
        string? attribute = measure.ScoreAttribute
            ?? (model is GrowthModel && measure.Scores is null ? NodeColumn.HiddenDegree : null);
        NodeColumn? column = attribute is null ? null : graph.Column(attribute, "Score");
        if (column?.Kind == ColumnKind.Text)
        {
            throw new EpiException(Require.OutOfRange, $"Score is '{attribute}', which holds text. Name a numeric attribute.");
        }

        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];
        double[] scores = column?.Values
            ?? Array.ConvertAll(nodes, node => measure.Scores is null ? Degree(node) : double.NaN);
        double[] negated = Array.ConvertAll(scores, score => double.IsNaN(score) ? double.PositiveInfinity : -score);
        foreach ((string id, double score) in measure.Scores ?? new Dictionary<string, double>())
        {
            negated[graph.Ids.Resolve(id, "Score")] = -score;
        }

        nodes = [.. nodes.OrderBy(node => negated[node])];
        return (nodes, Array.ConvertAll(nodes, node => negated[node]));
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

    private static IEnumerable<int> Highest((int[] Nodes, double[] NegatedScores) ranking, int count, RandomKey key)
    {
        double cut = ranking.NegatedScores[count - 1];
        int firstTied = Array.IndexOf(ranking.NegatedScores, cut), afterTied = Search.FirstAbove(ranking.NegatedScores, cut);
        return ranking.Nodes.Take(firstTied).Concat(Choose(ranking.Nodes[firstTied..afterTied], count - firstTied, key));
    }

    private IEnumerable<int> Acquaintances(int count, RandomKey key)
    {
        RandomStream random = key.Stream();
        for (int i = 0; i < count; i++)
        {
            int chooser = random.NextIndex(_people);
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

    private bool[]? Members(ContactReduction reduction) =>
        reduction.Group is null
            ? null
            : Graph!.Matches(reduction.Group.Select(pair => (pair.Key, pair.Value)), nameof(reduction.Group));
}
