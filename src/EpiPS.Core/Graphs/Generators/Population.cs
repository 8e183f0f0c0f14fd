using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>People without edges, with the Sex, Orientation and HiddenDegree that the growth model needs.</summary>
public static class Population
{
    public const double DefaultBisexualFraction = 0.05;

    /// <param name="hiddenDegree">The law of the number of earlier partners; by default P(k) ∝ k⁻² on 1 .. 100.</param>
    public static ContactGraph Create(
        int nodeCount, long seed, Distribution? hiddenDegree = null, double bisexualFraction = DefaultBisexualFraction)
    {
        Require.NodeCount(nodeCount);
        Require.Probability(bisexualFraction, "BisexualFraction");
        DiscreteLaw law = (hiddenDegree ?? Distribution.Parse("PowerLaw(exponent=2, max=100)")).AsCounts("HiddenDegree");
        double[] sex = new double[nodeCount];
        double[] orientation = new double[nodeCount];
        double[] hidden = new double[nodeCount];
        RandomKey key = RandomKey.FromSeed(seed);
        for (int node = 0; node < nodeCount; node++)
        {
            RandomStream random = key[node].Stream();
            sex[node] = random.NextIndex(2);
            orientation[node] = random.NextDouble() < bisexualFraction ? 1 : 0;
            hidden[node] = law.Draw(ref random);
        }

        NodeColumn[] columns =
        [
            new(NodeColumn.Sex, ColumnKind.Text, sex, Category.Sex.Levels),
            new(NodeColumn.Orientation, ColumnKind.Text, orientation, Category.Orientation.Levels),
            new(NodeColumn.HiddenDegree, ColumnKind.Integer, hidden),
        ];
        return new(Adjacency.Edgeless(nodeCount), columns: columns) { Seed = seed };
    }
}
