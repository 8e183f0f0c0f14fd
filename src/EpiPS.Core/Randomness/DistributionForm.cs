using System.Text.RegularExpressions;

namespace EpiPS.Randomness;

/// <summary>
/// A distribution as written: Family(name=value, ...). A bare argument has an empty name. In Empirical(1=0.2, 2=0.8) the
/// names are the values and the numbers their weights.
/// </summary>
internal sealed partial record DistributionForm(string Family, (string Name, double Value)[] Arguments)
{
    public const string Invalid = "InvalidDistribution";

    public static DistributionForm Parse(string text)
    {
        if (InvariantNumber.TryParse(text, out double constant))
        {
            return new("Constant", [("", constant)]);
        }

        Match call = Call().Match(text);
        if (!call.Success)
        {
            throw new EpiException(
                Invalid,
                $"'{text}' is not a distribution. "
                    + $"Write a family and its arguments, as in 'Gamma(mean=5, sd=2)' or 'Poisson(4)'.");
        }

        string list = call.Groups[2].Value;
        return new(call.Groups[1].Value, string.IsNullOrWhiteSpace(list) ? [] : [.. list.Split(',').Select(Argument)]);

        (string, double) Argument(string argument)
        {
            int equals = argument.IndexOf('=', StringComparison.Ordinal);
            if (!InvariantNumber.TryParse(argument.AsSpan(equals + 1), out double value))
            {
                throw new EpiException(
                    Invalid,
                    $"In '{text}', '{argument.Trim()}' is not a finite number. "
                        + $"Use a decimal point, and commas between arguments.");
            }

            return (argument[..Math.Max(equals, 0)].Trim().ToLowerInvariant(), value);
        }
    }

    public static DistributionForm Empirical(IReadOnlyList<double> values, IReadOnlyList<double>? weights)
    {
        if (weights is null)
        {
            return new("Empirical", [.. values.Select(value => ("", value))]);
        }

        if (weights.Count != values.Count)
        {
            throw new EpiException(
                Invalid, $"There are {values.Count} values but {weights.Count} weights. Give one weight for each value.");
        }

        return new("Empirical", [.. values.Select(InvariantNumber.Format).Zip(weights)]);
    }

    public DistributionForm With(string name, double value) =>
        this with { Arguments = [.. Arguments.Select(argument => argument.Name == name ? (name, value) : argument)] };

    public override string ToString() => $"{Family}({string.Join(", ", Arguments.Select(Write))})";

    private static string Write((string Name, double Value) argument) =>
        (argument.Name.Length > 0 ? argument.Name + "=" : "") + InvariantNumber.Format(argument.Value);

    [GeneratedRegex(@"^\s*([A-Za-z][A-Za-z -]*?)\s*\(([^()]*)\)\s*$")]
    private static partial Regex Call();
}
