using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>What a compartment means for the summary of a run, whatever the user calls it.</summary>
internal enum Role
{
    Susceptible,
    Exposed,
    Infectious,
    Removed,
    Vaccinated,

    /// <summary>One of the user's own, whose members have died of the disease.</summary>
    Dead,

    /// <summary>A place that nobody holds. Births come from here and other deaths lead here, and no result shows it.</summary>
    Absent,
}

internal sealed record Compartment(string Name, Role Role)
{
    /// <summary>The roles that have a column of their own in a run's record.</summary>
    public static string[] CountedRoles { get; } =
        [.. Enum.GetValues<Role>().Where(role => role < Role.Dead).Select(role => $"{role}")];

    public bool IsInfected => Role is Role.Exposed or Role.Infectious;

    public bool IsAlive => Role < Role.Dead;

    public bool IsShown => Role != Role.Absent;
}

/// <summary>
/// A move between compartments: after a wait, through contact with someone in <see cref="By"/>, or imposed from outside.
/// </summary>
internal sealed record Transition(string Name, int From, int To)
{
    public const string Onset = "Onset";
    public const string Recovery = "Recovery";

    public Distribution? Wait { get; init; }

    public int By { get; init; } = -1;

    /// <summary>The rate, or the probability per contact, of a contact transition.</summary>
    public double Strength { get; init; }

    /// <summary>The law of the time between attempts, where they are not a Poisson process.</summary>
    public Distribution? Delay { get; init; }

    /// <summary>The one layer that a contact transition acts in; null for all.</summary>
    public string? Layer { get; init; }

    /// <summary>The rate of the wait, if that is exponential.</summary>
    public double? WaitRate => (Wait as ContinuousLaw)?.ExponentialRate;
}

/// <summary>
/// The compartments and transitions of any model, as engines and results read them. Everyone begins in compartment 0.
/// </summary>
internal sealed class Disease
{
    private readonly bool _vaccinesWane;

    /// <param name="seeded">Where the first cases start.</param>
    /// <param name="immune">Where the initially immune start.</param>
    public Disease(List<Compartment> compartments, List<Transition> transitions, int seeded, int immune, EpidemicModel model)
    {
        IReadOnlyList<Intervention> interventions = model.Intervention;
        Absent = model.IsOpen ? compartments.Count : -1;
        Compartments =
        [
            .. compartments,
            .. IsOpen ? [new(nameof(Absent), Role.Absent)] : (Compartment[])[],
            .. interventions.Any(measure => measure is Vaccination) ? [new("Vaccinated", Role.Vaccinated)] : (Compartment[])[],
        ];
        IsAlive = Array.ConvertAll(Compartments, compartment => compartment.IsAlive);
        if (IsOpen && compartments.Select(one => one.Name).Intersect(Tally.OfPopulation, StringComparer.OrdinalIgnoreCase).Any())
        {
            throw new EpiException(
                TransitionRule.Invalid,
                $"With births or deaths, results have the columns {Require.List(Tally.OfPopulation)}. "
                    + $"Give your compartments other names.");
        }

        IEnumerable<Transition> Deaths(string name) => Compartments.Select((_, from) => new Transition(name, from, Absent));
        Seeding = transitions.Count;
        _vaccinesWane = interventions.Any(measure => measure is Vaccination { Leaky: false, ProtectionPeriod: not null });
        IsInfectious = Array.ConvertAll(Compartments, compartment => compartment.Role == Role.Infectious);
        int imported = transitions.Find(one => one is { By: >= 0, From: 0 } && compartments[one.To].IsInfected)?.To ?? seeded;
        Transitions =
        [
            .. transitions,
            new("Infection", 0, seeded),
            new("Immunity", 0, immune),
            new("Vaccination", 0, Compartments.Length - 1),
            new("Isolation", 0, 0),
            new("Import", 0, imported),
            new("Quarantine", 0, 0),
            new("Trace", 0, 0),
            new("Vaccination", 0, 0),
            new("VaccineWaning", Compartments.Length - 1, 0),
            .. IsOpen ? [new("Birth", Absent, 0), .. Deaths("Death"), .. Deaths("DiseaseDeath")] : (Transition[])[],
        ];
        ExponentialMeans = Array.ConvertAll(Transitions, transition => 1 / transition.WaitRate ?? 0);
        Waits = ByCompartment((transition, compartment) => transition.Wait is not null && transition.From == compartment);
        Spreads = ByCompartment((transition, compartment) => transition.By == compartment);
        Infects =
        [
            .. Transitions.Select(transition =>
                !Compartments[transition.From].IsInfected && Compartments[transition.To].IsInfected),
        ];
    }

    public Compartment[] Compartments { get; }

    /// <summary>The compartments that results have.</summary>
    public IEnumerable<Compartment> Shown => Compartments.Where(compartment => compartment.IsShown);

