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
        int[] Members(Func<Compartment, bool> belongs)
        {
            int[] counted = Array.ConvertAll(disease.Compartments, compartment => belongs(compartment) ? 1 : 0);
            int Sign(int transition) =>
                counted[disease.Transitions[transition].To] - counted[disease.Transitions[transition].From];
            return Combine(Sign, start: counted[0] * people, isCumulative: true);
        }

        List<(string Name, int[] Values, bool IsPerStep)> all =
            [.. disease.Shown.Select(own => (own.Name, Members(other => ReferenceEquals(other, own)), false))];
        int compartments = all.Count;
        all.AddRange(tallies.Select(tally =>
            (tally.Name, Combine(transition => tally.Transitions.Contains(transition) ? 1 : 0, 0, tally.IsCumulative),
                !tally.IsCumulative)));
        if (disease.IsOpen)
        {
            all.Add((Tally.Population, Members(compartment => compartment.IsAlive), false));
            all.Add((Tally.AtRisk, Members(compartment => compartment.Role == Role.Susceptible), false));
        }

        return new(
            [.. all.Select(one => one.Name)], compartments, [.. all.Select(one => one.Values)],
            [.. all.Select(one => one.IsPerStep)]);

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
