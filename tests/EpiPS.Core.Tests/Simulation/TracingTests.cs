using EpiPS.Graphs;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class TracingTests
{
    private const int Runs = 8000;
    private const double Chance = 0.8;
    private const double Period = 3;

    public static TheoryData<int, double, double?, int?> Cases =>
        new() { { 1, 0, null, null }, { 2, 0.6, 0.7, null }, { 2, 0, 1.5, null }, { 1, 0.9, null, 2 } };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Tracing_on_timed_contacts_agrees_with_a_naive_simulator(
        int depth, double sensitivity, double? lookBack, int? tests)
    {
        var tracing = new ContactTracing(0.8, 1.1)
        {
            DetectionProbability = 0.7,
            Delay = 0.61,
            TracingDelay = 0.23,
            Depth = depth,
            TestSensitivity = sensitivity,
            Adherence = 0.8,
            LookBack = lookBack,
            TestLimit = tests,
            TraceLimit = 3 * tests,
        };
        var random = new Random(1);
        string[] rows = [.. Enumerable.Range(0, 300).Select(place =>
            FormattableString.Invariant(
                $"{place % 20},{(place + 1 + random.Next(4)) % 20},{(place == 0 ? 0 : 8 * random.NextDouble())}"))];
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.csv");
        File.WriteAllLines(path, ["source,target,time", .. rows]);
        var graph = EpiPS.Formats.GraphFile.Read(path).Graph;
        File.Delete(path);
        var model = new SirModel
        {
            Graph = graph,
            TransmissionProbability = Chance,
            InfectiousPeriod = Law($"{Period}"),
            InitialNode = [graph.Ids[5]],
            StartTime = 0.001,
            Intervention = [tracing],
        };
        Contact[] contacts = [.. graph.Contacts!.All(graph.Adjacency)];
        var simulator = model.Prepare();
        var workspace = new EpiPS.Execution.Workspace();
        double[] differences =
        [
            .. Enumerable.Range(0, Runs).Select(run =>
                (double)simulator.FinalSize(EpiPS.Randomness.RandomKey.FromSeed(1)[run], workspace) - Naive(
                    contacts, tracing, random)),
        ];
        Verify.Mean(0, differences);
    }

    /// <summary>Plays every contact in order, and reads all of them for each trace.</summary>
    private static int Naive(Contact[] contacts, ContactTracing tracing, Random random)
    {
        PriorityQueue<Action<double>, double> agenda = new();
        Dictionary<int, double> onsets = [], releases = [];
        HashSet<int> detected = [];
        List<int> reachedOn = [], testedOn = [];
        bool Takes(List<int> days, double? limit, double now)
        {
            days.Add((int)now);
            return limit is null || days.Count(day => day == (int)now) <= limit;
        }

        bool IsInfectious(int person, double now) => onsets.TryGetValue(person, out double onset) && now <= onset + Period;
        bool IsFree(int person, double now) => now >= releases.GetValueOrDefault(person);

        void Detect(int person, double now)
        {
            if (IsInfectious(person, now) && detected.Add(person))
            {
                Trace(person, now, 1);
            }
        }

        void Trace(int person, double asked, int level) => agenda.Enqueue(
            now =>
            {
                var named = contacts.Where(one => (one.Source == person || one.Target == person) && one.Start <= asked)
                    .Where(one => tracing.LookBack is null || one.Start >= asked - tracing.LookBack)
                    .Select(one => one.Source + one.Target - person).Distinct().Order();
                foreach (int other in named.Where(other => !detected.Contains(other) && random.NextDouble() < tracing.Coverage))
                {
                    if (!Takes(reachedOn, tracing.TraceLimit, now))
                    {
                        break;
                    }

                    if (random.NextDouble() < tracing.Adherence)
                    {
                        releases[other] = now + tracing.QuarantinePeriod;
                    }

                    if (Takes(testedOn, tracing.TestLimit, now) && IsInfectious(other, now)
                        && random.NextDouble() < tracing.TestSensitivity)
                    {
                        Detect(other, now);
                    }
                    else if (level < tracing.Depth)
                    {
                        Trace(other, now, level + 1);
                    }
                }
            },
            asked + tracing.TracingDelay);

        void Infect(int person, double now)
        {
            onsets[person] = now;
            if (random.NextDouble() < tracing.DetectionProbability)
            {
                agenda.Enqueue(later => Detect(person, later), now + tracing.Delay);
            }
        }

        Infect(5, 0.001);
        foreach (Contact contact in contacts.Where(one => one.Start > 0.001))
        {
            agenda.Enqueue(
                now =>
                {
                    (int source, int target) =
                        onsets.ContainsKey(contact.Source) ? (contact.Source, contact.Target) : (contact.Target, contact.Source);
                    if (IsInfectious(source, now) && !detected.Contains(source) && !onsets.ContainsKey(target)
                        && IsFree(source, now) && IsFree(target, now) && random.NextDouble() < Chance)
                    {
                        Infect(target, now);
                    }
                },
                contact.Start);
        }

        while (agenda.TryDequeue(out var happen, out double time))
        {
            happen(time);
        }

        return onsets.Count;
    }
}
