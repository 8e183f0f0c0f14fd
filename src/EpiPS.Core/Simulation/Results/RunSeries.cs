using EpiPS.Execution;

namespace EpiPS.Simulation;

/// <summary>One run on a grid: a series for each compartment, then one for each tally.</summary>
/// <param name="IsPerStep">For each series, whether it counts the events of a step, and so is 0 once the run is over.</param>
internal sealed record RunSeries(string[] Names, int CompartmentCount, int[][] Values, bool[] IsPerStep)
{
    public static RunSeries Of(SimulationRun run, TimeGrid grid, Workspace workspace)
    {
        (Simulator simulator, Randomness.RandomKey key) = run.Ensemble[run.Run - 1];
        return Of(simulator, simulator.Tabulate(key, workspace, _ => grid), simulator.People);
    }

    /// <summary>A row has the state at its time, and the events since the row before.</summary>
    /// <param name="moves">As <see cref="ITimeBins.Tabulate"/> gives them.</param>
    public static RunSeries Of(Simulator simulator, int[][] moves, int people)
    {
        Disease disease = simulator.Disease;
        Tally[] tallies = [.. simulator.Tallies];
        int[][] values =
        [
            .. disease.Compartments.Select(
                (_, compartment) =>
                    Combine(
                        transition =>
                            (disease.Transitions[transition].To == compartment ? 1 : 0)
                            - (disease.Transitions[transition].From == compartment ? 1 : 0),
                        start: compartment == 0 ? people : 0,
                        isCumulative: true)),
            .. tallies.Select(tally =>
                Combine(transition => tally.Transitions.Contains(transition) ? 1 : 0, 0, tally.IsCumulative)),
        ];
        return new(
            [.. disease.Compartments.Select(compartment => compartment.Name), .. tallies.Select(tally => tally.Name)],
            disease.Compartments.Length, values,
            [.. disease.Compartments.Select(_ => false), .. tallies.Select(tally => !tally.IsCumulative)]);

        int[] Combine(Func<int, int> sign, int start, bool isCumulative)
        {
            var series = new int[moves[0].Length - 1];
            int[] signs = [.. Enumerable.Range(0, moves.Length).Select(sign)];
            for (int row = 0; row < series.Length; row++)
            {
                series[row] = row == 0 ? start : isCumulative ? series[row - 1] : 0;
                for (int transition = 0; transition < moves.Length; transition++)
                {
                    series[row] += signs[transition] * moves[transition][row];
                }
            }

            return series;
        }
    }

    /// <summary>Null if the run has no such series.</summary>
    public int[]? Find(string name) => Values.ElementAtOrDefault(Array.IndexOf(Names, name));
}
