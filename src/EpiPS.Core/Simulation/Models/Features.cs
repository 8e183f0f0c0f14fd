namespace EpiPS.Simulation;

/// <summary>
/// What a model can have beyond plain SIR or SEIR with constant rates. Every engine, equation and surrogate lists those that it
/// supports, so a feature that is added here is refused everywhere until it is honoured.
/// </summary>
[Flags]
internal enum Features
{
    None = 0,
    Reinfection = 1 << 0,
    OwnCompartments = 1 << 1,
    GeneralPeriods = 1 << 2,
    Immunity = 1 << 3,
    NamedPeople = 1 << 4,
    Susceptibility = 1 << 5,
    Infectiousness = 1 << 6,
    Weights = 1 << 7,
    TimedContacts = 1 << 8,
    RandomNetwork = 1 << 9,
    MassVaccination = 1 << 10,
    ChosenVaccination = 1 << 11,
    RingVaccination = 1 << 12,
    Isolation = 1 << 13,
    ContactReduction = 1 << 14,
    GroupReduction = 1 << 15,
    Layers = 1 << 16,
    Schedule = 1 << 17,
    Dispersion = 1 << 18,
    Imports = 1 << 19,
    Tracing = 1 << 20,
    Scope = 1 << 21,
    Triggers = 1 << 22,
    RandomDelay = 1 << 23,
    PartialProtection = 1 << 24,
    Campaign = 1 << 25,
    Screening = 1 << 26,
    ByGroup = 1 << 27,
    Demography = 1 << 28,
    PartnerChange = 1 << 29,
    Partnerships = 1 << 30,

    /// <summary>The measures in their plain forms, for which there is theory.</summary>
    Interventions = MassVaccination | ChosenVaccination | RingVaccination | Isolation | ContactReduction | GroupReduction,
    AllMeasures = Interventions | Tracing | Scope | Triggers | RandomDelay | PartialProtection | Campaign | Screening,

    /// <summary>All that the first release had.</summary>
    Released = Layers - 1,
}

internal static class FeatureText
{
    public static Features If(this Features feature, bool isPresent) => isPresent ? feature : Features.None;

    /// <summary>The first of these features that is not supported, in the user's words; null if all are.</summary>
    public static string? Beyond(this Features features, Features supported)
    {
        Features others = features & ~supported;
        return (Features)((int)others & -(int)others) switch
        {
            Features.None => null,
            Features.Reinfection => "people who can be infected again",
            Features.OwnCompartments => "compartments of your own",
            Features.GeneralPeriods => "periods that are not exponential, or -TransmissionDelay; it needs constant rates",
            Features.Immunity => "people who start immune",
            Features.NamedPeople => "people named by -InitialNode or -ImmuneNode",
            Features.Susceptibility or Features.Infectiousness => "differences in susceptibility or infectiousness",
            Features.Weights => "edge weights",
            Features.TimedContacts => "contact times",
            Features.RandomNetwork => "-DegreeDistribution",
            Features.MassVaccination => "interventions such as vaccination",
            Features.ChosenVaccination => "interventions that choose whom to vaccinate",
            Features.RingVaccination or Features.Isolation => "interventions that detect cases",
            Features.ContactReduction or Features.GroupReduction => "interventions that reduce contacts",
            Features.Layers => "layers",
            Features.Schedule => "-TransmissionSchedule",
            Features.Dispersion => "-Dispersion",
            Features.Imports => "-ImportRate",
            Features.Tracing => "contact tracing",
            Features.Scope => "vaccination or isolation that is limited to a time, a group or a layer",
            Features.Triggers => "measures that detected cases switch on",
            Features.RandomDelay => "delays that have a distribution",
            Features.PartialProtection => "vaccines that leak or wane",
            Features.Campaign => "a vaccination campaign",
            Features.Screening => "screening",
            Features.ByGroup => "-ByGroup",
            Features.Demography => "births and deaths",
            Features.PartnerChange => "-PartnerChangeRate",
            Features.Partnerships => "-Partnership",
            var other => $"{other}",
        };
    }
}
