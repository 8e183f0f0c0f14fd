using EpiPS.Execution;

namespace EpiPS.Simulation;

/// <summary>One run on a grid: a series for each compartment, then one for each tally.</summary>
internal sealed record RunSeries(string[] Names, int CompartmentCount, int[][] Values)
{
    public static RunSeries Of(SimulationRun run, TimeGrid grid, Workspace workspace)
    {
        (Simulator simulator, List<Change> changes) = run.Replay(workspace);
        return Of(simulator, changes, grid);
    }

    /// <summary>Null if the run has no such series.</summary>
    public int[]? Find(string name) => Values.ElementAtOrDefault(Array.IndexOf(Names, name));

    /// <summary>A row has the state at its time, and the events since the row before.</summary>
    public static RunSeries Of(Simulator simulator, List<Change> changes, TimeGrid grid)
    {
        Disease disease = simulator.Disease;
        int[][] moves = [.. disease.Transitions.Select(_ => new int[grid.Count + 1])];
        foreach (Change change in changes)
        {
            moves[change.Transition][grid.RowOf(change.Time)]++;
        }

        Tally[] tallies = [.. simulator.Tallies];
        int[][] values =
        [
            .. disease.Compartments.Select(
                (_, compartment) =>
                    Combine(
                        transition =>
                            (disease.Transitions[transition].To == compartment ? 1 : 0)
                            - (disease.Transitions[transition].From == compartment ? 1 : 0),
                        start: compartment == 0 ? simulator.People : 0,
                        isCumulative: true)),
            .. tallies.Select(tally =>
                Combine(transition => tally.Transitions.Contains(transition) ? 1 : 0, 0, tally.IsCumulative)),
        ];
        return new(
            [.. disease.Compartments.Select(compartment => compartment.Name), .. tallies.Select(tally => tally.Name)],
            disease.Compartments.Length, values);

        int[] Combine(Func<int, int> sign, int start, bool isCumulative)
        {
            var series = new int[grid.Count];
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
}
