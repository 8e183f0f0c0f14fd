using System.Collections;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Pairs -Model with -Prior.</summary>
internal static class Candidates
{
    /// <summary>
    /// A table for all models gives each the priors that it has parameters for; a name that none has is still refused.
    /// </summary>
    public static AbcCandidate[] Read(IReadOnlyList<EpidemicModel> models, IDictionary[] priors)
    {
        if (priors.Length != 1 && priors.Length != models.Count)
        {
            throw new EpiException(
                Require.Conflict,
                $"There are {models.Count} models and {priors.Length} tables of priors. "
                    + $"Give one table for each model, or one for all.");
        }

        Dictionary<string, Distribution>[] tables = Array.ConvertAll(priors, DistributionAttribute.ReadAll);
        return
        [
            .. models.Select(
                (model, place) =>
                    new AbcCandidate(
                        model,
                        tables.Length > 1
                            ? tables[place]
                            : tables[0]
                                .Where(prior =>
                                    model.HasParameter(prior.Key) || !models.Any(other => other.HasParameter(prior.Key)))
                                .ToDictionary())),
        ];
    }
}
