namespace EpiPS.Simulation;

/// <summary>The checked parts of a model on a given network, which every engine starts from.</summary>
/// <param name="Model">With its reproduction number, if it was given one, turned into rates.</param>
/// <param name="IsReleased">
/// Whether the first release could run this model by this method, so that its draws must be kept.
/// </param>
internal sealed record PreparedModel(
    NetworkModel Model, Disease Disease, OutbreakStart Start, NodeFactors Factors, InterventionPlan Interventions,
    bool IsReleased, GroupValues? Groups);
