using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>
/// Says what to do when something that looks like a run cannot be replayed. PowerShell would only say that it did not bind.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RunsAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        NumberAttribute.Unwrap(inputData) switch
        {
            EnsembleSummary => throw new ArgumentTransformationMetadataException(
                "A summary keeps no runs. Leave -Summary out."),
            PSCustomObject => throw new ArgumentTransformationMetadataException(
                "This is not a run from Invoke-SirSimulation in this process; a copy cannot be replayed. "
                    + "Simulate again with its Seed."),
            _ => inputData,
        };
}
