using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// The delays of reports, from a table that lacks the long ones of the latest cases. Of the cases reported within a delay, the
/// share that took all of it is free of that truncation (Lawless, 1994). Recent reports count most, since reporting speeds up and
/// slows down.
/// </summary>
/// <remarks>
/// A backlog that is being cleared looks to this method like an outbreak that explodes. So the less steadily reports come, the
/// less of the correction for truncation is made.
/// </remarks>
internal sealed class ReportingDelays
{
    /// <summary>A report's weight falls by e over one mean delay, or over so many steps if that is more.</summary>
    private const double LeastMemory = 4;

    /// <summary>
    /// Truncation is corrected by at most this factor, which suits cases that double twice within a mean delay.
    /// </summary>
    private const double MostCorrection = 3;

    /// <summary>Where reports come in batches, the speed of the next ones is in doubt by up to this share.</summary>
    private const double SpeedDoubt = 0.3;

    /// <summary>For each delay, the weighted cases that took just so long, and those that took less.</summary>
    private readonly (double At, double Before)[] _cases;

    /// <summary>For each delay, the share of the recent reports that took no longer.</summary>
    private readonly double[] _uncorrected;

    /// <param name="reports">For each step of event, the cases by their delay in steps.</param>
    public ReportingDelays(int[][] reports)
    {
        int last = reports.Length - 1;
        double mean =
            reports.Sum(row => row.Select((count, delay) => (double)count * delay).Sum()) / reports.Sum(row => (double)row.Sum());
        double memory = Math.Max(LeastMemory, mean);
        _cases = new (double, double)[reports[0].Length];
        var recent = new double[_cases.Length];
        double misfit = 0;
        double cells = 0;
        for (int delay = 0; delay < _cases.Length; delay++)
        {
            (double Weight, int At, int Within)[] rows =
            [
                .. from step in Enumerable.Range(0, last - delay + 1)
                   let within = reports[step].Take(delay + 1).Sum()
                   where within > 0
                   select (Math.Exp(Math.Max((step + delay - last) / memory, -100)), reports[step][delay], within),
            ];
            recent[delay] = rows.Sum(row => row.Weight * row.At);

            // Weights are scaled to what they are worth in cases, so that old reports still count where there are no new ones.
            double total = rows.Sum(row => row.Weight * row.Within);
            double worth = total > 0 ? total * total / rows.Sum(row => row.Weight * row.Weight * row.Within) : 0;
            double share = total > 0 ? recent[delay] / total : 0;
            _cases[delay] = (worth * share, worth * (1 - share));
            foreach ((double weight, int at, int within) in rows.Where(row => row.Within * share * (1 - share) >= 0.5))
            {
                misfit += weight * Math.Pow(at - within * share, 2) / (within * share * (1 - share));
                cells += weight;
            }
        }

        Clustering = Math.Max(1, misfit / Math.Max(cells, 1));
        _uncorrected = [.. recent.Select((_, delay) => recent.Take(delay + 1).Sum() / recent.Sum())];
    }

    /// <summary>How many times more the reports vary than if each came by itself.</summary>
    public double Clustering { get; }

    /// <summary>Whether the median delay calls for more correction than is made.</summary>
    public bool IsTooEarly => Array.FindIndex(_uncorrected, share => share >= 0.5) is var median
        && _cases.Skip(median + 1).Aggregate(1.0, (share, cases) =>
            share * (cases.Before + 1) / (cases.At + cases.Before + 1)) < _uncorrected[median] / MostCorrection;

    /// <summary>For each age of a step, a draw of the share that has been reported.</summary>
    public double[] DrawCompleteness(ref RandomStream random)
    {
        var shares = new double[_cases.Length];
        shares[^1] = 1;
        for (int delay = shares.Length - 1; delay > 0; delay--)
        {
            double at = random.NextGamma(_cases[delay].At / Clustering + 1.0 / (delay + 1));
            double before = random.NextGamma(_cases[delay].Before / Clustering + 1);
            shares[delay - 1] = shares[delay] * before / (at + before);
        }

        double trust = Math.Pow(random.NextOpenDouble(), Clustering * Clustering - 1);
        double speed = Math.Exp(SpeedDoubt * Math.Sqrt(1 - 1 / Clustering) * random.NextNormal());
        for (int age = 0; age < shares.Length; age++)
        {
            double plain = _uncorrected[age];
            double tempered = Math.Max(Math.Pow(shares[age], trust) * Math.Pow(plain, 1 - trust), plain / MostCorrection);
            shares[age] = 1 - Math.Pow(Math.Max(0, 1 - Math.Max(shares[age], tempered)), speed);
        }

        return shares;
    }
}
