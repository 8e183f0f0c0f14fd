using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>A person's infectious period, and the stream that their attempts are drawn from.</summary>
internal struct Infective
{
    public int Node;
    public double Onset;
    public double Duration;
    public double Rate;
    public RandomStream Random;
}
