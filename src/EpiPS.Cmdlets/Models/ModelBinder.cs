using System.Collections;
using System.Globalization;
using System.Reflection;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>
/// Sets a model's values by name. A model's properties are named as the cmdlets' parameters, so the command line and the columns
/// of a parameter grid take the same way in.
/// </summary>
internal static class ModelBinder
{
    /// <summary>Settings that take one value or a table by layer, and the property that holds the table.</summary>
    private static readonly Dictionary<string, string> s_byLayer = new()
    {
        [nameof(SirModel.TransmissionSchedule)] = nameof(SirModel.LayerSchedule),
        [nameof(SirModel.PartnerChangeRate)] = nameof(SirModel.LayerPartnerChangeRate),
        [nameof(SirModel.Partnership)] = nameof(SirModel.LayerPartnership),
    };

    /// <summary>Settings that say the same thing in different ways.</summary>
    private static readonly string[][] s_alternatives =
    [
        [nameof(SirModel.InitialInfected), nameof(SirModel.InitialNode)],
        [nameof(SirModel.StartTime), nameof(SirModel.RandomStartTime)],
        [nameof(SirModel.RecoveryRate), nameof(SirModel.InfectiousPeriod)],
        .. s_byLayer.Select(pair => (string[])[pair.Key, pair.Value]),
        [
            nameof(SirModel.TransmissionRate), nameof(SirModel.TransmissionProbability), nameof(SirModel.TransmissionDelay),
            nameof(SirModel.ReproductionNumber),
        ],
    ];

    private static readonly string[] s_moments = ["StartTime", "MaxTime", "From", "To", "Time", "Peak"];
    private static readonly string[] s_lengths =
    [
        "TimeStep", "TracingStart", "TracingEnd", "Delay", "Period", "Step", "TracingDelay", "QuarantinePeriod", "LookBack",
        "Interval", "TriggerWindow", "TriggerDuration", "ProtectionPeriod",
    ];

    /// <summary>
    /// The model without the settings that the named ones are about to replace, such as its RecoveryRate for an InfectiousPeriod.
    /// </summary>
    public static EpidemicModel MakeRoom(EpidemicModel model, IEnumerable<string> names)
    {
        EpidemicModel copy = model with { };
        foreach (string name in s_alternatives
                .Where(ways => ways.Intersect(names, StringComparer.OrdinalIgnoreCase).Any())
                .SelectMany(ways => ways))
        {
            Property(model, name)?.SetValue(copy, null);
        }

        return copy;
    }

    /// <summary>Whether the name is a setting of the model, or one of its named numbers.</summary>
    public static bool Knows(EpidemicModel model, string name) => Property(model, name) is not null || model.HasParameter(name);

    public static bool IsSetting(EpidemicModel model, string name) => Property(model, name) is not null;

    /// <summary>A copy of the model with the value set, and the value as it was understood.</summary>
    public static (EpidemicModel Model, object? Value) Set(EpidemicModel model, string name, object value)
    {
        PropertyInfo? property = Property(model, name);
        if (s_byLayer.TryGetValue(property?.Name ?? "", out string? table) && NumberAttribute.Unwrap(value) is IDictionary)
        {
            property = Property(model, table)
                ?? throw new EpiException(
                    Require.Conflict, $"The growth model has no layers. Give it one schedule, not a table.");
        }

        object converted = IsCalendarTime(name, value)
            ? OnClock(model, name, TimeAttribute.Read(value)!)
            : Read(name, value, property?.PropertyType ?? typeof(double));
        EpidemicModel copy = property is null ? model.With(name, (double)converted) : model with { };
        property?.SetValue(copy, converted);
        return (copy, converted is ValueType ? converted : value);
    }

    /// <summary>Such a value is set last, when the model has the graph whose clock it is on.</summary>
    public static bool IsCalendarTime(string name, object value) =>
        s_moments.Concat(s_lengths).Contains(LastPart(name), StringComparer.OrdinalIgnoreCase)
        && TimeAttribute.Read(value) is DateTime or TimeSpan;

