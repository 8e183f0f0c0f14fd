namespace EpiPS.Cmdlets.Plotting;

/// <summary>The charts of Export-EpiPlot.</summary>
public enum ChartKind
{
    Curve,
    Detections,
    Size,
    HeatMap,
    Comparison,
    Posterior,
    Pairs,
    Tolerance,
    Trace,
    Forecast,
    Network,
    Tree,
    Matching,
    Degree,
    Reproduction,
    TradeOff,
}
