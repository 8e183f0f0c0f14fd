using System.Collections;
using System.Globalization;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets;

/// <summary>
/// Binds a time, or a list of them, as a double, a DateTime or a TimeSpan. A <see cref="Timescale"/> turns the last two into
/// numbers once the data are known.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TimeAttribute : ArgumentTransformationAttribute
{
    private static readonly string[] s_dateForms =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss"];

    /// <summary>The parameter takes several times.</summary>
    public bool IsList { get; set; }

    /// <summary>The parameter also takes a distribution of durations.</summary>
    public bool MayVary { get; set; }

    /// <summary>Null if the value is no time.</summary>
    public static object? Read(object? value) => NumberAttribute.Unwrap(value) switch
    {
        var number when NumberAttribute.Read(number) is { } read => read,
        (DateTime or TimeSpan) and var time => time,
        string text when DateTime.TryParseExact(text, s_dateForms, CultureInfo.InvariantCulture, default, out var date) => date,
        string text => TimeSpanTextAttribute.Parse(text),
        _ => null,
    };

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        NumberAttribute.Unwrap(inputData) switch
        {
            IEnumerable list and not string when IsList => list.Cast<object>().Select(Convert).ToArray(),
            Distribution or string when MayVary && Read(inputData) is null =>
                new DistributionAttribute().Transform(engineIntrinsics, inputData),
            _ => Convert(inputData),
        };

    private static object Convert(object? value) => Read(value) ?? throw new ArgumentTransformationMetadataException(
        $"'{Cells.Text(NumberAttribute.Unwrap(value))}' is not a time. Give a finite number with a decimal point, "
        + "a date such as 2015-06-05, or a time span such as 7.00:00:00.");
}
