using System.Reflection;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class FeatureTests
{
    /// <summary>A new setting must become a feature, or be named here, so that no fast path can pass over it.</summary>
    [Fact]
    public void Every_setting_of_a_model_is_a_feature_or_holds_on_every_path()
    {
        string[] everywhere =
        [
            "InitialInfected", "StartTime", "MaxTime", "RandomStartTime", "Method", "TimeStep", "TransmissionRate",
            "TransmissionProbability", "RecoveryRate", "ReproductionNumber", "NodeCount", "WellMixed", "Graph", "ImmunePeriod",
        ];
        var schedule = new EpiSchedule { RandomWalk = 1 };
        SirModel plain = Small with { InitialNode = null };
        Dictionary<string, SirModel> features = new()
        {
            ["Dynamics"] = plain with { Dynamics = Dynamics.SIS },
            ["TransmissionDelay"] = plain with { TransmissionRate = null, TransmissionDelay = Law("1") },
            ["InfectiousPeriod"] = plain with { RecoveryRate = null, InfectiousPeriod = Law("1") },
            ["LatentPeriod"] = plain with { LatentPeriod = Law("1") },
            ["DegreeDistribution"] = plain with { Graph = null, NodeCount = 5, DegreeDistribution = Distribution.Constant(2) },
            ["InitialImmune"] = plain with { InitialImmune = 1 },
            ["ImmuneNode"] = plain with { ImmuneNode = ["1"] },
            ["InitialNode"] = Small,
            ["Susceptibility"] = plain with { Susceptibility = "a" },
            ["Infectiousness"] = plain with { Infectiousness = "a" },
            ["LayerRate"] =
                plain with { TransmissionRate = null, LayerRate = new Dictionary<string, double> { ["Contact"] = 1 } },
            ["LayerSchedule"] = plain with { LayerSchedule = new Dictionary<string, EpiSchedule> { ["Contact"] = schedule } },
            ["TransmissionSchedule"] = plain with { TransmissionSchedule = schedule },
            ["Intervention"] = plain with { Intervention = [new Isolation()] },
            ["ByGroup"] = plain with { ByGroup = [new Dictionary<string, IReadOnlyList<string>>()] },
            ["BirthRate"] = plain with { BirthRate = 1 },
            ["DeathRate"] = plain with { DeathRate = 1 },
            ["DiseaseDeathRate"] = plain with { DiseaseDeathRate = 1 },
            ["PartnerChangeRate"] = plain with { PartnerChangeRate = 1 },
            ["LayerPartnerChangeRate"] =
                plain with { LayerPartnerChangeRate = new Dictionary<string, double> { ["Contact"] = 1 } },
            ["Partnership"] = plain with { Partnership = new(1) },
            ["LayerPartnership"] =
                plain with { LayerPartnership = new Dictionary<string, EpiPartnership> { ["Contact"] = new(1) } },
            ["Dispersion"] = plain with { Dispersion = 1 },
            ["ImportRate"] = plain with { ImportRate = 1 },
        };
        Assert.Equal(Features.None, plain.FeaturesOf(plain.CompileDisease()));
        Assert.All(features.Values, model => Assert.NotEqual(Features.None, model.FeaturesOf(model.CompileDisease())));
        Assert.Equal(
            typeof(SirModel).GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(one => one.CanWrite)
                .Select(one => one.Name).Order(),
            everywhere.Concat(features.Keys).Order());
    }
}
