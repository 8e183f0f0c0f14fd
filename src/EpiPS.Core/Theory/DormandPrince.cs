namespace EpiPS.Theory;

/// <summary>The Dormand–Prince 5(4) pair with step-size control. MathNet's Runge–Kutta methods have fixed steps only.</summary>
/// <param name="tolerance">
/// The relative error allowed in a step. Values far below it are still followed, since epidemics start small.
/// </param>
internal sealed class DormandPrince(OdeSystem system, double tolerance, CancellationToken cancellation)
{
    private const double AbsoluteErrorShare = 1e-3;
    private const int MostSteps = 2_000_000;

    private static readonly double[][] s_stages =
    [
        [1 / 5.0],
        [3 / 40.0, 9 / 40.0],
        [44 / 45.0, -56 / 15.0, 32 / 9.0],
        [19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0],
        [9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0],
        [35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0],
    ];

    private static readonly double[] s_error =
    [
        71 / 57600.0,
        0,
        -71 / 16695.0,
        71 / 1920.0,
        -17253 / 339200.0,
        22 / 525.0,
        -1 / 40.0,
    ];

    private readonly double[][] _slopes = [.. s_error.Select(_ => new double[system.Start.Length])];
    private double _step = double.MaxValue;
    private int _steps;

    public double Time { get; private set; }

    public double[] State { get; private set; } = system.Start;

    public void AdvanceTo(double time)
    {
        system.Slopes(State, _slopes[0]);
        while (Time < time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (++_steps > MostSteps)
            {
                throw new EpiException(
                    "OdeTooStiff",
                    $"The equations need over {MostSteps:N0} steps, because some rate is huge next to 1 / MaxTime. "
                        + $"Lower -MaxTime or that rate.",
                    EpiErrorKind.LimitExceeded);
            }

            double step = Math.Min(_step, time - Time);
            (double[] next, double error) = Try(step);
            if (error <= 1)
            {
                State = next;
                Time = step == time - Time ? time : Time + step;
                (_slopes[0], _slopes[^1]) = (_slopes[^1], _slopes[0]);
            }

            _step = step * (double.IsNaN(error) ? 0.1 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.1, 5));
        }
    }

    /// <summary>The state after one step, and its largest error as a multiple of what is allowed.</summary>
    private (double[] Next, double Error) Try(double step)
    {
        var next = new double[State.Length];
        foreach (double[] stage in s_stages)
        {
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = State[i] + step * Combine(stage, i);
            }

            system.Slopes(next, _slopes[stage.Length]);
        }

        double error = 0;
        for (int i = 0; i < next.Length; i++)
        {
            error = Math.Max(
                error, Math.Abs(step * Combine(s_error, i))
                    / (tolerance * (AbsoluteErrorShare * system.InitialFraction + Math.Max(
                        Math.Abs(State[i]), Math.Abs(next[i])))));
        }

        return (next, error);
    }

    private double Combine(double[] weights, int index)
    {
        double sum = 0;
        for (int stage = 0; stage < weights.Length; stage++)
        {
            sum += weights[stage] * _slopes[stage][index];
        }

        return sum;
    }
}
