using MathNet.Numerics;

namespace EpiPS.Inference;

/// <summary>
/// The chance of infection from the community over the whole outbreak, or from one infected housemate, with its 95% interval.
/// </summary>
public sealed record InfectionRisk(string Layer, double Risk, double Lower, double Upper, int Households)
{
    public double EscapeProbability => 1 - Risk;
}

/// <summary>Longini and Koopman's (1982) model of how many in a household are infected in the end.</summary>
internal static class HouseholdFit
{
    /// <summary>The recursion loses its digits in larger households.</summary>
    private const int MostPeople = 15;

    public static InfectionRisk[] Of(IReadOnlyList<(int People, int Infected, int Households)> given)
    {
        if (given.Any(row =>
            row.People is < 1 or > MostPeople || row.Infected < 0 || row.Infected > row.People || row.Households < 0)
            || !given.Any(row => row is { People: > 1, Infected: > 0, Households: > 0 }))
        {
            throw new EpiException(
                "InvalidInput",
                $"Each row needs 1 to {MostPeople} susceptibles and no more infected than those, "
                    + $"and some household of two or more needs a case. Check the table.",
                EpiErrorKind.InvalidData);
        }

        var rows = given.GroupBy(row => (row.People, row.Infected), (kind, same) =>
            (kind.People, kind.Infected, Households: same.Sum(row => row.Households)))
            .Where(row => row.Households > 0).ToArray();
        double LogLikelihood(double community, double housemate)
        {
            // all[j]: the chance that all of a household of j are infected.
            var all = new double[rows.Max(row => row.People) + 1];
            double Chance(int people, int infected) => SpecialFunctions.Binomial(people, infected) * all[infected]
                * Math.Pow((1 - community) * Math.Pow(1 - housemate, infected), people - infected);
            for (int people = 0; people < all.Length; people++)
            {
                all[people] = 1 - Enumerable.Range(0, people).Sum(infected => Chance(people, infected));
            }

            return rows.Sum(row => row.Households * Math.Log(Chance(row.People, row.Infected)));
        }

        var profile = new ProfileLikelihood(LogLikelihood, (0, 1), (0, 1));
        InfectionRisk Describe(string name, int place)
        {
            (double lower, double upper) = profile.Interval(place);
            return new(name, profile.Best[place], Math.Max(0, lower), Math.Min(1, upper), rows.Sum(row => row.Households));
        }

        return [Describe("Community", 0), Describe("Household", 1)];
    }
}
