namespace EpiPS.Cmdlets.Common;

/// <summary>A cmdlet that spreads its work over threads.</summary>
public abstract class ThreadedCmdlet : EpiCmdlet
{
    /// <summary>The most threads to use. The default is one for each core. It changes no result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ThrottleLimit { get; set; }
}
