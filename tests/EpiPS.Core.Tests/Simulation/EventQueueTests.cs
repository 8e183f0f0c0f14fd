using EpiPS.Simulation.Engines;

namespace EpiPS.Tests.Simulation;

public class EventQueueTests
{
    [Fact]
    public void The_queue_gives_events_in_order_whatever_its_buckets()
    {
        var random = new Random(1);
        foreach (double width in new[] { 1e-9, 1e-3, 0.1, 50, double.PositiveInfinity })
        {
            var queue = new EventQueue();
            queue.Begin(0, width, asHeap: false);
            SortedSet<(double Time, int Source)> naive = [];
            double now = 0;
            for (int step = 0; step < 30_000; step++)
            {
                if (step < 20_000)
                {
                    double wait = random.Next(4) switch
                    {
                        0 => Math.Ceiling(now) + 1 - now,
                        1 => 100 * random.NextDouble(),
                        _ =>
                        random.NextDouble()
                    };
                    queue.Add(now + wait, 0, step, 0, 0, 0, EventKind.Exit);
                    naive.Add((now + wait, step));
                }

                double limit = now + (step % 3 == 0 ? 0.001 : 0) + (step < 20_000 ? 0 : 0.02);
                while (queue.TryTake(limit, out Event next))
                {
                    Assert.Equal(naive.Min, (next.Time, next.Source));
                    naive.Remove(naive.Min);
                }

                now = limit;
                Assert.True(naive.Count == 0 || naive.Min.Time > limit);
            }

            Assert.Empty(naive);
        }
    }
}
