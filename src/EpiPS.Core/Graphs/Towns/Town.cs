using EpiPS.Randomness;

namespace EpiPS.Graphs;

// Town draws ages, has Households group them, and then draws each ContactMatrix's contacts as a layer.

/// <summary>
/// A setting's mean contacts and the leading eigenvalue of its matrix by age, in a population and as they were asked for.
/// </summary>
public sealed record ContactAgreement(
    string Layer, double Contacts, double TargetContacts, double LeadingEigenvalue, double TargetEigenvalue)
{
    /// <summary>The larger of the two relative errors.</summary>
    public double Error => TargetContacts == 0
        ? 0
        : Math.Max(Math.Abs(Contacts / TargetContacts - 1),
            TargetEigenvalue > 0 ? Math.Abs(LeadingEigenvalue / TargetEigenvalue - 1) : 0);
}

/// <summary>
/// People with ages and households, and a layer of random pairs for each contact matrix. Contacts are mutual, so two bands get
/// the mean of the pairs that each reports. At home, the pairs are only those that households leave to be made: visitors.
/// </summary>
internal sealed class Town
{
    private const string Household = nameof(Household);
    private const string Home = nameof(Home);
    private const int LoneBandWidth = 80;

    private readonly int[] _ages;
    private readonly int[] _households;
    private readonly List<ContactAgreement> _agreement = [];

    /// <param name="pyramid">Each band's lowest age, and its people or share.</param>
    public Town(
        int people, (int AgeFrom, double People)[] pyramid, Distribution householdSize, IReadOnlyList<ContactMatrix> matrices,
        long seed, CancellationToken cancellation)
    {
        Require.NodeCount(people);
        Check(pyramid, matrices);
        DiscreteLaw sizes = householdSize.AsCounts("HouseholdSize");
        Require.AtLeast(householdSize.Quantile(double.Epsilon), 1, "The smallest HouseholdSize");
        RandomKey key = RandomKey.FromSeed(seed);
        _ages = DrawAges(people, pyramid, key[0]);
        _households = Households.Form(_ages, sizes, matrices.FirstOrDefault(matrix => LayerOf(matrix) == Home), key[1]);
        NodeColumn[] columns =
        [
            new("Age", ColumnKind.Integer, Array.ConvertAll(_ages, age => (double)age)),
            new(Household, ColumnKind.Integer, Array.ConvertAll(_households, household => household + 1.0)),
        ];
        Graph = Layering.AddGroups(new(Adjacency.Edgeless(people), columns: columns) { Seed = seed }, Household, [Household]);
        for (int place = 0; place < matrices.Count; place++)
        {
            ContactMatrix matrix = matrices[place];
            Graph = Layering.AddEdges(Graph, LayerOf(matrix), new(Connect(matrix, key[2][place], cancellation)));
        }
    }

    public ContactGraph Graph { get; }

    public IReadOnlyList<ContactAgreement> Agreement => _agreement;

    private static string LayerOf(ContactMatrix matrix) => matrix.Setting is [char first, .. string rest]
        ? char.ToUpperInvariant(first) + rest.ToLowerInvariant()
        : "Community";

    private static void Check((int AgeFrom, double People)[] pyramid, IReadOnlyList<ContactMatrix> matrices)
    {
        int[] limits = ContactMatrix.CheckBands(Array.ConvertAll(pyramid, band => band.AgeFrom), "-AgeDistribution");
        Require.Positive(
            pyramid.Sum(band => Require.NonNegative(band.People, "A band of AgeDistribution")), "The sum of AgeDistribution");
        foreach (ContactMatrix matrix in matrices)
        {
            if (matrix.AgeFrom.Except(limits).ToArray() is [int age, ..])
            {
                throw new EpiException(
                    ContactMatrix.Invalid,
                    $"The matrix for {LayerOf(matrix)} has a band from age {age}, and -AgeDistribution has none. "
                        + $"Give a pyramid whose bands fit into the matrix's.");
            }
        }
    }