    /// <summary>A cell or an argument as the given type, alike in every culture.</summary>
    public static object Read(string name, object value, Type type)
    {
        try
        {
            return Convert(value, Nullable.GetUnderlyingType(type) ?? type);
        }
        catch (Exception error) when (error is ArgumentTransformationMetadataException or PSInvalidCastException)
        {
            throw new EpiException("InvalidValue", $"{name} cannot be '{value}': {error.Message}");
        }
    }

    /// <summary>Of Isolation.Delay or TransmissionSchedule.Time2, the Delay or the Time.</summary>
    private static string LastPart(string name) => name[(name.LastIndexOf('.') + 1)..].TrimEnd("0123456789".ToCharArray());

    private static double OnClock(EpidemicModel model, string name, object time) =>
        s_moments.Contains(LastPart(name), StringComparer.OrdinalIgnoreCase)
            ? model.Timescale.Moment(time, name).Value
            : model.Timescale.Length(time, name).Value;

    private static Dictionary<string, T> ReadTable<T>(IDictionary table) =>
        Cells.All(table).ToDictionary(cell => cell.Key, cell => (T)Read(cell.Key, cell.Value ?? "", typeof(T)));

    private static object Cast(object value, Type type) =>
        LanguagePrimitives.ConvertTo(value, type, CultureInfo.InvariantCulture);

    private static PropertyInfo? Property(EpidemicModel model, string name) =>
        model is CompartmentModel custom && custom.Parameter.Keys.Contains(name, StringComparer.OrdinalIgnoreCase) ? null
        : model.GetType().GetProperty(name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase)
            is { CanWrite: true } property
            ? property
        : null;

    private static object Convert(object given, Type type) => NumberAttribute.Unwrap(given)! switch
    {
        var value when type == typeof(double) || type == typeof(int) || type == typeof(long) =>
            Cast(new NumberAttribute { Whole = type != typeof(double) }.Transform(null!, Cells.AsParameter(value)), type),
        var value when type == typeof(Distribution) => DistributionAttribute.Read(Cells.AsParameter(value)),
        SwitchParameter flag => flag.IsPresent,

        // PowerShell takes any text but the empty one as true.
        string text when type == typeof(bool) && bool.TryParse(text, out bool flag) => flag,
        string when type == typeof(bool) => throw new PSInvalidCastException("Write True or False."),
        IDictionary table when type == typeof(IReadOnlyDictionary<string, Distribution>) => DistributionAttribute.ReadAll(table),
        IDictionary table when type == typeof(IReadOnlyDictionary<string, string>) =>
            Cells.All(table).ToDictionary(cell => cell.Key, cell => Cells.Text(cell.Value)),
        IDictionary table when type == typeof(IReadOnlyDictionary<string, double>) => ReadTable<double>(table),
        IDictionary table when type == typeof(IReadOnlyDictionary<string, EpiSchedule>) => ReadTable<EpiSchedule>(table),
        IDictionary table when type == typeof(IReadOnlyDictionary<string, EpiPartnership>) => ReadTable<EpiPartnership>(table),
        not EpiPartnership when type == typeof(EpiPartnership) =>
            throw new PSInvalidCastException("Make it with New-EpiPartnership."),
        not EpiSchedule when type == typeof(EpiSchedule) => throw new PSInvalidCastException("Make it with New-EpiSchedule."),
        PSObject[] rows when type == typeof(IReadOnlyList<IReadOnlyDictionary<string, IReadOnlyList<string>>>) =>
            Array.ConvertAll(rows, row => Cells.Groups(Cells.Filled(row))!),
        PSObject[] rows when type == typeof(IReadOnlyList<GrowthRateRule>) => Array.ConvertAll(rows, RateTableRow.Read),
        var value when type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) =>
            ((Array)Cast(value, type.GenericTypeArguments[0].MakeArrayType())).Clone(),
        var value => Cast(value, type),
    };
}
