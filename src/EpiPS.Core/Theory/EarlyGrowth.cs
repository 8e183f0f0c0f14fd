using EpiPS.Randomness;
using EpiPS.Simulation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Theory;

/// <summary>
/// The reproduction number and the rate of growth of any compartments, before measures, schedules and immunity. A case's
/// infections are discounted by e^(−r·age). At r = 0 they add up to the reproduction number, and at the rate of growth to 1
/// (Lotka).
/// </summary>
internal sealed class EarlyGrowth
{
    private const Features Supports =
        Features.GeneralPeriods | Features.NamedPeople | Features.RandomNetwork | Features.AllMeasures
        | Features.Schedule | Features.Imports | Features.Immunity | Features.OwnCompartments;

    private readonly Disease _disease;
    private readonly double _neighbors;
    private readonly int[] _infected;
    private readonly Transition[] _infections;

    private EarlyGrowth(Disease disease, double neighbors)
    {
        _disease = disease;
        _neighbors = neighbors;
        _infected = [.. Enumerable.Range(0, disease.Compartments.Length).Where(index => disease.Compartments[index].IsInfected)];
        _infections =
            [.. disease.Transitions.Take(disease.Seeding)
                .Where(move => move is { From: 0, By: >= 0 } && _infected.Contains(move.To))];
    }

    /// <summary>Null for what theory does not give. An outbreak that does not grow has a rate of 0.</summary>
    public static (double? ReproductionNumber, double? GrowthRate) Of(EpidemicModel given)
    {
        if (given is not NetworkModel network || network.WithRates() is SirModel { TransmissionProbability: not null })
        {
            return (null, null);
        }

        NetworkModel model = network.WithRates();
        Disease disease = model.CompileDisease();
        Features others = model.FeaturesOf(disease) & ~Supports;
        others &= ~(Features.Reinfection | Features.Dispersion).If(model.Mixing.IsWellMixed);
        if (disease.Transitions.Any(move => move.Delay is not null))
        {
            return (null, null);
        }

        if (others != Features.None)
        {
            return model is SirModel layered && (others & ~(Features.Layers | Features.Dispersion)) == Features.None
                ? (new NextGeneration(layered).ReproductionNumber(ReproductionRate.RatesOf(layered)), null)
                : (null, null);
        }

        double neighbors = model.Mixing.IsWellMixed ? model.PopulationSize - 1 : DegreeLaw.Of(model)!.Excess.Mean;
        var growth = new EarlyGrowth(disease, neighbors);
        double number = (given as SirModel)?.ReproductionNumber ?? growth.Discounted(0);
        return growth._infections.Length == 0 ? (null, null) : (number, number > 1 ? growth.Rate() : 0);
    }

    private double Rate()
    {
        double most = _neighbors * _infections.Sum(move => move.Strength);
        return Brent.TryFindRoot(rate =>
            Discounted(rate) - 1, 0, most, Tolerances.Rounding * most, 200, out double root) ? root : 0;
    }

    /// <summary>The largest eigenvalue of the discounted infections, by the compartment in which a case begins.</summary>
    private double Discounted(double rate)
    {
        int count = _infected.Length;
        Matrix<double> moves = Matrix<double>.Build.DenseIdentity(count);
        Matrix<double> infects = Matrix<double>.Build.Dense(count, count);
        for (int row = 0; row < count; row++)
        {
            // A contact is followed until it is infected, which happens at this hazard while the case is in this compartment.
            Transition[] caused = [.. _infections.Where(move => move.By == _infected[row])];
            double decay = rate + caused.Sum(move => move.Strength);
            Transition[] exits = Array.ConvertAll(_disease.Waits[_infected[row]], index => _disease.Transitions[index]);
            double stays = 1;
            foreach (Transition exit in exits)
            {
                double leaves = Leaves(exit, exits, decay);
                stays -= leaves;
                if (Array.IndexOf(_infected, exit.To) is >= 0 and var column)
                {
                    moves[row, column] -= leaves;
                }
            }

            foreach (Transition infection in caused.Where(move => move.Strength > 0))
            {
                infects[row, Array.IndexOf(_infected, infection.To)] += _neighbors * infection.Strength * stays / decay;
            }
        }

        Matrix<double> generations = moves.Solve(infects);
        return generations.ForAll(double.IsFinite) ? generations.Evd().EigenValues.Max(value => value.Magnitude) : 0;
    }

    /// <summary>E[e^(−decay·wait)] over the cases for whom this exit comes first.</summary>
    private static double Leaves(Transition exit, Transition[] exits, double decay)
    {
        Transition[] rivals = [.. exits.Where(other => !ReferenceEquals(other, exit))];
        decay += rivals.Sum(other => other.WaitRate ?? 0);
        Distribution[] waits = [.. rivals.Where(other => other.WaitRate is null).Select(other => other.Wait!)];
        return waits.Length == 0
            ? 1 - (decay > 0 ? PeriodQuadrature.ChanceWithin(exit.Wait, decay) : 0)
            : PeriodQuadrature.Of(exit.Wait).Sum(wait =>
                wait.Weight * waits.Aggregate(Math.Exp(-decay * wait.Value), (chance, other) =>
                    chance * (1 - other.Cdf(wait.Value))));
    }
}
