namespace EpiPS.Graphs;

internal enum ColumnKind
{
    Number,
    Integer,
    Boolean,

    /// <summary>Whole milliseconds since 1970, which a double holds exactly.</summary>
    Date,

    /// <summary>An index into the column's levels.</summary>
    Text,
}

/// <summary>One attribute of every node. Every kind is stored as doubles, with NaN for a missing value.</summary>
internal sealed record NodeColumn(string Name, ColumnKind Kind, double[] Values, string[]? Levels = null)
{
    // Attributes that EpiPS itself reads and writes.
    public const string DetectionTime = "DetectionTime";
    public const string DetectionType = "DetectionType";
    public const string Sex = "Sex";
    public const string Orientation = "Orientation";
    public const string HiddenDegree = "HiddenDegree";

    public bool IsNumeric => Kind is ColumnKind.Number or ColumnKind.Integer;

    /// <summary>The value as users see it: a double, long, bool, DateTime, string or null.</summary>
    public object? this[int node] => double.IsNaN(Values[node]) ? null : Kind switch
    {
        ColumnKind.Integer => (long)Values[node],
        ColumnKind.Boolean => Values[node] != 0,
        ColumnKind.Date => new DateTime(DateTime.UnixEpoch.Ticks + (long)Values[node] * TimeSpan.TicksPerMillisecond),
        ColumnKind.Text => Levels![(int)Values[node]],
        _ => (object)Values[node],
    };

    public static double FromDate(DateTime date) => (date.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;

    public static NodeColumn FromText(string name, IEnumerable<string?> texts)
    {
        Dictionary<string, int> codes = new(StringComparer.Ordinal);
        double Code(string? text) =>
            text is null ? double.NaN
            : codes.TryGetValue(text, out int code) ? code
            : codes[text] = codes.Count;
        double[] values = [.. texts.Select(Code)];
        return new(name, ColumnKind.Text, values, [.. codes.OrderBy(code => code.Value).Select(code => code.Key)]);
    }

    /// <summary>The value as culture-free text, with ISO dates; null if it is missing.</summary>
    public string? TextAt(int node) =>
        this[node] switch
        {
            null => null,
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
                System.Globalization.CultureInfo.InvariantCulture),
            object value => FormattableString.Invariant($"{value}"),
        };

    /// <summary>
    /// Who has one of the values, ignoring case. A value that nobody has is most likely a typo, and is refused. Numbers also
    /// take ranges: 5-9 is from 5 until before 10, and 65+ from 65 on.
    /// </summary>
    public bool[] Matches(IEnumerable<string> wanted, string parameter)
    {
        (double From, double Before)[] ranges = [.. wanted.Select(RangeOf).OfType<(double, double)>()];
        Dictionary<double, string?> texts = Enumerable
            .Range(0, Values.Length)
            .DistinctBy(node => Values[node])
            .ToDictionary(node => Values[node], TextAt);
        IEnumerable<string> single = wanted.Where(one => RangeOf(one) is null);
        if (single.Except(texts.Values, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new EpiException(
                "UnknownValue",
                $"{parameter} asks for {Name} '{unknown}', which nobody has. The values are: "
                    + $"{Require.List(texts.Values.OfType<string>())}.",
                EpiErrorKind.NotFound);
        }

        bool IsWanted(double value) => wanted.Contains(texts[value], StringComparer.OrdinalIgnoreCase)
            || ranges.Any(range => value >= range.From && value < range.Before);
        HashSet<double> codes = [.. texts.Keys.Where(IsWanted)];
        return Array.ConvertAll(Values, codes.Contains);
    }

    public NodeColumn Take(int[] nodes) => this with { Values = Array.ConvertAll(nodes, node => Values[node]) };

    private (double, double)? RangeOf(string text) => (IsNumeric ? text.Split('-', '+') : []) switch
    {
        [var low, ""] when text[^1] == '+' && InvariantNumber.TryParse(low, out double from) => (from, double.PositiveInfinity),
        [var low, var high] when int.TryParse(low, out int from) && int.TryParse(high, out int to) && from <= to =>
            (from, to + 1.0),
        _ => null,
    };
}
