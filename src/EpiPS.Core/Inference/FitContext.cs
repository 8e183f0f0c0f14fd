using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>What the tasks of a fit, or of a check of one, share.</summary>
internal sealed record FitContext(AbcProblem Problem, long Seed) : IWorkContext
{
    public RandomKey Key { get; } = RandomKey.FromSeed(Seed);

    public IContextRecipe Recipe => new FitRecipe(FitDefinition.Of(Problem), Seed);

    /// <summary>The particles without their statistics, which proposing from them does not need.</summary>
    public static List<Trial> Bare(IEnumerable<Trial> particles) =>
        [.. particles.Select(trial => trial with { Statistics = null })];

    public sealed record FitRecipe(FitDefinition Definition, long Seed) : IContextRecipe
    {
        public IWorkContext Build() => new FitContext(Definition.ToProblem(), Seed);
    }
}
