using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Which values and combinations a <see cref="SirModel"/> may have.</summary>
internal static class SirModelRules
{
    public static void Check(SirModel model)
    {
        NetworkRules.CheckPeople(model);
        CheckTransmission(model);
        CheckStages(model);
    }

    public static void CheckPeriod(Distribution? law, string name)
    {
        if (law?.StaysWithin(0, double.PositiveInfinity) == false)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"{name} is {law}, which can be negative. Add min=0, or use a positive family such as Gamma.");
        }
    }

    /// <summary>A rate needs time to act in, and a probability needs contacts to count.</summary>
    public static void CheckUnit(GraphKind? kind, bool isProbability, string rateName, string probabilityName)
    {
        if (kind == GraphKind.Instants && !isProbability)
        {
            throw new EpiException(
                "RateOnInstants",
                $"This graph's contacts are instants, so a rate or delay has no time to act in. Give {probabilityName}, "
                    + $"the chance per contact, or import the contacts with -ContactDuration or -DurationColumn.");
        }

        if (kind == GraphKind.Intervals && isProbability)
        {
            throw new EpiException(
                "ProbabilityOnIntervals",
                $"This graph's contacts have durations, and a longer one is riskier, so one probability does not describe them. "
                    + $"Give {rateName}, per unit of contact time, or import the contacts without durations.");
        }
    }

    private static void CheckTransmission(SirModel model)
    {
        object?[] ways =
            [model.TransmissionRate, model.TransmissionProbability, model.TransmissionDelay, model.ReproductionNumber];
        int given = ways.Count(way => way is not null);
        if (given > 1 || (given == 0 && model is { LayerRate: null, Graph: null or { IsLayered: false } }))
        {
            throw new EpiException(
                given == 0 ? Require.Missing : Require.Conflict,
                $"Give exactly one of -TransmissionRate, -TransmissionProbability, -TransmissionDelay and -ReproductionNumber.");
        }

        if (!model.HasOwnTransmission)
        {
            return;
        }

        if (model.Graph is { } graph
            && !Enumerable.Range(0, graph.ModelLayers.Length)
                .Any(layer => model.IsOwnLayer(layer) && model.RateOf(layer) is null))
        {
            throw new EpiException(
                model.LayerRate is null ? "MissingLayerRate" : Require.Conflict,
                $"The model's own rate is that of the layer Contact, which this graph lacks or -LayerRate already covers. "
                + $"Give only -LayerRate, for: {graph.LayerList}.");
        }

        if (model is { TransmissionProbability: not null, Graph: { IsLayered: true, Contacts: null } })
        {
            throw new EpiException(
                Require.Conflict, $"Reed–Frost generations do not take layers. Give -LayerRate and a period.");
        }

        if (model.TransmissionDelay is not null
            && model.CommonFeatures.Beyond(Features.Released | Features.Imports) is { } feature)
        {
            throw new EpiException(
                Require.Conflict, $"-TransmissionDelay has no rate for {feature} to act on. Give -TransmissionRate.");
        }

        Require.NonNegative(model.TransmissionRate ?? 0, nameof(model.TransmissionRate));
        Require.Probability(model.TransmissionProbability ?? 0, nameof(model.TransmissionProbability));
        CheckPeriod(model.TransmissionDelay, nameof(model.TransmissionDelay));
        Require.Positive(model.TransmissionDelay?.Mean ?? 1, "The mean of TransmissionDelay");
        CheckUnit(model.Graph?.Kind, model.TransmissionProbability is not null, "-TransmissionRate", "-TransmissionProbability");
        if (model.TransmissionDelay is not null && model.Graph is null)
        {
            throw new EpiException(
                Require.Conflict,
                $"-TransmissionDelay needs a graph. Build one with New-ContactGraph, or give -TransmissionRate.");
        }
    }

    private static void CheckStages(SirModel model)
    {
        Require.NonNegative(model.RecoveryRate ?? 0, nameof(model.RecoveryRate));
        CheckPeriod(model.InfectiousPeriod, nameof(model.InfectiousPeriod));
        CheckPeriod(model.LatentPeriod, nameof(model.LatentPeriod));
        CheckPeriod(model.ImmunePeriod, nameof(model.ImmunePeriod));
        int periods = (model.RecoveryRate is null ? 0 : 1) + (model.InfectiousPeriod is null ? 0 : 1);
        (string Id, string Message)? fault = model switch
        {
            { IsReedFrost: true } when periods > 0 || model.LatentPeriod is not null || model.Dynamics != Dynamics.SIR => (
                Require.Conflict,
                "Without contact times, -TransmissionProbability means Reed–Frost: SIR in generations of one time unit, "
                    + "with no periods. For continuous time give -TransmissionRate."),
            { IsReedFrost: true, ImmunePeriod: null } => null,
            { Dynamics: Dynamics.SI } when periods > 0 => (
                Require.Conflict, "Nobody recovers under SI. Leave out -RecoveryRate and -InfectiousPeriod."),
            { Dynamics: not Dynamics.SIRS, ImmunePeriod: not null } => (Require.Conflict, "-ImmunePeriod needs -Dynamics SIRS."),
            { Dynamics: not Dynamics.SI } when periods != 1 => (
                periods == 0 ? Require.Missing : Require.Conflict, "Give exactly one of -RecoveryRate and -InfectiousPeriod."),
            { Dynamics: Dynamics.SEIR, LatentPeriod: null } => (
                Require.Missing, "SEIR needs -LatentPeriod, such as 'Gamma(mean=3, sd=1)'."),
            { Dynamics: Dynamics.SIRS, ImmunePeriod: null } => (
                Require.Missing, "SIRS needs -ImmunePeriod, such as 'Exponential(mean=90)'."),
            _ => null,
        };
        if (fault is var (id, message))
        {
            throw new EpiException(id, $"{message}");
        }
    }
}
