namespace EpiPS.Simulation;

/// <summary>Works out from a user's transitions what each compartment means for the counts of a run.</summary>
internal static class CompartmentRoles
{
    private static readonly Role[] s_statable = [Role.Susceptible, Role.Exposed, Role.Infectious, Role.Removed, Role.Dead];

    /// <summary>
    /// Those who cause contact transitions are infectious, and those who become so by waiting are exposed. The first compartment
    /// is susceptible, and so is any other from which contacts lead to infection. The rest are removed.
    /// </summary>
    public static Role[] Infer(int count, IReadOnlyList<Transition> transitions)
    {
        Transition[] contacts = [.. transitions.Where(transition => transition.By >= 0)];
        Transition[] waits = [.. transitions.Where(transition => transition.By < 0)];
        HashSet<int> infectious = [.. contacts.Select(transition => transition.By)];
        bool IsOther(int compartment) => compartment != 0 && !infectious.Contains(compartment);

        // Whom a contact can move may also fall ill unaided, as by an import. They are infected only if a contact put them there.
        HashSet<int> afterContact = [.. contacts.Select(transition => transition.To).Where(IsOther)];
        Grow(afterContact, waits.Select(wait => (wait.From, wait.To)), IsOther);
        bool CanBeExposed(int compartment) =>
            IsOther(compartment) && (afterContact.Contains(compartment) || contacts.All(contact => contact.From != compartment));

        HashSet<int> infected = [.. infectious];
        Grow(infected, waits.Select(wait => (wait.To, wait.From)), CanBeExposed);
        HashSet<int> atRisk = [.. infected];
        Grow(atRisk, contacts.Select(contact => (contact.To, contact.From)), IsOther);

        Role RoleOf(int compartment) => compartment switch
        {
            _ when infectious.Contains(compartment) => Role.Infectious,
            _ when infected.Contains(compartment) => Role.Exposed,
            _ when compartment == 0 || atRisk.Contains(compartment) => Role.Susceptible,
            _ => Role.Removed,
        };
        return [.. Enumerable.Range(0, count).Select(RoleOf)];
    }

    public static Role Parse(string compartment, string text)
    {
        int place = Array.FindIndex(s_statable, role => text.Equals($"{role}", StringComparison.OrdinalIgnoreCase));
        if (place < 0)
        {
            throw new EpiException(
                "InvalidRole", $"The role of '{compartment}' is '{text}'. Give one of: {string.Join(", ", s_statable)}.");
        }

        return s_statable[place];
    }

    /// <summary>Adds whatever the arrows lead to from the set, through allowed compartments only.</summary>
    private static void Grow(HashSet<int> set, IEnumerable<(int From, int To)> arrows, Func<int, bool> isAllowed)
    {
        for (int before = -1; before < set.Count;)
        {
            before = set.Count;
            foreach ((int from, int to) in arrows)
            {
                if (set.Contains(from) && isAllowed(to))
                {
                    set.Add(to);
                }
            }
        }
    }
}
