using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// SMC's proposal: one of the surviving models with equal chances, one of its particles by weight, and a step from there.
/// </summary>
internal sealed class KernelMixture
{
    private readonly Part[] _parts;

    public KernelMixture(AbcProblem problem, List<Trial> population, PerturbationKernel kernel, double scale)
    {
        _parts =
        [
            .. population
                .Where(trial => trial.Weight > 0)
                .GroupBy(trial => trial.Model)
                .OrderBy(group => group.Key)
                .Select(group => new Part(
                    problem.Spaces[group.Key], new([.. group]),
                    new(problem.Spaces[group.Key].Priors, [.. group], kernel, scale))),
        ];
    }

    /// <summary>The logarithm of prior over proposal density, times the trial's own weight, up to a constant.</summary>
    public double LogWeight(Trial trial)
    {
        Part part = _parts.First(part => part.Particles.Trials[0].Model == trial.Model);
        double[] terms =
        [
            .. part.Particles.Trials.Select(ancestor =>
                Math.Log(ancestor.Weight) + part.Kernel.LogDensity(ancestor.Point, trial.Point)),
        ];
        double largest = terms.Max();
        return part.Space.LogDensity(trial.Point)
            - largest
            - Math.Log(terms.Sum(term => Math.Exp(term - largest)) / part.Particles.Total)
            + Math.Log(trial.Weight);
    }

    public (int Model, double[] Point) Draw(ref RandomStream random)
    {
        Part part = _parts[random.NextIndex(_parts.Length)];
        Trial ancestor = part.Particles.Draw(ref random);
        return (ancestor.Model, part.Kernel.Perturb(ancestor.Point, ref random));
    }

    private sealed record Part(PriorSpace Space, TrialUrn Particles, NormalKernel Kernel);
}
