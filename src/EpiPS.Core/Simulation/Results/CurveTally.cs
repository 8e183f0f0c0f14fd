namespace EpiPS.Simulation;

/// <summary>
/// Gathers runs' series, as they come, into the distribution of each quantity at each time. A run that has ended keeps its last
/// state. The draws of a fit can differ in their compartments, as SIR and SEIR do; nobody is in one that a run lacks.
/// </summary>
internal sealed class CurveTally
{
    private readonly Dictionary<string, Quantity> _quantities = [];
    private string[] _names = [];
    private int _runs;

    public int Rows { get; private set; }

    /// <summary>Whether the runs had different compartments.</summary>
    public bool IsMixed { get; private set; }

    public void Add(RunSeries series)
    {
        IsMixed |= _runs > 0 && !series.Names.SequenceEqual(_names);
        _names = [.. series.Names.Length > _names.Length ? series.Names.Union(_names) : _names.Union(series.Names)];
        Rows = Math.Max(Rows, series.Values[0].Length);
        foreach (string name in _names)
        {
            if (!_quantities.TryGetValue(name, out Quantity? quantity))
            {
                _quantities[name] = quantity = new([], new());
                quantity.AfterEnd.Add(0, _runs);
            }

            while (quantity.Rows.Count < Rows)
            {
                quantity.Rows.Add(quantity.AfterEnd.Copy());
            }

            int[] values = series.Find(name) ?? [0];
            int last = series.IsPerStep.ElementAtOrDefault(Array.IndexOf(series.Names, name)) ? 0 : values[^1];
            for (int row = 0; row < Rows; row++)
            {
                quantity.Rows[row].Add(row < values.Length ? values[row] : last);
            }

            quantity.AfterEnd.Add(last);
        }

        _runs++;
    }

    public CurveSeries[] Summarize() => Array.ConvertAll(_names, name =>
    {
        List<CountHistogram> rows = _quantities[name].Rows;
        int[] Quantiles(double probability) => [.. rows.Select(row => row.Quantile(probability))];
        return new CurveSeries(name, rows.Select(row => row.Mean).ToArray(), Quantiles(0.025), Quantiles(0.5), Quantiles(0.975));
    });

    /// <param name="AfterEnd">What the runs so far give for any row that a longer run adds.</param>
    private sealed record Quantity(List<CountHistogram> Rows, CountHistogram AfterEnd);
}
