using System.Collections;

namespace EpiPS.Cmdlets;

/// <summary>
/// Refuses what is left of one of our objects after Export-Clixml, a job or remoting, which keep its properties and nothing else.
/// PowerShell would say only that it did not bind, and a model would pass for a row of a grid.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LiveAttribute : ArgumentTransformationAttribute
{
    private const string Prefix = "Deserialized.EpiPS.";

    /// <summary>Rows, such as a curve's, are read by their columns and so are as good as before.</summary>
    private static readonly (string Type, string Noun, string Remedy)[] s_remedies =
    [
        ("Graphs.ContactGraph", "graph", "Keep a graph with Export-ContactGraph to an .epigraph file, and Import-ContactGraph"),
        ("Simulation.EpidemicModel", "model", "Keep its graph with Export-ContactGraph, and make the model again"),
        ("Inference.AbcFit", "fit", "Keep a fit with Export-AbcFit and Import-AbcFit"),
        ("Inference.EpiSurrogate", "surrogate", "Keep a surrogate with Export-EpiSurrogate and Import-EpiSurrogate"),
        ("Simulation.Intervention", "measure", "Make it again with New-EpiIntervention"),
        ("Simulation.EpiSchedule", "schedule", "Make it again with New-EpiSchedule"),
        ("Execution.SlurmOption", "Slurm option", "Make it again with New-EpiSlurmOption"),
    ];

    /// <summary>Null unless the value is such a copy.</summary>
    public static string? Refusal(object? value)
    {
        if (value is not PSObject { BaseObject: PSCustomObject, TypeNames: [var first, ..] names }
            || !first.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        return s_remedies
            .Where(kind => names.Contains(Prefix + kind.Type))
            .Select(kind =>
                $"This is a flattened copy of a {kind.Noun}, as Import-Clixml, jobs and remoting give. {kind.Remedy}.")
            .FirstOrDefault();
    }

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        IEnumerable items = NumberAttribute.Unwrap(inputData) switch
        {
            IDictionary table => table.Values,
            IList list => list,
            _ => new[] { inputData },
        };
        string? refusal = items.Cast<object>().Select(Refusal).FirstOrDefault(found => found is not null);
        if (refusal is not null)
        {
            throw new ArgumentTransformationMetadataException(refusal);
        }

        return inputData;
    }
}
