using EpiPS.Randomness;

namespace EpiPS.Graphs;

/// <summary>
/// Puts people into households. Each has an adult at its head, and the others follow the head's contacts at home by age.
/// </summary>
internal static class Households
{
    private const int AdultAge = 18;

    /// <summary>The weight of a band that the matrix rules out, so that its last people still find a home.</summary>
    private const double LeastAffinity = 1e-9;

    /// <summary>Each person's household.</summary>
    /// <param name="ages">In random order.</param>
    /// <param name="home">Without it, ages mix at random.</param>
    public static int[] Form(int[] ages, DiscreteLaw sizeLaw, ContactMatrix? home, RandomKey key)
    {
        RandomStream random = key.Stream();
        int[] sizes = DrawSizes(ages.Length, sizeLaw, ref random);
        int[] bands = Array.ConvertAll(ages, age => home?.BandOf(age) ?? 0);
        double[,] contacts = home?.Contacts ?? new double[,] { { 1 } };
        int bandCount = contacts.GetLength(0);
        int[] heads = [.. Enumerable.Range(0, ages.Length).Where(node => ages[node] >= AdultAge).Take(sizes.Length)];
        if (heads.Length < sizes.Length)
        {
            throw new EpiException(
                Require.Conflict,
                $"There are {heads.Length} adults for {sizes.Length} households. Give a larger -HouseholdSize, or older people.");
        }

        // Those who meet more people at home tend to head the larger households.
        double[] totals =
            [.. Enumerable.Range(0, bandCount)
                .Select(band => Enumerable.Range(0, bandCount).Sum(other => contacts[band, other]))];
        heads = [.. heads.OrderBy(head => totals[bands[head]] * (0.5 + key[head].Stream().NextDouble()))];
        Array.Sort(sizes);
        int[] households = [.. Enumerable.Repeat(-1, ages.Length)];
        int[] beds = [.. sizes.SelectMany((size, household) => Enumerable.Repeat(household, size - 1))];
        random.Shuffle(beds.AsSpan());
        for (int household = 0; household < heads.Length; household++)
        {
            households[heads[household]] = household;
        }

        ILookup<int,
        int> others = Enumerable.Range(0, ages.Length).Where(node => households[node] < 0).ToLookup(node => bands[node]);
        Stack<int>[] waiting = [.. Enumerable.Range(0, bandCount).Select(band => new Stack<int>(others[band]))];
        int[] people = [.. Enumerable.Range(0, bandCount).Select(band => Math.Max(1, bands.Count(own => own == band)))];
        var sums = new double[bandCount];
        foreach (int household in beds)
        {
            double sum = 0;
            for (int band = 0; band < bandCount; band++)
            {
                sum += (contacts[bands[heads[household]], band] + LeastAffinity) * waiting[band].Count / people[band];
                sums[band] = sum;
            }

            households[waiting[Search.FirstAbove(sums, sum * random.NextDouble())].Pop()] = household;
        }

        return households;
    }

    /// <summary>The last household takes whoever is left.</summary>
    private static int[] DrawSizes(int people, DiscreteLaw law, ref RandomStream random)
    {
        List<int> sizes = [];
        for (int left = people; left > 0; left -= sizes[^1])
        {
            sizes.Add(Math.Min(left, (int)law.Draw(ref random)));
        }

        return [.. sizes];
    }
}
