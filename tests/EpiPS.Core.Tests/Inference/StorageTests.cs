using EpiPS.Execution;
using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestFits;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Inference;

public sealed class StorageTests : IDisposable
{
    private static readonly AbcCandidate[] s_coin = [new(Coin, Priors("TransmissionProbability ~ Beta(6, 3)"))];
    private static readonly AbcOptions s_quick = new() { ParticleCount = 20, MaxSimulations = 1200, Seed = 1 };

    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    private string SavedPath => Path.Join(_folder, "saved");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData(AbcMethod.Smc, AbcDistance.Summary)]
    [InlineData(AbcMethod.Smc, AbcDistance.Adaptive)]
    [InlineData(AbcMethod.Mcmc, AbcDistance.Summary)]
    [InlineData(AbcMethod.Rejection, AbcDistance.Adaptive)]
    public void A_fit_that_is_stopped_at_every_chance_ends_as_the_unbroken_one(AbcMethod method, AbcDistance distance)
    {
        AbcOptions options = s_quick with
        {
            Method = method,
            Distance = distance,
            MaxSimulations = 400,
            Adjust = method == AbcMethod.Rejection,
        };
        AbcFit resumed = null;
        int stops = 0;
        for (; resumed is null or { StopReason: AbcStopReason.TimeLimit }; stops++)
        {
            try
            {
                resumed = Abc.Fit(
                    s_coin, Tosses,
                    options with
                    {
                        Seed = stops == 0 ? 1 : null,
                    },
                    new() { ThrottleLimit = 1 },
                    new() { CheckpointPath = SavedPath, TimeLimit = TimeSpan.Zero });
            }
            catch (EpiException error) when (error.Id == "TimeLimit")
            {
            }
        }

        Assert.InRange(stops, 10, 500);
        Assert.Equal(Json(Abc.Fit(s_coin, Tosses, options)), Json(resumed));
    }

    [Fact]
    public void Cancellation_leaves_a_checkpoint_that_is_not_redone()
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        AbcOptions options = s_quick with
        {
            Method = AbcMethod.Rejection,
            DistanceFunction = (simulated, observed) =>
            {
                if (++calls == 1000)
                {
                    stop.Cancel();
                }

                return Math.Abs(simulated.Sum() - observed.Sum());
            },
        };
        AbcFit Fit(WorkOptions work) => Abc.Fit(s_coin, Tosses, options, work, new() { CheckpointPath = SavedPath });
        Assert.Throws<OperationCanceledException>(() => Fit(new() { Cancellation = stop.Token }));
        string resumed = Json(Fit(new()));
        Assert.InRange(calls, 1200, 1800);
        Assert.Equal(Json(Abc.Fit(s_coin, Tosses, options)), resumed);
    }

    [Fact]
    public void A_foreign_damaged_or_busy_checkpoint_is_refused_and_left_untouched()
    {
        var control = new FitControl { CheckpointPath = SavedPath };
        void Refused(
            string id, string words, AbcCandidate[] candidates = null, ObservedData data = null, AbcOptions options = null)
        {
            byte[] before = File.ReadAllBytes(SavedPath);
            Verify.Refused(id, () => Abc.Fit(candidates ?? s_coin, data ?? Tosses, options ?? s_quick, control: control), words);
            Assert.Equal(before, File.ReadAllBytes(SavedPath));
        }

        AbcFit fit = Abc.Fit(s_coin, Tosses, s_quick, control: control);
        Refused("ForeignCheckpoint", "other data", data: new ObservedData.FinalSizes([1]));
        Refused("ForeignCheckpoint", "another model", candidates: [new(Coin with { NodeCount = 3 }, s_coin[0].Prior)]);
        Refused("ForeignCheckpoint", "other settings", options: s_quick with { Quantile = 0.3 });
        Refused("ForeignCheckpoint", "the seed 1", options: s_quick with { Seed = 2 });
        using (new Checkpoint(SavedPath, fit.Problem))
        {
            Refused("CheckpointInUse", "Another fit");
        }

        string text = File.ReadAllText(SavedPath);
        foreach ((string content, string id) in new[]
            {
                (text[..^20], "DamagedFile"),
                (text.Replace("\"Seed\":1", "\"Seed\":7"), "DamagedFile"),
                (text.Replace("checkpoint 1", "checkpoint 3"), "NewerFormat"),
                ("", "NotASavedFile"),
                ("id,age\n", "NotASavedFile"),
            })
        {
            File.WriteAllText(SavedPath, content);
            Refused(id, SavedPath);
        }

        Assert.Equal([SavedPath], Directory.GetFiles(_folder));
    }

    [Fact]
    public void Every_kind_of_fit_comes_back_whole_and_predicts_the_same()
    {
        foreach (AbcFit fit in Fits())
        {
            using (FileStream stream = File.Create(SavedPath))
            {
                FitFile.Write(stream, fit);
            }

            AbcFit read = FitFile.Read(SavedPath);
            Assert.Equal(Json(fit), Json(read));
            Assert.Equal(Json(fit.Predict(5, 1).Simulate().ToArray()), Json(read.Predict(5, 1).Simulate().ToArray()));
            Assert.Equal(Json(new PredictiveCheck(fit, 5, 1)), Json(new PredictiveCheck(read, 5, 1)));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_version_1_fit_opens_with_all_that_it_held(int place)
    {
        string path = RealData.Fixture("Inference", $"version1-{place}.epifit");
        using var again = new MemoryStream();
        FitFile.Write(again, FitFile.Read(path));
        Assert.Equal(File.ReadAllBytes(path), again.ToArray());
    }

    [Fact]
    public void A_version_1_checkpoint_resumes()
    {
        File.Copy(RealData.Fixture("Inference", "version1.checkpoint"), SavedPath);
        Assert.Equal(
            Abc.Fit(s_coin, Tosses, s_quick).Estimates[0].Mean,
            Abc.Fit(s_coin, Tosses, s_quick, control: new() { CheckpointPath = SavedPath }).Estimates[0].Mean, 1e-9);
    }

    /// <summary>Between them, every kind of model, intervention, data and method.</summary>
    private static IEnumerable<AbcFit> Fits()
    {
        AbcOptions tiny = s_quick with { ParticleCount = 6, MaxSimulations = 30 };
        GrowthModel growth = QuickGrowth with
        {
            Graph = EpiPS.Graphs.Generators.Population.Create(40, 1),
            InitialInfected = 12,
            RateTable = [new(GrowthRate.ContactRate) { Factor = 2, Person = new Dictionary<string, string> { ["Sex"] = "M" } }],
        };
        SimulationRun truth = growth.Runs(1)[0];
        growth = growth with { History = truth.GetObservedGraph(20) };
        yield return Abc.Fit(
            [new(growth, Priors("DetectionRate ~ LogUniform(0.01, 1)")), new(growth with { TracingRate = 0 }, Priors())],
            ObservedData.Of(truth),
            tiny with { Distance = AbcDistance.Both, Matching = new() { Label = ["Sex"], Time = [30, 50] } });

        Intervention[] measures =
        [
            new MassVaccination(0.1),
            new AcquaintanceVaccination(0.1),
            new TargetedVaccination(0.1) { Scores = new Dictionary<string, double> { ["3"] = 1 } },
            new RingVaccination(0.3, 0.6, 0.5) { Efficacy = 0.9 },
            new Isolation(0.4, 0.5, 0.5),
            new ContactReduction(0.5, 1, 3) { Group = new Dictionary<string, IReadOnlyList<string>> { ["ward"] = ["1"] } },
        ];
        SirModel timed = Small with
        {
            Graph = Timed(4, (0, 1, 0, 2), (1, 2, 1, 5), (1, 3, 2, 3))
                .WithColumns(TestGraphs.Numbers("ward", 1, 1, 2, double.NaN)),
            LatentPeriod = Law("Empirical(0.5=1, 1=3)"),
            Intervention = measures,
        };
        yield return Abc.Fit(
            timed, Priors("Isolation.Delay ~ Uniform(0, 2)"), new ObservedData.Series([new(0, 1), new(2, 1, 2)]),
            tiny with
            {
                Method = AbcMethod.Mcmc,
                ChainCount = 1,
                MaxSimulations = 100,
            });

        var own = new CompartmentModel
        {
            Graph = TestGraphs.Small,
            Transition = ["S -> I by I at beta", "I -> R after 1"],
            Parameter = Priors("beta ~ 1"),
        };
        yield return Abc.Fit(
            own, Priors("beta ~ Gamma(mean=1, sd=1)"), new ObservedData.FinalSizes([1, 7]),
            tiny with
            {
                Method = AbcMethod.Rejection,
            });
    }
}
