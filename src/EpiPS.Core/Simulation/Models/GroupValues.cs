using EpiPS.Graphs;
using EpiPS.Randomness;
using GroupRow = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<string>>;

namespace EpiPS.Simulation;

/// <summary>
/// A model's ByGroup, worked out for its people. Those whom the same rows cover are of one kind, and each kind has a disease of
/// its own: the model's compartments, with other rates and periods.
/// </summary>
internal sealed class GroupValues
{
    private const int MostKinds = 1000;
    private const string Parameter = "ByGroup";

    private static readonly string[] s_factors = [nameof(Susceptibility), nameof(Infectiousness)];

    public GroupValues(NetworkModel model, Disease disease)
    {
        ContactGraph graph = model.Graph
            ?? throw new EpiException("MissingGraph", $"-ByGroup needs people with attributes. Simulate on a graph.");
        List<NetworkModel> kinds = [model];
        KindOf = new int[graph.NodeCount];
        foreach (GroupRow row in model.ByGroup!)
        {
            (string Name, Distribution Value)[] values = [.. ValuesOf(row, model)];
            bool[] members = MembersOf(row, values.Select(value => value.Name), model);
            Susceptibility = WithFactor(Susceptibility, nameof(Susceptibility), values, members);
            Infectiousness = WithFactor(Infectiousness, nameof(Infectiousness), values, members);
            Dictionary<int, int> changed = [];
            foreach (int node in Enumerable.Range(0, members.Length).Where(node => members[node]))
            {
                if (changed.TryAdd(KindOf[node], kinds.Count))
                {
                    kinds.Add(values.Aggregate(kinds[KindOf[node]], (own, one) => own.WithOwn(one.Name, one.Value) ?? own));
                }

                KindOf[node] = changed[KindOf[node]];
            }

            if (kinds.Count > MostKinds)
            {
                throw new EpiException(
                    Require.OutOfRange, $"-ByGroup makes over {MostKinds} kinds of people. Give wider groups.");
            }
        }

        Diseases = [disease, .. kinds.Skip(1).Select(kind => kind.CompileDisease())];
        if (Diseases.Any(own => own.Seeding != disease.Seeding))
        {
            throw new EpiException(Require.OutOfRange, $"RecoveryRate is 0 for some groups only. Give all a rate above 0.");
        }
    }

    public int[] KindOf { get; }

    /// <summary>For each kind. The first is the model's own.</summary>
    public Disease[] Diseases { get; }

    /// <summary>Each person's factor; null if no row sets one.</summary>
    public double[]? Susceptibility { get; }

    public double[]? Infectiousness { get; }

    /// <summary>The rows' values, as "ByGroup2.Susceptibility".</summary>
    public static IEnumerable<ModelParameter> Parameters(NetworkModel model) =>
        from place in Enumerable.Range(0, model.ByGroup?.Count ?? 0)
        from value in ValuesOf(model.ByGroup![place], model)
        from parameter in ModelParameter.Of(
            $"{Parameter}{place + 1}.{value.Name}", value.Value, law => WithCell(model, place, value.Name, law))
        select parameter;

    private static NetworkModel WithCell(NetworkModel model, int place, string name, Distribution value)
    {
        GroupRow[] rows = [.. model.ByGroup!];
        rows[place] = new Dictionary<string, IReadOnlyList<string>>(rows[place]) { [name] = [value.Text] };
        return model with { ByGroup = rows };
    }

    private static IEnumerable<(string Name, Distribution Value)> ValuesOf(GroupRow row, NetworkModel model) => row
        .Where(cell => s_factors.Contains(cell.Key, StringComparer.OrdinalIgnoreCase)
            || model.WithOwn(cell.Key, Distribution.Constant(1)) is not null)
        .OrderBy(cell => cell.Key, StringComparer.OrdinalIgnoreCase)
        .Select(cell => (cell.Key, Distribution.Parse(Require.Single(cell.Value, $"value of {cell.Key} in a row of -ByGroup"))));

    private static bool[] MembersOf(GroupRow row, IEnumerable<string> values, NetworkModel model)
    {
        string[] attributes = [.. row.Keys.Except(values)];
        if (attributes.FirstOrDefault(name => model.Graph!.FindColumn(name) is null) is { } unknown)
        {
            throw new EpiException(
                "UnknownParameter",
                $"-ByGroup has '{unknown}', which is neither an attribute "
                    + $"({Require.List(model.Graph!.Columns.Select(one => one.Name))}) "
                    + $"nor Susceptibility, Infectiousness, or a period or a transition's parameter that the model has.",
                EpiErrorKind.NotFound);
        }

        if (attributes.Length == 0 || attributes.Length == row.Count)
        {
            throw new EpiException(
                Require.Missing, $"A row of -ByGroup says who, and what differs: @{{ Age = '0-9'; Susceptibility = 0.5 }}.");
        }

        return model.Graph!.Matches(attributes.Select(name => (name, row[name])), Parameter);
    }

    private static double[]? WithFactor(
        double[]? factors, string name, (string Name, Distribution Value)[] values, bool[] members)
    {
        if (values.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value is not { } given)
        {
            return factors;
        }

        double factor = Require.NonNegative(given.AsNumber($"{name} in -ByGroup"), $"{name} in -ByGroup");
        return [.. members.Select((isMember, node) => isMember ? factor : factors?[node] ?? 1)];
    }
}
