using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Matching;
using MathNet.Numerics.Distributions;

namespace EpiPS.Tests.Matching;

/// <summary>The tuned parts of the searches, each beside a plain calculation.</summary>
public class MatchingPartsTests
{
    [Theory]
    [InlineData(30, 4, 0, false)]
    [InlineData(36, 4, 0.3, true)]
    [InlineData(36, 14, 0.5, false)]
    public void The_best_exchange_is_the_best_of_all_scored_in_full(int order, double degree, double padding, bool hasLabels)
    {
        var random = new Random(1);
        ContactGraph Draw(int count) => ErdosRenyi.WithMeanDegree(count, degree, random.Next())
            .WithColumns(TestGraphs.Numbers("Age", [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())]));
        var problem =
            new MatchProblem(Draw(30), Draw(order), new() { Padding = padding, Label = hasLabels ? ["Age"] : null }, default);
        int[] images = [.. Enumerable.Range(0, 30)];
        var exchanges = new Exchanges(new(problem), images);
        double Gain(int node, int place)
        {
            int[] swapped = [.. images.Select(image => image == place ? images[node] : image)];
            swapped[node] = place;
            return (problem.Score(images).Objective - problem.Score(swapped).Objective) / (problem.EdgeGain + problem.LabelGain);
        }

        for (int step = 0; step < 200; step++)
        {
            int node = random.Next(30);
            int best = exchanges.Best(node, locked: -1);
            Assert.Equal(Enumerable.Range(0, order).Max(place => Gain(node, place)), best < 0 ? 0 : Gain(node, best), 1e-4);

            // Mostly uphill, so that nodes come to hold edges.
            int target = best >= 0 && step % 4 > 0 ? best : (images[node] + random.Next(1, order)) % order;
            Assert.Equal(Gain(node, target), exchanges.Gain(node, target), 1e-4);
            exchanges.Swap(images[node], target);
        }
    }

    [Fact]
    public void The_ratio_of_two_degrees_is_that_of_thinning_and_adding()
    {
        Adjacency small = ErdosRenyi.WithMeanDegree(200, 5, 1).Adjacency;
        Adjacency large = ErdosRenyi.WithMeanDegree(200, 4, 2).Adjacency;
        var model = new CopyModel(small, large);
        for (int node = 0; node < 200; node++)
        {
            int degree = large.Degree(node);
            double added = model.NewEdges[model.SmallClasses[node]];
            double probability = Enumerable.Range(0, degree + 1)
                .Sum(kept => Binomial.PMF(model.Survival, small.Degree(node), kept) * Poisson.PMF(added, degree - kept));
            double share = Enumerable.Range(0, 200).Count(place => large.Degree(place) == degree) / 200.0;
            Assert.Equal(probability / share, model.Degrees[model.SmallClasses[node]][model.LargeClasses[node]].Ratio, 1e-8);
        }
    }

    [Fact]
    public void With_two_neighbours_one_pass_gives_the_sum_over_every_pairing()
    {
        var problem = new MatchProblem(WattsStrogatz.Create(60, 4, 0.6, 1), WattsStrogatz.Create(60, 4, 0.3, 2), new(), default);
        (Adjacency small, Adjacency large) = (problem.Small, problem.Large);
        var model = new CopyModel(small, large);
        var likelihood = new NeighborhoodLikelihood(new(problem), new(problem));
        int node = Enumerable.Range(0, 60).First(one => small.Degree(one) == 2);
        CopyModel.DegreePair Pair(int one, int other) => model.Degrees[model.SmallClasses[one]][model.LargeClasses[other]];

        // An edge is lost, which −1 stands for, or becomes one of the place's.
        double Factor(int slot, int largeSlot) => largeSlot < 0
            ? 1 - model.Survival
            : model.Survival / model.NewEdges[model.SmallClasses[node]]
                * Pair(small.Neighbors[slot], large.Neighbors[largeSlot]).OnwardRatio
                * model.Triangles[model.SmallTriangles[slot]][model.LargeTriangles[largeSlot]];

        for (int place = 0; place < 60; place++)
        {
            int[] fates = [-1, .. Enumerable.Range(large.Offsets[place], large.Degree(place))];
            double sum = fates.Sum(first => fates
                .Where(second => second != first || second < 0)
                .Sum(second => Factor(small.Offsets[node], first) * Factor(small.Offsets[node] + 1, second)));
            Assert.Equal(Pair(node, place).LogIfAllNew + Math.Log(sum), likelihood.LogRatio(node, place, depth: 2), 1e-9);
        }
    }
}
