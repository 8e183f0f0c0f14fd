using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>People in households or blocks, whose number from 1 becomes an attribute.</summary>
public static class Groups
{
    /// <summary>Cliques of drawn sizes, the last cut to fit, laid over a uniform random graph.</summary>
    public static ContactGraph Households(
        int nodeCount, Distribution size, double meanDegree, long seed, CancellationToken cancellation = default)
    {
        DiscreteLaw law = size.AsCounts("HouseholdSize");
        Require.AtLeast(law.Minimum, 1, "The least HouseholdSize");
        var edges = new EdgeList(cancellation: cancellation);
        foreach ((int source, int target, _) in ErdosRenyi
                .WithMeanDegree(nodeCount, meanDegree, seed, cancellation)
                .Adjacency.Edges())
        {
            edges.Add(source, target);
        }

        RandomStream random = RandomKey.FromSeed(seed)[0].Stream();
        List<int> sizes = [];
        for (int first = 0; first < nodeCount; first += sizes[^1])
        {
            sizes.Add((int)Math.Min(law.Draw(ref random), nodeCount - first));
            Link(edges, (first, sizes[^1]), (first, sizes[^1]), 1, ref random);
        }

        return Labelled(edges, "Household", sizes, seed);
    }

    /// <param name="mixing">Row by row, the probability of an edge between a person of one block and a person of another.</param>
    public static ContactGraph Blocks(int[] sizes, double[] mixing, long seed, CancellationToken cancellation = default)
    {
        int count = sizes.Length;
        Array.ForEach(mixing, value => Require.Probability(value, "An entry of MixingMatrix"));
        if (mixing.Length != (long)count * count
            || mixing.Where((value, i) => value != mixing[i % count * count + i / count]).Any())
        {
            throw new EpiException(
                "InvalidMixingMatrix",
                $"MixingMatrix must be symmetric, with {count} rows of {count} probabilities: one for each BlockSize.");
        }

        EdgeList.RequireCountable(sizes.Sum(size => (double)Require.AtLeast(size, 1, "BlockSize")));
        var edges = new EdgeList(
            mixing.Select((value, i) => value * sizes[i / count] * sizes[i % count] / 2).Sum(),
            cancellation: cancellation);
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        for (int row = 0, top = 0; row < count; top += sizes[row++])
        {
            for (int column = row, left = top; column < count; left += sizes[column++])
            {
                Link(edges, (top, sizes[row]), (left, sizes[column]), mixing[row * count + column], ref random);
            }
        }

        return Labelled(edges, "Block", sizes, seed);
    }

    /// <summary>Jumps from edge to edge of a rectangle of pairs. Within one group only the upper triangle counts.</summary>
    private static void Link(
        EdgeList edges, (int First, int Size) rows, (int First, int Size) columns, double probability, ref RandomStream random)
    {
        for (var pairs = new GeometricSkips((long)rows.Size * columns.Size, probability); pairs.MoveNext(ref random);)
        {
            (long row, long column) = Math.DivRem(pairs.Current, columns.Size);
            int source = rows.First + (int)row;
            int target = columns.First + (int)column;
            if (source < target)
            {
                edges.Add(source, target);
            }
        }
    }

    private static ContactGraph Labelled(EdgeList edges, string name, IReadOnlyList<int> sizes, long seed)
    {
        double[] labels = [.. sizes.SelectMany((size, group) => Enumerable.Repeat(group + 1.0, size))];
        return new(edges.Build(labels.Length), columns: [new(name, ColumnKind.Integer, labels)]) { Seed = seed };
    }
}