    /// <summary>
    /// Each band gets its share to the nearest person, evenly over its years. The last is as wide as the one before.
    /// </summary>
    private static int[] DrawAges(int people, (int AgeFrom, double People)[] pyramid, RandomKey key)
    {
        double total = pyramid.Sum(band => band.People);
        List<int> ages = new(people);
        double sum = 0;
        for (int place = 0; place < pyramid.Length; place++)
        {
            (int from, double share) = pyramid[place];
            int width = place + 1 < pyramid.Length ? pyramid[place + 1].AgeFrom - from
                : place > 0 ? from - pyramid[place - 1].AgeFrom
                : LoneBandWidth;
            sum += share;
            int count = (int)Math.Round(people * sum / total) - ages.Count;
            ages.AddRange(Enumerable.Range(0, count).Select(person => from + person % width));
        }

        int[] shuffled = [.. ages];
        key.Stream().Shuffle(shuffled.AsSpan());
        return shuffled;
    }

    private Adjacency Connect(ContactMatrix matrix, RandomKey key, CancellationToken cancellation)
    {
        int[] bands = Array.ConvertAll(_ages, age => matrix.BandOf(age));
        int count = matrix.AgeFrom.Length;
        ILookup<int, int> byBand = Enumerable.Range(0, bands.Length).ToLookup(node => bands[node]);
        int[][] members = [.. Enumerable.Range(0, count).Select(band => byBand[band].ToArray())];
        (int Own, int Other)[] cells =
            [.. from own in Enumerable.Range(0, count) from other in Enumerable.Range(0, count) select (own, other)];

        // Ends of contacts: a pair within a band has both of its ends in one cell.
        bool isHome = LayerOf(matrix) == Home;
        double[,] ends = isHome ? HousemateEnds(bands, count) : new double[count, count];
        double Reported(int own, int other) => members[own].Length * matrix.Contacts[own, other];
        double Lacking(int own, int other) => members[own].Length == 0 || members[other].Length == 0
            ? 0
            : Math.Max(0, (Reported(own, other) + Reported(other, own)) / 2 - ends[own, other]);
        double target = cells.Sum(cell => Reported(cell.Own, cell.Other));
        double left = Math.Max(0, target - cells.Sum(cell => ends[cell.Own, cell.Other]));
        double scale = Math.Min(1, left / Math.Max(double.Epsilon, cells.Sum(cell => Lacking(cell.Own, cell.Other))));
        EdgeList.RequireCountable(left / 2);
        var pairs = new EdgeList();
        foreach ((int own, int other) in cells.Where(cell => cell.Own <= cell.Other))
        {
            cancellation.ThrowIfCancellationRequested();
            RandomStream random = key[own][other].Stream();
            long wanted = (long)(scale * Lacking(own, other) / (own == other ? 2 : 1) + random.NextDouble());
            for (long pair = 0; pair < wanted; pair++)
            {
                int source = members[own][random.NextIndex(members[own].Length)];
                int contact = members[other][random.NextIndex(members[other].Length)];
                if (_households[source] != _households[contact])
                {
                    pairs.Add(source, contact);
                }
            }
        }

        Adjacency edges = pairs.Build(bands.Length);
        foreach ((int source, int contact, _) in edges.Edges())
        {
            ends[bands[source], bands[contact]]++;
            ends[bands[contact], bands[source]]++;
        }

        double made = cells.Sum(cell => ends[cell.Own, cell.Other]);
        var means = new double[count, count];
        Array.ForEach(cells, cell =>
            means[cell.Own, cell.Other] = ends[cell.Own, cell.Other] / Math.Max(1, members[cell.Own].Length));
        _agreement.Add(new(
            isHome ? $"{Household} and {Home}" : LayerOf(matrix), made / bands.Length, target / bands.Length,
            new ContactMatrix(null, matrix.AgeFrom, means).LeadingEigenvalue, matrix.LeadingEigenvalue));
        return edges;
    }

    private double[,] HousemateEnds(int[] bands, int count)
    {
        var ends = new double[count, count];
        Membership households = Graph.Layers[0].Groups!;
        for (int node = 0; node < bands.Length; node++)
        {
            foreach (int other in households.GroupOf(node))
            {
                ends[bands[node], bands[other]] += other == node ? 0 : 1;
            }
        }

        return ends;
    }
}
