using CsCheck;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

/// <summary>What holds for every model, tried on generated ones.</summary>
public class PropertyTests
{
    private const int Cases = 1500;

    /// <summary>
    /// Where several contact transitions can fall on one instant, or a ring on everyone's fixed wait, their order is the queue's,
    /// which anything can change.
    /// </summary>
    private static readonly Gen<NetworkModel> s_withoutRaces = Generated.Model.Where(model =>
        model.Graph?.Kind != GraphKind.Instants || model.CompileDisease().Transitions.Count(one => one.By >= 0) == 1)
        .Where(model => !model.Intervention.OfType<RingVaccination>().Any() || model.CompileDisease().Waits[0].Length == 0);

    [Fact]
    public void The_generated_models_use_every_method_and_kind_of_graph()
    {
        List<NetworkModel> models = [];
        Generated.Model.ForAll(Cases, models.Add);
        Assert.Equal(
            Enum.GetValues<SimulationMethod>().Skip(1), models.Select(model => model.Prepare().Method).Distinct().Order());
        Assert.Equal(
            Features.Imports | (Features.Imports - 1),
            models.Aggregate(Features.GroupReduction | Features.NamedPeople, (all, model) =>
                all | model.FeaturesOf(model.CompileDisease())));
        Assert.Equal(4, models.Select(model => model.Graph?.Kind).Distinct().Count());
        Assert.InRange(models.Count(model => model is CompartmentModel), Cases / 10, Cases * 9 / 10);
    }

    [Fact]
    public void A_curve_holds_everyone_in_each_row_and_ends_as_its_run_does() => Generated.Model.ForAll(Cases, model =>
    {
        SimulationRun run = model.Runs(1)[0];
        var curve = new EpiCurve([run]);
        CurveSeries[] compartments = [.. model.Prepare().Disease.Compartments.Select(one => curve[one.Name])];
        Assert.All(
            Enumerable.Range(0, curve.Times.Count),
            row => Assert.Equal(model.PopulationSize, compartments.Sum(series => series.Median[row])));
        Assert.All(compartments, series => Assert.InRange(series.Median.Min(), 0, model.PopulationSize));
        Assert.Equal(model.Prepare().Run(run.Ensemble[0].Key, new()).Counts, compartments.Select(series => series.Median[^1]));
        Assert.Equal(run.Infections, curve["Incidence"].Median.Sum());
    });

    [Fact]
    public void A_run_is_what_its_events_add_up_to() => Generated.Model.ForAll(Cases, model =>
    {
        SimulationRun run = model.Runs(1)[0];
        Dictionary<string, Compartment> named = model.CompileDisease().Compartments.ToDictionary(one => one.Name);
        Dictionary<string, string> state = [];
        List<string> infected = [];
        int peak = 0;
        foreach (IGrouping<double, EpiEvent> moment in run.GetEvents().Where(one => one.To is not null).GroupBy(one => one.Time))
        {
            Assert.InRange(moment.Key, run.StartTime, model.MaxTime ?? double.MaxValue);
            foreach (EpiEvent change in moment)
            {
                Assert.Equal(state.GetValueOrDefault(change.Node, named.Keys.First()), change.From);
                state[change.Node] = change.To;
                infected.AddRange(named[change.To].IsInfected && !named[change.From].IsInfected ? [change.Node] : []);
            }

            peak = Math.Max(peak, state.Values.Count(name => named[name].Role == Role.Infectious));
        }

        Assert.Equal((infected.Distinct().Count(), infected.Count, peak), (run.FinalSize, run.Infections, run.PeakPrevalence));
        Assert.Equal(run.FinalSize, new Ensemble(model, 1, 1).Summarize().MeanFinalSize);
        Assert.Equal(run.Infections, new TransmissionReport([run]).Cases);
    });

    [Fact]
    public void Whoever_becomes_infectious_unaided_after_a_contact_was_infected_by_it() => Generated.Model.ForAll(Cases, model =>
    {
        Disease disease = model.CompileDisease();
        foreach (Transition contact in disease.Transitions.Where(one => one is { By: >= 0, From: 0 }))
        {
            bool fallsIll = disease.Transitions.Any(one =>
                one.Wait is not null && one.From == contact.To && disease.Spreads[one.To].Length > 0);
            Assert.True(!fallsIll || disease.Compartments[contact.To].IsInfected);
        }
    });

