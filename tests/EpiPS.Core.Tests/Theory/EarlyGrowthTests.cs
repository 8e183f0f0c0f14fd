using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Theory;

namespace EpiPS.Tests.Theory;

public class EarlyGrowthTests
{
    [Fact]
    public void It_agrees_with_the_thresholds_of_a_network()
    {
        var model = new SirModel
        {
            NodeCount = 1000,
            DegreeDistribution = Distribution.Parse("Poisson(5)"),
            TransmissionRate = 0.3,
            LatentPeriod = Distribution.Parse("LogNormal(mean=2, sd=1)"),
            InfectiousPeriod = Distribution.Parse("Gamma(mean=4, sd=2)"),
        };
        var threshold = new EpiThreshold(model);
        (double? number, double? rate) = EarlyGrowth.Of(model);
        Assert.Equal(threshold.ReproductionNumber, number.Value, 1e-6);
        Assert.Equal(threshold.GrowthRate.Value, rate.Value, 1e-6);
    }

    [Fact]
    public void Branching_compartments_have_their_next_generation_number_and_eigenvalue()
    {
        // A quarter become asymptomatic, and half as infectious. Both kinds recover at the rate 1/2.
        (double? number, double? rate) = EarlyGrowth.Of(new CompartmentModel
        {
            NodeCount = 100_000_001,
            WellMixed = true,
            Transition =
                ["S -> E by I at 2e-8", "S -> E by A at 1e-8", "E -> I at 0.75", "E -> A at 0.25", "I -> R at 0.5",
                    "A -> R at 0.5"],
        });
        Assert.Equal(3.5, number.Value, 1e-5);
        Assert.Equal(1.75, (rate.Value + 1) * (rate.Value + 0.5), 1e-5);
    }
}
