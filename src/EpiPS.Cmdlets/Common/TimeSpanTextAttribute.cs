using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiPS.Cmdlets;

/// <summary>
/// Binds a time span. Left alone, PowerShell reads a bare number as ticks or days and 48:00:00 as 48 days, and it refuses Slurm's
/// 2-00:00:00.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed partial class TimeSpanTextAttribute : ArgumentTransformationAttribute
{
    /// <summary>Binding cannot warn, so the texts that could mean minutes wait here for the cmdlet, on the same thread.</summary>
    [ThreadStatic]
    private static Dictionary<TimeSpan, string>? s_doubtful;

    /// <summary>Null if the text is no time span.</summary>
    public static TimeSpan? Parse(string text)
    {
        if (Parts().Match(text) is not { Success: true, Groups: var parts })
        {
            return text.Contains(':') && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan other) ? other : null;
        }

        double Part(string name) => parts[name].Success ? double.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
        TimeSpan span = TimeSpan.FromHours(24 * Part("days") + Part("hours"))
            + TimeSpan.FromMinutes(Part("minutes"))
            + TimeSpan.FromSeconds(Part("seconds"));
        if (parts["days"].Success || parts["seconds"].Success)
        {
            return span;
        }

        if (!parts["minutes"].Success)
        {
            return null;
        }

        if (span.TotalHours >= 24)
        {
            throw new ArgumentTransformationMetadataException(
                $"'{text}' could be hours or minutes. Write hours:minutes:seconds, as in '{text}:00' or '00:30:00'.");
        }

        (s_doubtful ??= [])[span] = text;
        return span;
    }

    /// <summary>A warning if this bound value was written in the form that Slurm reads as minutes and seconds.</summary>
    public static string? TakeWarning(string parameter, object? value) =>
        value is TimeSpan span && s_doubtful?.Remove(span, out string? text) == true
            ? $"-{parameter} {text} is read as hours:minutes. Write {text}:00 to say so, or 00:{text} for minutes."
            : null;

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        if (NumberAttribute.Read(inputData) is not null)
        {
            throw new ArgumentTransformationMetadataException(
                $"'{inputData}' has no unit. Write hours:minutes:seconds, as in '00:30:00', or use New-TimeSpan.");
        }

        return NumberAttribute.Unwrap(inputData) is string text && Parse(text) is { } span ? span : inputData;
    }

    [GeneratedRegex(
        @"^\s*((?<days>[0-9]{1,5})-)?(?<hours>[0-9]{1,6})(:(?<minutes>[0-5]?[0-9])(:(?<seconds>[0-5]?[0-9](\.[0-9]+)?))?)?\s*$")]
    private static partial Regex Parts();
}
