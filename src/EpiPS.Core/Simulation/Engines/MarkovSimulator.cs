using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>What the methods for constant rates share.</summary>
internal abstract class MarkovSimulator : NetworkSimulator
{
    public const Features Supports = Features.Reinfection | Features.OwnCompartments | Features.Immunity | Features.NamedPeople
        | Features.Susceptibility | Features.Infectiousness | Features.Weights | Features.TimedContacts;

    private readonly double _largestWeight;

    protected MarkovSimulator(PreparedModel prepared)
        : base(prepared)
    {
        Network = Model.RequiredGraph.Adjacency;
        Factors = prepared.Factors;
        _largestWeight = EdgeWeights.Of(Model.RequiredGraph).Largest;
        Rates =
        [
            .. Disease.Transitions.Select(transition =>
                transition.WaitRate ?? transition.Strength * Factors.Bound * _largestWeight),
        ];
        ExitRates = [.. Disease.Waits.Select(exits => exits.Sum(transition => Rates[transition]))];
    }

    protected Adjacency Network { get; }

    protected NodeFactors Factors { get; }

    /// <summary>Each transition's rate: per person for a spontaneous one, and for a contact the highest on any edge.</summary>
    protected double[] Rates { get; }

    /// <summary>Each compartment's total rate of spontaneous exit.</summary>
    protected double[] ExitRates { get; }

    /// <summary>
    /// These methods also play attempts that change nothing, so they cannot tell that a lasting infection is done spreading.
    /// </summary>
    protected override bool IsEndless =>
        base.IsEndless
        || (
            Model.RequiredGraph.Contacts is null
            && Enumerable
                .Range(0, ExitRates.Length)
                .Any(compartment => ExitRates[compartment] == 0 && Disease.Spreads[compartment].Length > 0));

    /// <summary>An edge's rate as a share of the highest.</summary>
    protected double SuccessChance(int source, int target, int slot) =>
        Factors.SuccessChance(source, target) * (Network.Weights is null ? 1 : Network.Weights[slot] / _largestWeight);

    /// <summary>The transition in whose stretch a point falls when their rates are laid end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Pick(int[] transitions, double point)
    {
        int place = 0;
        while (place < transitions.Length - 1 && (point -= Rates[transitions[place]]) >= 0)
        {
            place++;
        }

        return transitions[place];
    }
}
