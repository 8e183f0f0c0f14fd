using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Graphs;

/// <summary>The mean number of people in each age band whom one person of each band meets, in one setting.</summary>
public sealed class ContactMatrix
{
    internal const string Invalid = "InvalidContactMatrix";

    private const int OldestAge = 120;

    /// <param name="ageFrom">Each band's lowest age. The last band has no end.</param>
    /// <param name="contacts">A row for each band of those who report their contacts.</param>
    internal ContactMatrix(string? setting, int[] ageFrom, double[,] contacts)
    {
        Setting = setting;
        AgeFrom = CheckBands(ageFrom, "The matrix");
        Contacts = contacts;
    }

    public string? Setting { get; }

    /// <summary>The bands' lowest ages, with commas between them.</summary>
    public string AgeBands => string.Join(", ", AgeFrom);

    public double LeadingEigenvalue => Matrix<double>.Build.DenseOfArray(Contacts).Evd().EigenValues.Max(value => value.Real);

    internal int[] AgeFrom { get; }

    internal double[,] Contacts { get; }

    /// <summary>How many of the second age's band one person of the first age meets.</summary>
    public double GetContacts(double age, double contactAge) => Contacts[BandOf(age), BandOf(contactAge)];

    public override string ToString() => $"{Setting ?? "Contacts"} in {AgeFrom.Length} age bands";

    internal static int[] CheckBands(int[] ageFrom, string owner)
    {
        if (ageFrom is [0, ..] && ageFrom[^1] <= OldestAge && ageFrom.Zip(ageFrom[1..]).All(pair => pair.First < pair.Second))
        {
            return ageFrom;
        }

        throw new EpiException(
            Invalid,
            $"{owner} has age bands from {Require.List(ageFrom.Select(age => $"{age}"))}. They must start at 0 and rise, "
                + $"to at most {OldestAge}.",
            EpiErrorKind.InvalidData);
    }

    internal int BandOf(double age)
    {
        Require.NonNegative(age, "An age");
        return Array.FindLastIndex(AgeFrom, from => from <= age);
    }
}
