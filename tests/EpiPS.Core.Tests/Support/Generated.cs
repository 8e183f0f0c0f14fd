using CsCheck;
using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Tests.Support;

/// <summary>Random graphs, diseases, measures and methods, for property tests.</summary>
internal static class Generated
{
    private static readonly Gen<double> s_rate = Gen.Int[2, 20].Select(tenths => tenths / 10.0);
    private static readonly Gen<double> s_share = Gen.Int[1, 10].Select(tenths => tenths / 10.0);
    private static readonly Gen<double> s_time = Gen.Int[0, 8].Select(halves => halves / 2.0);

    public static Gen<Distribution> Period { get; } = Gen.OneOfConst(
        "Exponential(mean=1.5)", "Exponential(rate=1)", "1", "2.5", "Gamma(mean=2, sd=1)", "Uniform(0, 3)", "Empirical(0=1, 2=2)")
        .Select(Distribution.Parse);

    public static Gen<ContactGraph> Graph { get; } = Gen.Select(Gen.Int[6, 40], Gen.Int[0, 4], Gen.Int[1, 9999], CreateGraph);

    public static Gen<Intervention> Measure { get; } = Gen.OneOf<Intervention>(
        Gen.Select(s_share, s_share, (coverage, efficacy) => new MassVaccination(coverage / 2) { Efficacy = efficacy }),
        s_share.Select(coverage => new AcquaintanceVaccination(coverage / 2)),
        s_share.Select(coverage => new TargetedVaccination(coverage / 2)),
        Gen.Select(s_share, s_share, s_time, (coverage, chance, delay) => new RingVaccination(coverage, chance, delay / 2)),
        Gen.Select(s_share, s_time, s_share, (chance, delay, share) => new Isolation(chance, delay / 2, 1 - share)),
        Gen.Select(s_share, s_time, Gen.Bool, (share, from, ends) => new ContactReduction(share, from, ends ? from + 2 : null)));

    public static Gen<EpiSchedule> Schedule { get; } =
        Gen.Select(Gen.Int[0, 4], s_rate, s_rate, (kind, first, second) => kind switch
    {
        0 => new EpiSchedule { Time = [1, 2.5], Value = [first + 0.05, second] },
        1 => new EpiSchedule { Time = [0.5, 2.5], Value = [first + 0.05, second], Linear = true },
        2 => new EpiSchedule { Time = [0, 1], Value = [first + 0.05, 0], Period = 1.5 },
        3 => new EpiSchedule { Amplitude = first / 2, Peak = second, Period = 3 },
        _ => new EpiSchedule { RandomWalk = first / 4, Step = 0.5 },
    });

    /// <summary>Any model on a network that the product accepts, ready to run.</summary>
    public static Gen<NetworkModel> Model { get; } =
        Gen.Select(
                Gen.Select(Gen.OneOf(Standard(), Custom()), Gen.Int[0, 255], Schedule, Extend),
                Measure.Array[0, 2], Gen.Enum<SimulationMethod>(), Gen.Int[0, 63], s_time,
                Configure)
            .Where(IsRunnable);

