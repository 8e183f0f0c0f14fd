using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>A cmdlet that watches the partnerships of one run of a model.</summary>
public abstract class PartnershipCmdlet : EpiCmdlet
{
    /// <summary>A model that has a -Partnership.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public EpidemicModel Model { get; set; } = null!;

    /// <summary>The layer, where several have partnerships.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Layer { get; set; }

    /// <summary>When the run stops, in place of the model's own MaxTime.</summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>Gives the partnerships of Invoke-SirSimulation's first run with this seed.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected IEnumerable<PartnershipSurvey> Survey(bool keepsSpells)
    {
        EpidemicModel model = Model with { MaxTime = Model.Timescale.Moment(MaxTime, nameof(MaxTime)) ?? Model.MaxTime };
        WriteVerbose($"One run with seed {SeedOrDrawn(Seed)}.");
        return PartnershipSurvey.Of(model, Layer, SeedOrDrawn(Seed), keepsSpells, Cancellation);
    }
}
