using System.Runtime.InteropServices;
using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>When a run starts and stops, and who is infected or immune then. Every model's start is checked here.</summary>
internal sealed class OutbreakStart
{
    private readonly int _people;
    private readonly double _time;
    private readonly double _randomSpan;
    private readonly int[] _namedInfected;
    private readonly int[] _namedImmune;
    private readonly int _randomInfected;
    private readonly int _randomImmune;

    /// <param name="unavailable">People who are out of the epidemic from the start, such as a history's.</param>
    public OutbreakStart(
        EpidemicModel model, double defaultTime = 0, int[]? unavailable = null, int mostPeople = Require.MostNodes)
    {
        var network = model as NetworkModel;
        _people = Require.NodeCount(model.PopulationSize, minimum: 1, mostPeople);
        _time = Require.Finite(model.StartTime ?? defaultTime, nameof(model.StartTime));
        MaxTime = model.MaxTime is { } stop ? Require.NonNegative(stop, nameof(model.MaxTime)) : double.PositiveInfinity;
        _randomSpan = network is { RandomStartTime: true } ? RandomSpan(model) : 0;
        _namedInfected = Resolve(model, model.InitialNode, nameof(model.InitialNode));
        _namedImmune = unavailable ?? Resolve(model, network?.ImmuneNode, nameof(network.ImmuneNode));
        _randomInfected = Require.AtLeast(
            model.InitialInfected ?? (model.InitialNode is null ? 1 : 0), 0, nameof(model.InitialInfected));
        _randomImmune = Require.AtLeast(network?.InitialImmune ?? 0, 0, nameof(network.InitialImmune));
        Check(model);
    }

    /// <summary>Infinity where the model sets none.</summary>
    public double MaxTime { get; }

    /// <summary>The start of a run that follows only counts.</summary>
    public (double Time, int Infected, int Immune) Counts => (_time, _randomInfected, _randomImmune);

    /// <summary>The run's start. The spans last until the workspace draws another.</summary>
    public Drawn Draw(RandomKey run, Workspace workspace)
    {
        RandomStream random = run[RunStreams.Start].Stream();
        double time = _time + random.NextDouble() * _randomSpan;
        Chosen chosen = workspace.Get<Chosen>();
        if (_randomInfected == 1 && _namedImmune.Length + _randomImmune == 0)
        {
            chosen.Only[0] = random.NextIndex(_people);
            return new(time, chosen.Only, []);
        }

        // The infected are drawn before the immune, so that scenarios which differ in immunity share their first cases.
        chosen.Begin(_people, _namedImmune, _namedInfected);
        chosen.AddRandom(_randomInfected, _people, ref random);
        int infectedEnd = chosen.Nodes.Count;
        chosen.AddRandom(_randomImmune, _people, ref random);
        chosen.Nodes.AddRange(_namedImmune);
        Span<int> nodes = CollectionsMarshal.AsSpan(chosen.Nodes);
        return new(time, nodes[_namedImmune.Length..infectedEnd], nodes[infectedEnd..]);
    }

    private static int[] Resolve(EpidemicModel model, IReadOnlyList<string>? ids, string parameter) =>
        ids is null ? [] : [.. ids.Select(id => model.Ids.Resolve(id, parameter))];

    private static double RandomSpan(EpidemicModel model)
    {
        if (model is not { Graph.Recording: { } contacts, StartTime: null })
        {
            throw new EpiException(Require.Conflict, $"-RandomStartTime needs a temporal graph, and cannot go with -StartTime.");
        }

        return contacts.Span;
    }

    private void Check(EpidemicModel model)
    {
        if (model.InitialNode is not null && model.InitialInfected is not null)
        {
            throw new EpiException(Require.Conflict, $"Give -InitialInfected (a count) or -InitialNode (ids), not both.");
        }

        HashSet<int> seen = [];
        if (_namedImmune.Concat(_namedInfected).Where(node => !seen.Add(node)).DefaultIfEmpty(-1).First() is >= 0 and int twice)
        {
            throw new EpiException(
                Require.Conflict,
                $"'{model.Ids[twice]}' is named more than once among the people who start infected, immune or detected. "
                    + $"Name each once.");
        }

        long infected = (long)_randomInfected + _namedInfected.Length;
        long available = (long)_people - _namedImmune.Length - _randomImmune;
        if (infected > available)
        {
            throw new EpiException(
                "MoreInfectedThanPeople",
                $"{infected} people should start infected, but of {_people} only {Math.Max(0, available)} can be. Lower "
                    + $"InitialInfected{(available < _people ? " or the number who start immune or detected" : "")}, "
                    + $"or add people.");
        }

        if (MaxTime < _time + _randomSpan)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"MaxTime is {MaxTime}, but a run can start as late as {_time + _randomSpan}. "
                    + $"MaxTime is a time on the graph's clock, not a duration: raise it.");
        }
    }

    public readonly ref struct Drawn(double time, ReadOnlySpan<int> infected, ReadOnlySpan<int> immune)
    {
        public double Time { get; } = time;

        public ReadOnlySpan<int> Infected { get; } = infected;

        public ReadOnlySpan<int> Immune { get; } = immune;
    }

    private sealed class Chosen
    {
        private bool[] _taken = [];

        public int[] Only { get; } = new int[1];

        public List<int> Nodes { get; } = [];

        public void Begin(int people, int[] first, int[] second)
        {
            Mark(false);
            _taken = _taken.Length < people ? new bool[people] : _taken;
            Nodes.Clear();
            Nodes.AddRange(first);
            Nodes.AddRange(second);
            Mark(true);
        }

        public void AddRandom(int count, int people, ref RandomStream random)
        {
            for (int wanted = Nodes.Count + count; Nodes.Count < wanted;)
            {
                int node = random.NextIndex(people);
                if (!_taken[node])
                {
                    _taken[node] = true;
                    Nodes.Add(node);
                }
            }
        }

        private void Mark(bool isTaken)
        {
            foreach (int node in Nodes)
            {
                _taken[node] = isTaken;
            }
        }
    }
}
