using EpiPS.Formats;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// Saves a fit whole, with its models, graphs, data and settings, so that it can forecast and be checked later.
/// </summary>
public static class FitFile
{
    private static readonly SavedFile s_file = new("fit", 2);

    public static void Write(Stream stream, AbcFit fit)
    {
        if (fit.Problem.Candidates.Any(candidate => candidate.Model is GrowthModel { Rates: not null }))
        {
            throw new EpiException(
                "CannotSave",
                $"The model's Rates are C# code, which a file cannot hold. "
                    + $"Use a RateTable, or save the fit's Particles with Export-Csv.");
        }

        StorageJson.Save(stream, s_file, new Content(FitDefinition.Of(fit.Problem), fit.State, fit.StopReason));
    }

    public static AbcFit Read(string path) => s_file.Read(path, json =>
    {
        if (StorageJson.Read<Content>(json) is not { Definition: { } definition, State: { } state } content)
        {
            throw new InvalidDataException("a part is missing");
        }

        return new AbcFit(definition.ToProblem(), state, content.StopReason);
    });

    private sealed record Content(FitDefinition Definition, FitState State, AbcStopReason StopReason);
}

/// <summary>All that decides a fit's result, but for the seed.</summary>
internal sealed record FitDefinition(IReadOnlyList<AbcCandidate> Candidates, ObservedData Data, AbcOptions Options)
{
    public static FitDefinition Of(AbcProblem problem) =>
        new(problem.Candidates, problem.Data, problem.Options with { Seed = null });

    public AbcProblem ToProblem() => new(Candidates, Data, Options);
}