    [Fact]
    public void A_measure_changes_nothing_before_it_starts() => s_withoutRaces.ForAll(Cases, drawn =>
    {
        var model = (NetworkModel)ScenarioComparison.Pairable(drawn with { Method = default, TimeStep = null });
        double start = model.StartTime ?? 0;
        Intervention[] late = [new ContactReduction(0.9, start + 1.5), new Isolation(1, 1.5)];
        string[] Before(EpidemicModel one) =>
            [.. one.Runs(1)[0].GetEvents().Where(change => change.Time < start + 1.5).Select(WithoutSource).Order()];
        Assert.All(late, measure =>
            Assert.Equal(Before(model), Before(model with { Intervention = [.. model.Intervention, measure] })));
    });

    [Fact]
    public void Stopping_earlier_gives_the_start_of_the_same_run() => s_withoutRaces.ForAll(Cases, model =>
    {
        double stop = (model.StartTime ?? 0) + 1;
        Assert.Equal(
            model.Runs(1)[0].GetEvents().Where(change => change.Time <= stop).Select(WithoutSource).Order(),
            (model with { MaxTime = stop }).Runs(1)[0].GetEvents().Select(WithoutSource).Order());
    });

    [Fact]
    public void Every_parameter_changes_the_runs_or_is_refused() =>
        Generated.Model.Where(model => model is SirModel { Intervention: [] or [not ContactReduction { From: > 1 }] })
            .ForAll(300, model =>
        {
            string Events(EpidemicModel one, int run) => Json(one.Runs(1, run)[0].GetEvents());
            foreach ((string name, double value) in model.Parameters)
            {
                double[] others =
                    model.FindParameter(name)
                        .IsCount ? [value + 1] : [0, value / 2, value - 1, value + 0.5, value + 1, value + 2, value + 4];
                EpidemicModel[] changed =
                    [.. others.Where(other => other != value).SelectMany(other => TryWith(model, name, other))];
                Assert.True(
                    changed.Length == 0
                    || ModelWarnings.Of(model, []).Any()
                    || changed.Any(other => Enumerable.Range(1, 100).Any(run => Events(other, run) != Events(model, run))),
                    name);
            }
        });

    [Fact]
    public void An_outbreak_that_is_advanced_in_steps_is_the_unbroken_run() =>
        s_withoutRaces.Where(model => model.TimeStep is null).ForAll(Cases, model =>
        {
            Simulator simulator = (model with { MaxTime = 8 }).Prepare();
            string Play(params double[] stops)
            {
                List<Change> changes = [];
                Outbreak outbreak = simulator.Begin(new(1), new(), changes);
                Array.ForEach(stops, outbreak.AdvanceTo);
                return Json(outbreak.Summarize()) + Json(changes);
            }

            Assert.Equal(Play(8), Play(2, 2, 2.5, 3.1, 6, 8));
            if (simulator is SingleWaveSimulator or CountSimulator
                || (simulator is EventDrivenSimulator && !KeepsReleasedTies(model with { MaxTime = 8 })))
            {
                Outbreak outbreak = simulator.Begin(new(1), new());
                outbreak.AdvanceTo(8);
                Assert.Equal(
                    Json(simulator.Run(new(1), new()) with { LastChange = 0 }),
                    Json(outbreak.Summarize() with { LastChange = 0 }));
            }
        });

