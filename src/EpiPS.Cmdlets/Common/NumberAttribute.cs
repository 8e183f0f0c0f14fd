using System.Collections;
using System.Globalization;

namespace EpiPS.Cmdlets.Common;

/// <summary>
/// Binds a number, or a list of them, alike in every culture. Left alone, PowerShell reads the text "0.5" as 5 under de-DE,
/// an empty cell as 0, and 2.5 as the count 2.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NumberAttribute : ArgumentTransformationAttribute
{
    /// <summary>The parameter is a count, so a fraction is refused and not rounded.</summary>
    public bool Whole { get; set; }

    public static object? Unwrap(object? value) => value is PSObject wrapped ? wrapped.BaseObject : value;

    /// <summary>The value as a finite number, if it is one or is the text of one.</summary>
    public static double? Read(object? value) => Unwrap(value) switch
    {
        string text => InvariantNumber.TryParse(text, out double number) ? number : null,
        IConvertible number when number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal =>
            number.ToDouble(CultureInfo.InvariantCulture) is var real && double.IsFinite(real) ? real : null,
        _ => null,
    };

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        Unwrap(inputData) is IEnumerable list and not string ? list.Cast<object>().Select(Convert).ToArray() : Convert(inputData);

    private object Convert(object? value)
    {
        // A 64-bit seed would lose digits on its way through a double.
        if (Whole && long.TryParse(FormattableString.Invariant($"{Unwrap(value)}"), CultureInfo.InvariantCulture, out long exact))
        {
            return exact;
        }

        if (Read(value) is { } number && (!Whole || double.IsInteger(number)))
        {
            return number;
        }

        throw new ArgumentTransformationMetadataException(
            $"'{Cells.Text(Unwrap(value))}' is not a "
                + (Whole ? "whole number." : "finite number. Write it with a decimal point and no separators, as in 0.5."));
    }
}
