using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

// For well-mixed models with constant rates. CountOutbreak follows only numbers, and Identities makes up who it was when asked.

/// <summary>
/// Well-mixed models with constant rates, on the numbers in each compartment. People are alike there, so a
/// <see cref="CountOutbreak"/> needs no memory for them; where events are asked for, <see cref="Identities"/> draws who it was.
/// </summary>
internal sealed class CountSimulator : Simulator
{
    public const int MostPeople = 1_000_000_000;

    public const Features Supports = Features.Reinfection | Features.OwnCompartments | Features.Immunity
        | Features.MassVaccination | Features.ContactReduction | Features.Schedule | Features.Imports;

    public CountSimulator(PreparedModel prepared)
        : base(prepared.Model, prepared.Disease, prepared.Start)
    {
        Reactions = [.. Disease.Transitions.Select(Describe).Where(reaction => reaction.Rate > 0)];
        if (Reactions is [var first, var second])
        {
            PairEffects = (
                first.Effect(first.From, second.From), second.Effect(first.From, second.From),
                first.Effect(first.By, second.By), second.Effect(first.By, second.By));
        }

        Schedule = Model.TransmissionSchedule?.ToPath(Model.Timescale, 0);
        Reductions = [.. Model.Intervention.OfType<ContactReduction>().Where(measure => !measure.IsIdle)];
        LateCampaigns = [.. Model.Intervention.OfType<MassVaccination>().Where(campaign => double.IsFinite(campaign.Start))];
        bool[][] infectedLeadTo = [.. Enumerable.Range(0, Disease.Compartments.Length)
            .Where(one => Disease.Compartments[one].IsInfected).Select(one => Disease.Reachable(one))];
        CanReinfect = Reactions.Any(reaction => reaction.Infected > 0 && infectedLeadTo.Any(reached => reached[reaction.From]));
    }

    /// <summary>The transitions that happen at a rate.</summary>
    public Reaction[] Reactions { get; }

    /// <summary>
    /// With two reactions: what each adds to the people who can move by either, and to those people's contacts.
    /// </summary>
    public (Vector128<double> FromFirst, Vector128<double> FromSecond, Vector128<double> ByFirst, Vector128<double> BySecond)
        PairEffects
    { get; }

    public SchedulePath? Schedule { get; }

    public ContactReduction[] Reductions { get; }

    public MassVaccination[] LateCampaigns { get; }

    /// <summary>Then the final size needs the never infected counted apart.</summary>
    public bool CanReinfect { get; }

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        Outbreak outbreak = Begin(key, workspace, changes);
        outbreak.AdvanceTo(Start.MaxTime);
        return outbreak.Summarize();
    }

    public override Outbreak Begin(RandomKey key, Workspace workspace, List<Change>? changes = null) =>
        new CountOutbreak(this, key, workspace, changes);

    public override int[][] Tabulate(RandomKey key, Workspace workspace, Func<double, ITimeBins> binsUntil)
    {
        ITimeBins bins = binsUntil(double.IsFinite(Start.MaxTime) ? Start.MaxTime : Run(key, workspace).LastTime);
        var outbreak = new CountOutbreak(this, key, workspace, null);
        int[][] moves = Array.ConvertAll(Disease.Transitions, _ => new int[bins.Count + 1]);
        var before = new long[moves.Length];
        for (int bin = bins.BinOf(outbreak.Time); bin < bins.Count; bin++)
        {
            outbreak.AdvanceTo(Math.Min(bins.EndOf(bin), Start.MaxTime));
            for (int transition = 0; transition < moves.Length; transition++)
            {
                long count = outbreak.Moves[transition] - before[transition];
                if (!(count <= int.MaxValue))
                {
                    throw new EpiException(Require.OutOfRange, $"One step has over 2·10⁹ events. Give a shorter step.");
                }

                moves[transition][bin] = (int)count;
                before[transition] = outbreak.Moves[transition];
            }
        }

        return moves;
    }

    public Reaction Describe(Transition transition, int index) => new(
        index, transition.From, transition.To, By: transition.By < 0 ? Disease.Compartments.Length : transition.By,
        Rate: index == Disease.Import ? Model.ImportRate ?? 0 : transition.WaitRate ?? transition.Strength,
        Infected: Disease.Infects[index] ? 1 : Disease.Clears(index) ? -1 : 0,
        Infectious: (Disease.IsInfectious[transition.To] ? 1 : 0) - (Disease.IsInfectious[transition.From] ? 1 : 0));

    /// <summary>A transition as its rate and its effect on the counts.</summary>
    /// <param name="By">For one that needs no contact, the place after the compartments, which always counts 1.</param>
    public readonly record struct Reaction(int Transition, int From, int To, int By, double Rate, int Infected, int Infectious)
    {
        /// <summary>Of each person who can move. Nobody is their own contact.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Contacts(int[] counts) => counts[By] - (By == From ? 1 : 0);

        /// <summary>What it adds to each of two compartments.</summary>
        public Vector128<double> Effect(int one, int other) => Vector128.Create(Effect(one), Effect(other));

        private double Effect(int compartment) => (To == compartment ? 1 : 0) - (From == compartment ? 1 : 0);
    }
}