    /// <summary>The model's own transitions, then those below.</summary>
    public Transition[] Transitions { get; }

    public int Seeding { get; }

    public int Immunity => Seeding + 1;

    public int Vaccination => Seeding + 2;

    /// <summary>An event that changes no compartment.</summary>
    public int Isolation => Seeding + 3;

    /// <summary>An infection from outside. It leads where the first infection by contact does.</summary>
    public int Import => Seeding + 4;

    /// <summary>An event that changes no compartment.</summary>
    public int Quarantine => Seeding + 5;

    /// <summary>An event that changes no compartment: the Source has named the person as a contact.</summary>
    public int Trace => Seeding + 6;

    /// <summary>An event that changes no compartment.</summary>
    public int LeakyDose => Seeding + 7;

    public int VaccineWaning => Seeding + 8;

    /// <summary>This and the deaths exist only where people come and go.</summary>
    public int Birth => Seeding + 9;

    /// <summary>The compartment of the places that nobody holds; −1 if people neither come nor go.</summary>
    public int Absent { get; }

    public bool IsOpen => Absent >= 0;

    /// <summary>For each compartment, whether its members are.</summary>
    public bool[] IsAlive { get; }

    /// <summary>For each compartment, whether its role is Infectious.</summary>
    public bool[] IsInfectious { get; }

    /// <summary>For each transition, the mean of its wait if that is exponential, and otherwise 0.</summary>
    public double[] ExponentialMeans { get; }

    /// <summary>For each compartment, the spontaneous transitions out of it.</summary>
    public int[][] Waits { get; }

    /// <summary>For each compartment, the contact transitions that its members cause in others.</summary>
    public int[][] Spreads { get; }

    /// <summary>For each transition, whether it is a new infection.</summary>
    public bool[] Infects { get; }

    public bool IsMarkov =>
        Transitions.All(transition => transition.Delay is null && (transition.Wait is null || transition.WaitRate is not null));

    /// <summary>The transition by which someone in this compartment dies.</summary>
    public int Death(int compartment, bool isByDisease) => Birth + 1 + compartment + (isByDisease ? Compartments.Length : 0);

    public bool Kills(int transition) => IsAlive[Transitions[transition].From] && !IsAlive[Transitions[transition].To];

    public bool KillsByDisease(int transition) => Kills(transition) && (transition < Seeding || transition >= Death(0, true));

    /// <summary>The transition with this name, or −1.</summary>
    public int IndexOf(string name) => Array.FindIndex(Transitions, transition => transition.Name == name);

    /// <summary>Whether the infections after the first cases are just the entries to the compartment of this name.</summary>
    public bool IsEnteredByInfection(string compartment) =>
        Enumerable.Range(0, Seeding).All(transition => Infects[transition] == IsNamed(Transitions[transition].To, compartment));

    /// <summary>Whether nobody leaves the compartment of this name.</summary>
    public bool IsFinal(string compartment) =>
        !Transitions.Take(Seeding).Any(transition => IsNamed(transition.From, compartment));

    /// <summary>Whether the transition ends an infection.</summary>
    public bool Clears(int transition) =>
        Compartments[Transitions[transition].From].IsInfected && !Compartments[Transitions[transition].To].IsInfected;

    /// <summary>Whether a person can come back to a compartment, so that a run need never end.</summary>
    public bool HasCycle(bool throughContacts) =>
        Enumerable.Range(0, Compartments.Length).Any(compartment => Reachable(compartment, throughContacts)[compartment]);

    /// <summary>
    /// Whether someone in one compartment is in the other or can come to be, also as a vaccine wanes or a place is filled.
    /// </summary>
    public bool LeadsTo(int from, int to) => from == to || IsOpen || Reachable(from)[to]
        || (_vaccinesWane && Compartments[from].Role == Role.Vaccinated && LeadsTo(0, to));

    /// <summary>The compartments that one or more of the model's transitions lead to.</summary>
    public bool[] Reachable(int from, bool throughContacts = true)
    {
        var reached = new bool[Compartments.Length];
        Visit(from);
        return reached;

        void Visit(int compartment)
        {
            foreach (Transition transition in Transitions.AsSpan(0, Seeding))
            {
                if (transition.From == compartment && !reached[transition.To] && (throughContacts || transition.By < 0))
                {
                    reached[transition.To] = true;
                    Visit(transition.To);
                }
            }
        }
    }

    private bool IsNamed(int compartment, string name) =>
        Compartments[compartment].Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private int[][] ByCompartment(Func<Transition, int, bool> belongs) => [.. Enumerable.Range(0, Compartments.Length)
        .Select(compartment => Enumerable.Range(0, Seeding).Where(index => belongs(Transitions[index], compartment)).ToArray())];
}
