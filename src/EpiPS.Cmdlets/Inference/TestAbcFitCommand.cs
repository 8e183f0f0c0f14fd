using EpiPS.Cmdlets.Execution;
using EpiPS.Execution;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Checks a fit: against its own data, or by calibration on simulated data.</summary>
/// <remarks>
/// <para>
/// By default it simulates from the posterior, and gives the share of observed values inside their 95% predictive intervals, with
/// each value in Statistics. A share well below 0.95 means that the model does not describe the data. A very wide band covers
/// anything, so ShareAlike gives the share of simulations with from half to twice the observed cases, and a warning says if it is
/// low.
/// </para>
/// <para>
/// With -Calibration it tests the method on your model. It draws true values from the prior, simulates data like yours, repeats
/// the fit, and counts how often the intervals hold the truth. Each data set costs as much as the fit did.
/// </para>
/// </remarks>
/// <example>
/// <para>Both checks on a small fit.</para>
/// <code>
/// $fit = New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1 |
///     Invoke-AbcFit -Observed 1, 1, 1, 2, 2, 3, 4, 5, 5, 5 -Prior @{ TransmissionRate = 'Uniform(0, 3)' } `
///         -ParticleCount 100 -MaxSimulations 1000
/// ($fit | Test-AbcFit).Statistics | Format-Table
/// $fit | Test-AbcFit -Calibration -DataSetCount 20
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "AbcFit", DefaultParameterSetName = nameof(PredictiveCheck))]
[OutputType(typeof(PredictiveCheck), typeof(CalibrationResult))]
public sealed class TestAbcFitCommand : ResumableCmdlet
{
    /// <summary>The fit, from Invoke-AbcFit or Import-AbcFit.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public AbcFit Fit { get; set; } = null!;

    /// <summary>The number of simulations from the posterior. The default is 1,000.</summary>
    [Parameter(ParameterSetName = nameof(PredictiveCheck))]
    [Number(Whole = true)]
    public int Runs { get; set; } = 1000;

    /// <summary>Run simulation-based calibration, which gives coverage and ranks for each parameter.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Calibration))]
    public SwitchParameter Calibration { get; set; }

    /// <summary>The number of simulated data sets. The default is 100.</summary>
    [Parameter(ParameterSetName = nameof(Calibration))]
    [Number(Whole = true)]
    public int DataSetCount { get; set; } = 100;

    /// <summary>The probability of the intervals whose coverage is counted. The default is 0.9.</summary>
    [Parameter(ParameterSetName = nameof(Calibration))]
    [Number]
    public double Level { get; set; } = 0.9;

    /// <summary>Gives the same check again. Without it a seed is drawn, and shown on the result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        Placement.RequireSeed(Seed);
        if (Calibration)
        {
            ScriptTravel.Require(Fit.Problem.Options, Cluster is not null, InvokeCommand);
            WorkOptions work = Work("Fitting simulated data", ThrottleLimit);
            WriteAll(EpiPS.Inference.Calibration.Run(Fit, DataSetCount, SeedOrDrawn(Seed), Level, work));
            return;
        }

        var check = new PredictiveCheck(Fit, Runs, SeedOrDrawn(Seed), Work("Simulating from the posterior", ThrottleLimit));
        WarnOnce(check.Warning);
        WriteObject(check);
    }
}