    [Fact]
    public void A_fork_keeps_the_past_and_its_parent_and_is_replayed_from_its_lineage() =>
        Generated.Model.Where(model => model.TimeStep is null).ForAll(Cases, model =>
        {
            Simulator simulator = model.Prepare();
            List<Change> past = [], future = [], unbroken = [], replayed = [];
            Outbreak parent = simulator.Begin(new(1), new(), past);
            parent.AdvanceTo(3);
            Outbreak fork = parent.Fork(new(2), new(), future);
            Assert.Equal(Json(parent.Summarize()), Json(fork.Summarize()));
            fork.AdvanceTo(7);
            Assert.All(future, change => Assert.InRange(change.Time, Math.BitIncrement(3.0), 7));

            new Lineage(new(1)).Fork(3, new(2)).Replay(simulator, replayed).AdvanceTo(7);
            Assert.Equal([.. past, .. future], replayed);
            parent.AdvanceTo(7);
            simulator.Begin(new(1), new(), unbroken).AdvanceTo(7);
            Assert.Equal(unbroken, past);
        });

    [Fact]
    public void A_schedule_changes_nothing_before_it_starts() =>
        s_withoutRaces.Where(model => model is { Graph: not null, Infectiousness: null, Susceptibility: null }
            && !model.Schedules.Any()).ForAll(Cases / 2, drawn =>
        {
            var model = (NetworkModel)ScenarioComparison.Pairable(drawn with { Method = default, TimeStep = null, MaxTime = 6 });
            NetworkModel raised = model with { TransmissionSchedule = new() { Time = [3, 4], Value = [3, 0.2] } };
            string[] Before(EpidemicModel one) =>
                [.. one.Runs(1)[0].GetEvents().Where(change => change.Time < 3).Select(WithoutSource).Order()];
            Assert.Equal(Before(model), Before(Generated.IsRunnable(raised) && !KeepsReleasedTies(model) ? raised : model));
        });

    [Fact]
    public void A_curve_made_in_one_pass_is_that_of_the_runs_and_its_groups_add_up_to_it() =>
        Generated.Model.ForAll(Cases / 3, model =>
    {
        var ensemble = new Ensemble(model, 5, 1);
        var whole = new EpiCurve([.. ensemble.Simulate()], 0.7);
        Assert.Equal(Json(whole), Json(EpiCurve.Of(ensemble, 0.7, null, null).Single()));
        foreach (string groupBy in model.Graph is null ? [] : new[] { "factor", "Layer" })
        {
            EpiCurve[] parts = EpiCurve.Of(ensemble, 0.7, groupBy, null);
            Assert.All(parts[0].Series, series => Assert.Equal(
                whole[series.Name].Mean, whole.Times.Select((_, row) => parts.Sum(part => part[series.Name].Mean[row])),
                (one, other) => Math.Abs(one - other) < 1e-9));
        }
    });

    [Fact]
    public void A_run_ends_when_lasting_cases_try_only_those_whom_nothing_will_open_to_them()
    {
        var model = new CompartmentModel
        {
            Graph = TestGraphs.Parse(2, "0-1"),
            Transition = ["S -> I by I at 0", "I -> R at 1", "R -> X by R at 1"],
        };
        Assert.Equal(1, model.Runs(1)[0].Susceptible);
    }

    [Fact]
    public void A_saved_model_gives_the_same_runs() => Generated.Model.ForAll(Cases / 3, model =>
    {
        byte[] saved = StorageJson.Write<EpidemicModel>(model);
        EpidemicModel read = StorageJson.Read<EpidemicModel>(saved);
        Assert.Equal(saved, StorageJson.Write(read));
        Assert.Equal(Json(model.Runs(1)[0].GetEvents()), Json(read.Runs(1)[0].GetEvents()));
    });

    /// <summary>
    /// Such a run has the first release's order of simultaneous events, and one with a new feature or a pause has not.
    /// </summary>
    private static bool KeepsReleasedTies(EpidemicModel model) =>
        model.Prepare() is EventDrivenSimulator { TiesMatter: true, PreparedModel.IsReleased: true };

    /// <summary>Which of two causes at one moment is named depends on what else is in the queue.</summary>
    private static string WithoutSource(EpiEvent change) => $"{change.Time:R} {change.Node} {change.Event}";

    private static EpidemicModel[] TryWith(EpidemicModel model, string name, double value)
    {
        try
        {
            return model.With(name, value) is var changed && Generated.IsRunnable(changed) ? [changed] : [];
        }
        catch (EpiException)
        {
            return [];
        }
    }
}
