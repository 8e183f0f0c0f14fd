namespace EpiPS.Inference;

/// <summary>How daily counts vary over the week, from their ratios to the week around each.</summary>
internal static class WeekdayPattern
{
    private const int Week = 7;
    private const int Memory = 8 * Week;
    private const int LeastDays = 10;

    /// <summary>A pattern counts only as far as it explains more than this many times what chance would.</summary>
    private const double Doubt = 3;

    /// <summary>
    /// The factor for each step's remainder by seven, from the steps before this one. All are 1 where no pattern shows.
    /// </summary>
    public static double[] Before(CountSeries series, int end)
    {
        List<(int Day, double Count, double Usual)> days = [];
        for (int step = Math.Max(Week / 2, end - Memory); series.Step == 1 && step + Week / 2 < end; step++)
        {
            Range around = (step - Week / 2)..(step + Week / 2 + 1);
            if (series.Counts[around].Average() is > 0 and var usual && series.Completeness[around].Min() == 1)
            {
                days.Add((step % Week, series.Counts[step], usual));
            }
        }

        var factors = new double[Week];
        Array.Fill(factors, 1);
        if (days.Count < LeastDays)
        {
            return factors;
        }

        foreach (var same in days.GroupBy(day => day.Day))
        {
            factors[same.Key] = same.Sum(day => day.Count) / same.Sum(day => day.Usual);
        }

        double explained = days.Sum(day => day.Usual * Math.Pow(factors[day.Day] - 1, 2)) / (Week - 1);
        double left = days.Sum(day => Math.Pow(day.Count - factors[day.Day] * day.Usual, 2) / day.Usual) / (days.Count - Week);
        double trust = explained > 0 ? Math.Clamp(1 - Doubt * Math.Max(left, 1) / explained, 0, 1) : 0;
        double mean = factors.Average();
        return Array.ConvertAll(factors, factor => 1 + trust * (factor / mean - 1));
    }
}
