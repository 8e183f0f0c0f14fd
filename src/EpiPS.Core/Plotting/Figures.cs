using System.Globalization;

namespace EpiPS.Plotting;

/// <summary>Numbers and dates as a reader wants them, alike in every culture.</summary>
internal static class Figures
{
    private const double LeastWithoutExponent = 1e-4;

    /// <summary>Rounded to so many significant digits, but never within the whole part.</summary>
    public static string Of(double value, int digits = 3)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(size))
        {
            return size == 0 ? "0" : double.IsNaN(size) ? "" : "unbounded";
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString(
            size is < LeastWithoutExponent or >= 1e12 ? $"0.{new('#', digits - 1)}e0" : $"#,0.{new('#', decimals)}",
            CultureInfo.InvariantCulture);
    }

    public static string Percent(double share) => Of(100 * share) + "%";

    public static string Range(double lower, double upper) => $"{Of(lower)} to {Of(upper)}";

    public static string Count(long count, string one, string? many = null) =>
        $"{Of(count)} {(count == 1 ? one : many ?? one + "s")}";

    public static string People(long count) => Count(count, "person", "people");

    public static string Plain(object? value) => FormattableString.Invariant($"{value}");
}
