using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Which values and combinations a <see cref="SirModel"/> may have.</summary>
internal static class SirModelRules
{
    public static void Check(SirModel model)
    {
        CheckPeople(model);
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

    private static void CheckPeople(SirModel model)
    {
        int ways = (model.Graph is null ? 0 : 1) + (model.DegreeDistribution is null ? 0 : 1) + (model.WellMixed ? 1 : 0);
        if (ways != 1 || (model.Graph is null) == (model.NodeCount is null))
        {
            throw new EpiException(
                ways == 0 ? "MissingGraph" : Require.Conflict,
                $"Say who meets whom in exactly one way: "
                    + $"a graph, -NodeCount with -DegreeDistribution, or -NodeCount with -WellMixed.");
        }

        model.DegreeDistribution?.AsCounts(nameof(model.DegreeDistribution));
    }

    private static void CheckTransmission(SirModel model)
    {
        object?[] ways = [model.TransmissionRate, model.TransmissionProbability, model.TransmissionDelay];
        if (ways.Count(way => way is not null) is not 1 and int given)
        {
            throw new EpiException(
                given == 0 ? Require.Missing : Require.Conflict,
                $"Give exactly one of -TransmissionRate, -TransmissionProbability and -TransmissionDelay.");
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
