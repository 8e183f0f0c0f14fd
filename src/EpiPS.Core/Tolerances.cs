namespace EpiPS;

/// <summary>The small numbers that computations share. Seeded results depend on them.</summary>
internal static class Tolerances
{
    /// <summary>What rounding can have moved a count of steps, a rank or a ratio by.</summary>
    public const double Rounding = 1e-9;

    /// <summary>Sums of moderate size that differ by less are equal.</summary>
    public const double Tie = 1e-12;

    /// <summary>Times and steps that agree to this share are the same, since files round them.</summary>
    public const double SameStep = 1e-6;

    /// <summary>Keeps a logarithm, a quantile or a division away from 0.</summary>
    public const double NearlyZero = 1e-300;
}
