using System.Collections;
using EpiPS.Formats;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Builds a layered population from an age pyramid, household sizes and contact matrices.</summary>
/// <remarks>
/// <para>
/// People get an Age and a Household. The layer Household joins housemates, and each matrix gives a layer of random pairs that is
/// named for its setting. The matrix for home shapes the households, and its layer Home holds the visitors. The result's
/// Agreement says how near each setting came, and a miss of more than 5% is warned of.
/// </para>
/// </remarks>
/// <example>
/// <para>A town, and how near it came.</para>
/// <code>
/// $town = New-ContactPopulation -NodeCount 5000 -AgeDistribution @{ 0 = 22; 20 = 52; 60 = 20; 80 = 6 } `
///     -HouseholdSize 'Empirical(1=30, 2=35, 3=15, 4=14, 5=6)' -ContactMatrix (Import-ContactMatrix examples/data/mixing.csv)
/// $town.Agreement
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ContactPopulation")]
[OutputType(typeof(ContactGraph))]
public sealed class NewContactPopulationCommand : EpiCmdlet
{
    private const double MostError = 0.05;

    /// <summary>The number of people.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Number(Whole = true)]
    public int NodeCount { get; set; }

    /// <summary>
    /// The people or share in each age band: a table from the band or its lowest age, or rows with those two columns, as from
    /// Import-Csv.
    /// </summary>
    [Parameter(Mandatory = true)]
    public PSObject[] AgeDistribution { get; set; } = [];

    /// <summary>The distribution of a household's size, from 1, as in 'Empirical(1=30, 2=35, 3=15, 4=14, 5=6)'.</summary>
    [Parameter(Mandatory = true)]
    [Distribution]
    public Distribution HouseholdSize { get; set; } = null!;

    /// <summary>Matrices from Import-ContactMatrix. One for the setting all is left out if there are others.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public ContactMatrix[] ContactMatrix { get; set; } = [];

    /// <summary>Gives the same population again. Without it a seed is drawn.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        ContactMatrix[] settings = Array.FindAll(
            ContactMatrix, matrix =>
                ContactMatrix.Length == 1 || !"all".Equals(matrix.Setting, StringComparison.OrdinalIgnoreCase));
        WarnOnce(settings.Length < ContactMatrix.Length
            ? "The matrix for all was left out, since it is the sum of the others."
            : null);
        (int, double)[] pyramid = [.. AgeDistribution.SelectMany(Bands).Order()];
        var town = new Town(NodeCount, pyramid, HouseholdSize, settings, SeedOrDrawn(Seed), Cancellation);
        string[] missed =
            [.. town.Agreement.Where(row => row.Error > MostError).Select(row => $"{row.Layer} by {100 * row.Error:0}%")];
        WarnOnce(missed.Length == 0
            ? null
            : $"The population misses its matrices: {string.Join(", ", missed)}. It may be too small, its households too large, "
                + $"or its ages not those of the survey.");
        var result = PSObject.AsPSObject(town.Graph);
        result.Properties.Add(new PSNoteProperty(nameof(town.Agreement), town.Agreement.ToArray()));
        WriteObject(result);
    }

    private static IEnumerable<(int, double)> Bands(PSObject item)
    {
        if (item.BaseObject is IDictionary table)
        {
            return Cells.All(table).Select(cell => Band(cell.Key, cell.Value));
        }

        if (Cells.All(item).ToArray() is not [var age, var people])
        {
            throw new EpiException(
                "InvalidValue", $"Each row of -AgeDistribution needs just two columns: the age band, and then its people.");
        }

        return [Band($"{age.Value}", people.Value)];
    }

    private static (int, double) Band(string age, object? people)
    {
        if ((ContactMatrixReader.AgeOf(age), Cells.Number(people)) is not (int from, double count))
        {
            throw new EpiException(
                "InvalidValue", $"-AgeDistribution has '{people}' people aged '{age}'. Give a band such as 5-9, and a number.");
        }

        return (from, count);
    }
}
