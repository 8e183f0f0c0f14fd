namespace EpiPS.Simulation.Engines;

// Detections and Screenings find cases. Isolations, Tracings, Vaccinations and Triggers act on them. ContactReductions,
// Campaigns, Imports, Demography and Partners run beside those.

/// <summary>
/// Something that acts on an outbreak beside the disease: it can queue events of its own, hear of onsets and detections, and stop
/// contacts. It draws from streams of its own, so that it disturbs no other draw. A workspace has one of each kind, which keeps
/// its arrays from run to run. To add one, derive from this and list it in <see cref="AttachAll"/>.
/// </summary>
internal abstract class Process
{
    /// <summary>Its place among the outbreak's processes.</summary>
    public ushort Place { get; private set; }

    /// <summary>Whether <see cref="OnOnset"/> is to be called.</summary>
    public virtual bool WatchesOnsets => false;

    /// <summary>Whether <see cref="Remaining"/> and <see cref="CutsOff"/> are to be asked.</summary>
    public virtual bool BlocksContacts => false;

    public PersonOutbreak Outbreak { get; private set; } = null!;

    /// <summary>The processes that the outbreak's model needs.</summary>
    public static Process[] AttachAll(PersonOutbreak outbreak)
    {
        List<Process> processes = [];
        Features features = outbreak.Plan.Features;
        Attach<Triggers>(Features.Triggers);
        Attach<Vaccinations>(
            Features.MassVaccination | Features.ChosenVaccination | Features.RingVaccination | Features.Campaign);
        Attach<Campaigns>(Features.Campaign);
        Attach<Detections>(Features.Isolation | Features.RingVaccination | Features.Tracing | Features.Triggers);
        Attach<Isolations>(Features.Isolation | Features.Tracing | Features.Screening);
        Attach<Tracings>(Features.Tracing);
        Attach<Screenings>(Features.Screening);
        Attach<ContactReductions>(Features.ContactReduction | Features.GroupReduction);
        Attach<Imports>(Features.Imports);
        Attach<Demography>(Features.Demography);
        Attach<Partners>(Features.PartnerChange | Features.Partnerships);
        return [.. processes];

        void Attach<T>(Features serves)
            where T : Process, new()
        {
            if ((features & serves) != 0)
            {
                T process = outbreak.Workspace.Get<T>();
                process.Outbreak = outbreak;
                process.Place = (ushort)processes.Count;
                processes.Add(process);
            }
        }
    }

    /// <summary>
    /// Forgets the last run, and queues its first events. The first cases are in place, and have drawn nothing yet.
    /// </summary>
    /// <param name="earlier">In a fork, this process of the parent, whose past it takes over. The future is drawn anew.</param>
    public virtual void Begin(Process? earlier)
    {
    }

    /// <summary>An event that this process queued is due.</summary>
    public virtual void Handle(in Event due)
    {
    }

    /// <summary>The person has become infectious.</summary>
    /// <param name="latest">The infection is known to be over after this time.</param>
    public virtual void OnOnset(int node, double time, double latest)
    {
    }

    /// <param name="measure">The place of the measure that found the case, among the model's.</param>
    public virtual void OnDetection(int measure, int node, double time)
    {
    }

    /// <summary>Detected cases have switched the measure at this place on, for everyone or for one class or ward.</summary>
    public virtual void OnTrigger(int measure, int unit, double time)
    {
    }

    /// <summary>A newcomer has taken this place.</summary>
    public virtual void OnBirth(int node, double time)
    {
    }

    public virtual void OnDeath(int node, double time)
    {
    }

    /// <summary>A sheet of free places has opened, from this one on.</summary>
    public virtual void OnNewSheet(int first, double time)
    {
    }

    /// <summary>The share of this pair's contacts that still happens at this time.</summary>
    public virtual double Remaining(int source, int target, int layer, double time) => 1;

    /// <summary>Whether that share stays 0 for the rest of the source's infection.</summary>
    public virtual bool CutsOff(int source, int target, int layer, double time) => false;

    /// <summary>The share of infections from outside that still reaches the person at this time.</summary>
    public virtual double Exposure(int node, double time) => 1;

    /// <summary>Asks for the memory that <see cref="Remaining"/> will read for these events. It changes no result.</summary>
    public virtual void Prefetch(ReadOnlySpan<Event> events)
    {
    }

    /// <summary>The outcome with this process's counts.</summary>
    public virtual Outcome Report(Outcome outcome) => outcome;
}