    /// <summary>Checks the same cases on every machine: CsCheck's own Sample is seeded for its first case only.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        for (uint index = 0; index < count; index++)
        {
            cases.Sample(check, seed: new PCG(1, index).ToString(), iter: 1, threads: 1, print: Describe);
        }
    }

    public static bool IsRunnable(EpidemicModel model)
    {
        try
        {
            model.Prepare().RequireRunnable();
            return true;
        }
        catch (EpiException)
        {
            return false;
        }
    }

    private static string Describe<T>(T value) => value is NetworkModel model
        ? $"{model} {model.Graph?.Kind} {model.Method} {model.MaxTime} {(model as SirModel)?.Dynamics} "
            + string.Join("; ", (model as CompartmentModel)?.Transition ?? [])
        : $"{value}";

    private static ContactGraph CreateGraph(int people, int kind, int seed)
    {
        var random = new Random(seed);
        Adjacency pairs = ErdosRenyi.WithMeanDegree(people, 4, seed).Adjacency;
        var weighted = new EdgeList(weighted: true);
        List<(int, int, double, double)> contacts = [];
        foreach ((int source, int target, _) in pairs.Edges())
        {
            weighted.Add(source, target, random.Next(5) / 2.0);
            for (int contact = 0; contact < 6; contact++)
            {
                double start = kind == 2 ? random.Next(8) : 8 * random.NextDouble();
                contacts.Add((source, target, start, start + (kind == 4 ? random.NextDouble() : 0)));
            }
        }

        ContactGraph graph = kind switch
        {
            0 => new(pairs),
            1 => new(weighted.Build(people)),
            _ => TestModels.Timed(people, [.. contacts]),
        };
        return graph.WithColumns(
            TestGraphs.Numbers("factor", [.. Enumerable.Range(0, people).Select(_ => random.Next(1, 5) / 4.0)]));
    }

    private static Gen<NetworkModel> Standard() =>
        Gen.Select(
            Graph, Gen.Enum<Dynamics>(), s_rate, Period, Period, Gen.Int[0, 9], (graph, dynamics, rate, period, other, way) =>
        {
            var model = new SirModel
            {
                Graph = graph,
                Dynamics = dynamics,
                TransmissionRate = rate,
                InfectiousPeriod = dynamics == Dynamics.SI ? null : period,
                LatentPeriod = dynamics == Dynamics.SEIR ? other : null,
                ImmunePeriod = dynamics == Dynamics.SIRS ? other : null,
            };
            SirModel chance = model with { TransmissionRate = null, TransmissionProbability = rate / 2 };
            return (NetworkModel)(way switch
            {
                0 => model with { Graph = null, NodeCount = graph.NodeCount, WellMixed = true, TransmissionRate = rate / 8 },
                1 => model with
                {
                    Graph = null,
                    NodeCount = graph.NodeCount,
                    DegreeDistribution = Distribution.Parse("Poisson(4)")
                },
                _ when graph.Kind == GraphKind.Instants => chance,
                2 => model with { TransmissionRate = null, TransmissionDelay = Distribution.Parse("Gamma(mean=1, sd=0.5)") },
                3 => chance with { Dynamics = Dynamics.SIR, InfectiousPeriod = null, LatentPeriod = null, ImmunePeriod = null },
                _ => model,
            });
        });

    /// <summary>An infection, and then up to five moves between any of five compartments.</summary>
    private static Gen<NetworkModel> Custom()
    {
        Gen<char> name = Gen.Char["SEIRH"];
        var move = Gen.Select(name, name, name, Gen.Int[0, 3], s_rate);
        return Gen.Select(Graph, Gen.Bool, move.Array[1, 5], (graph, isLatent, moves) =>
        {
            string unit = graph.Kind == GraphKind.Instants ? "with" : "at";
            IEnumerable<string> rules = moves.Select((one, place) => one.Item4 switch
            {
                0 => $"{one.Item1} -> {one.Item2} by {one.Item3} {unit} 0.5 * p{place}",
                1 => $"{one.Item1} -> {one.Item2} after p{place}",
                _ => $"{one.Item1} -> {one.Item2} at p{place}",
            });
            string[] infection = isLatent ? [$"S -> E by I {unit} 0.8", "E -> I at 1"] : [$"S -> I by I {unit} 0.8"];
            return (NetworkModel)new CompartmentModel
            {
                Graph = graph,
                Transition = [.. infection, .. rules],
                Parameter = moves.Select((one, place) => KeyValuePair.Create($"p{place}", Distribution.Constant(one.Item5)))
                    .ToDictionary(),
            };
        });
    }

    /// <summary>
    /// Gives about half of the models some of layers, a schedule, dispersion and imports, or takes their graph away.
    /// </summary>
    private static NetworkModel Extend(NetworkModel model, int switches, EpiSchedule schedule)
    {
        bool IsOn(int place) => (switches >> place & 1) == 1;
        if (IsOn(0))
        {
            return model;
        }

        if (IsOn(1) && model.Graph is { } graph)
        {
            graph = Layering.AddWellMixed(Layering.AddGroups(graph, "Home", ["factor"], perCapita: true), "Town");
            double own = model is CompartmentModel ? 1 : 0.5;
            model = model with
            {
                Graph = graph,
                LayerRate = new Dictionary<string, double> { ["Contact"] = own, ["Home"] = 0.6, ["Town"] = 0.02 },
            };
            model = model is SirModel sir ? sir with { TransmissionRate = null, TransmissionProbability = null } : model;
        }
        else if (IsOn(5) && model is CompartmentModel custom)
        {
            model = custom with { Graph = null, NodeCount = 8, WellMixed = true };
        }

        bool byLayer = IsOn(6) && model.LayerRate is not null;
        return model with
        {
            TransmissionSchedule = IsOn(2) && !byLayer ? schedule : null,
            LayerSchedule = IsOn(2) && byLayer ? new Dictionary<string, EpiSchedule> { ["Home"] = schedule } : null,
            Dispersion = IsOn(3) && IsOn(7) ? 0.5 : null,
            ImportRate = IsOn(4) ? 0.05 : null,
        };
    }

    private static NetworkModel Configure(
        NetworkModel model, Intervention[] measures, SimulationMethod method, int switches, double time)
    {
        bool IsOn(int place) => (switches >> place & 1) == 1;
        NetworkModel configured = model with
        {
            Intervention = measures,
            InitialInfected = 2,
            InitialImmune = IsOn(0) && IsOn(1) ? 2 : null,
            StartTime = IsOn(2) ? time / 2 : null,
            MaxTime = IsOn(3) ? 3 + time : null,
            Susceptibility = IsOn(4) && IsOn(0) ? "factor" : null,
            Infectiousness = IsOn(5) && IsOn(1) ? "factor" : null,
        };
        NetworkModel byMethod = configured with
        {
            Intervention = [],
            Method = method,
            TimeStep = method is SimulationMethod.TimeStep or SimulationMethod.Snapshot ? 0.25 : null,
        };
        return method is not (SimulationMethod.Auto or SimulationMethod.EventDriven)
            && IsRunnable(byMethod) ? byMethod : configured;
    }
}
