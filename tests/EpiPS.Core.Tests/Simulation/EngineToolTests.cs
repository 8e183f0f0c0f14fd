using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;
using EpiPS.Simulation.Transmission;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

/// <summary>The engines' data structures beside plain ways of doing the same.</summary>
public class EngineToolTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(5000)]
    public void The_tournament_gives_the_earliest_person_as_a_dictionary_does(int people)
    {
        (var random, var queue, Dictionary<int, double> plain) = (new Random(1), new Tournament(), []);
        for (int step = 0; step < 6000; step++)
        {
            if (random.Next(5) < 3)
            {
                (int person, double time) = (random.Next(Math.Min(people, step + 1)), random.Next(-20, 60));
                queue.Offer(person, time);
                plain[person] = Math.Min(time, plain.GetValueOrDefault(person, time));
                continue;
            }

            Assert.Equal(plain.Count > 0, queue.TryTake(out int first, out double earliest));
            Assert.Equal(plain.Select(pair => (pair.Value, pair.Key)).DefaultIfEmpty().Min(), (earliest, first));
            plain.Remove(first);
        }

        queue.Clear();
        Assert.False(queue.TryTake(out _, out _));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_index_finds_each_pairs_next_contact_as_a_scan_does(bool intervals)
    {
        ContactGraph graph = RandomTimed(intervals);
        (Partnerships index, double[] ends) = (Partnerships.Of(graph), graph.Contacts.Ends ?? graph.Contacts.Starts);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            Range[] pairs =
            [
                .. index[node].ToArray().Select(pair => PairContacts.Of(graph)[graph.Adjacency.Slot(node, pair.Partner)]),
            ];
            for (double time = -1; time < 64; time += 0.5)
            {
                int[] scanned = [.. pairs.Select(own => own.Start.Value + ends[own].Count(end => end <= time))];
                int[] next = [.. pairs.Select(own => own.End.Value)];
                Assert.Equal(!scanned.SequenceEqual(next), index.FindNext(node, time, next));
                Assert.Equal(scanned, next);
            }
        }
    }

    [Theory]
    [InlineData(Dynamics.SIS)]
    [InlineData(Dynamics.SIRS)]
    public void Firings_drawn_ahead_in_large_groups_give_the_event_driven_law(Dynamics dynamics)
    {
        var model = new SirModel
        {
            Graph = BarabasiAlbert.Create(2000, 3, 1),
            Dynamics = dynamics,
            TransmissionRate = 0.5,
            RecoveryRate = 1,
            ImmunePeriod = dynamics == Dynamics.SIRS ? Law("Exponential(mean=2)") : null,
            InitialInfected = 300,
            MaxTime = 3,
        };
        SimulationRun[] ahead = (model with { Method = SimulationMethod.CompositionRejection }).Runs(200);
        SimulationRun[] reference = (model with { Method = SimulationMethod.EventDriven }).Runs(200);
        Assert.All(
            new Func<SimulationRun, double>[] { run => run.Infections, run => run.Infectious, run => run.FinalSize },
            value => Verify.SameMean(reference.Select(value), ahead.Select(value)));
    }

    [Fact]
    public void Rows_of_any_length_come_out_sorted_and_merged()
    {
        (var random, var edges, HashSet<(int, int)> plain) = (new Random(1), new EdgeList(), []);
        for (int edge = 0; edge < 600; edge++)
        {
            (int node, int other) = (random.Next(1 + random.Next(90)), random.Next(90));
            edges.Add(node, other);
            plain.UnionWith(node == other ? [] : [(node, other), (other, node)]);
        }

        Adjacency built = edges.Build(90);
        Assert.Equal(
            plain.Order(),
            Enumerable.Range(0, 90).SelectMany(node => built[node].ToArray().Select(other => (node, other))));
    }
}
