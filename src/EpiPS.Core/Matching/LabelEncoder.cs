using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>Turns attributes into numeric columns that mean the same in both graphs.</summary>
internal static class LabelEncoder
{
    /// <summary>
    /// Each column has the first graph's nodes, then the second's, and is scaled to unit norm. Constant ones are left out.
    /// </summary>
    public static double[][] Encode(ContactGraph first, ContactGraph second, IEnumerable<string> labels) =>
    [
        .. labels.SelectMany(label => Encode(first, second, label))
            .Where(column => column.Length > 0 && column.AsSpan().ContainsAnyExcept(column[0]))
            .Select(Normalize),
    ];

    private static IEnumerable<double[]> Encode(ContactGraph first, ContactGraph second, string label)
    {
        // A graph without people has nothing to label.
        NodeColumn? Find(ContactGraph graph) => graph.NodeCount == 0 ? null : graph.Column(label, nameof(MatchingOptions.Label));
        if ((Find(first), Find(second)) is not ({ } one, { } other))
        {
            return [];
        }

        if (one.Kind != other.Kind && !(one.IsNumeric && other.IsNumeric))
        {
            throw new EpiException(
                "IncompatibleLabel",
                $"The label '{label}' is {one.Kind} in one graph and {other.Kind} in the other. Store it alike in both.");
        }

        if (one.Kind == ColumnKind.Text)
        {
            return EncodeText(one, other);
        }

        double[] values = [.. Complete(first, one), .. Complete(second, other)];

        // Scaling keeps a column's offset, and that of a date is arbitrary.
        double offset = one.Kind == ColumnKind.Date ? values.Min() : 0;
        return [offset == 0 ? values : Array.ConvertAll(values, value => value - offset)];
    }

    private static double[] Complete(ContactGraph graph, NodeColumn column)
    {
        if (Array.FindIndex(column.Values, double.IsNaN) is >= 0 and int node)
        {
            throw new EpiException(
                "MissingLabel",
                $"The label '{column.Name}' is missing for '{graph.Ids[node]}'. Fill it in, or leave that label out.",
                EpiErrorKind.InvalidData);
        }

        return column.Values;
    }

    /// <summary>
    /// Two values are one 0/1 column, in which the later in ordinal order is 1; more are one-hot. Missing is a value.
    /// </summary>
    private static IEnumerable<double[]> EncodeText(NodeColumn one, NodeColumn other)
    {
        Category? known = Category.All.FirstOrDefault(category =>
            category.Name.Equals(one.Name, StringComparison.OrdinalIgnoreCase));
        string[] Spellings(NodeColumn column) =>
            [
                .. column.Levels!.Select(level =>
                    known?.Code(level) is >= 0 and double code ? $"\u0001{code}" : "\u0002" + level),
                "",
            ];
        string[][] spellings = [Spellings(one), Spellings(other)];
        string[] all = [.. spellings.SelectMany(levels => levels).Distinct().Order(StringComparer.Ordinal)];
        int[] Codes(NodeColumn column, string[] levels)
        {
            int[] places = Array.ConvertAll(levels, level => Array.BinarySearch(all, level, StringComparer.Ordinal));
            return Array.ConvertAll(column.Values, value => double.IsNaN(value) ? places[^1] : places[(int)value]);
        }

        int[] codes = [.. Codes(one, spellings[0]), .. Codes(other, spellings[1])];
        int[] present = [.. Enumerable.Range(0, all.Length).Where(code => codes.AsSpan().Contains(code))];
        return present
            .Skip(present.Length == 2 ? 1 : 0)
            .Select(level => Array.ConvertAll(codes, code => code == level ? 1.0 : 0));
    }

    private static double[] Normalize(double[] column)
    {
        double norm = Math.Sqrt(column.Sum(value => value * value));
        return Array.ConvertAll(column, value => value / norm);
    }
}
