using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>How one measure finds cases after their onset.</summary>
/// <param name="Measure">Its place among the model's.</param>
/// <param name="DelayStream">Measures whose delays have one distribution share their draws.</param>
internal readonly record struct Detector(int Measure, double Probability, double Delay, Distribution? DelayLaw, int DelayStream);

/// <summary>A model's interventions, checked against its people and worked out as far as all runs share.</summary>
internal sealed class InterventionPlan
{
    /// <summary>A case's isolations are the bits of one number.</summary>
    private const int MostIsolating = 32;

    public InterventionPlan(EpidemicModel model, Features features)
    {
        Features = features;
        Measures = [.. model.Intervention];
        foreach (Intervention measure in Measures)
        {
            measure.Validate();
            CheckSuits(model, measure);
        }

        Planned = Array.ConvertAll(Measures, measure => new PlannedMeasure(measure, model));
        Day = model.Timescale.Day;
        Reductions = PlacesOf(measure => measure is ContactReduction);
        Isolating = PlacesOf(measure => measure is Isolation or ContactTracing or Screening);
        Triggered = PlacesOf(measure => measure is { TriggerCount: not null, IsIdle: false });
        TracedLayers = Planned.SingleOrDefault(one => one.Measure is ContactTracing) is { } tracing
            ? LayersOf(tracing, model.Graph!)
            : [];

        // An isolation that stops nothing still finds the cases that triggers count.
        Detectors = PlacesOf(measure => measure is IDetection && (!measure.IsIdle || Triggered.Length > 0))
            .Select(DetectorOf)
            .ToArray();
    }

    /// <summary>All the model's features, which decide the processes of its runs.</summary>
    public Features Features { get; }

    public Intervention[] Measures { get; }

    public PlannedMeasure[] Planned { get; }

    public double Day { get; }

    /// <summary>The places of the contact reductions among all measures.</summary>
    public int[] Reductions { get; }

    /// <summary>Of the measures whose detected cases transmit less.</summary>
    public int[] Isolating { get; }

    public int[] Triggered { get; }

    /// <summary>The layers in which contacts are traced, each with the chance of reaching one.</summary>
    public (ContactLayer Layer, int Place, double Coverage)[] TracedLayers { get; }

    public Detector[] Detectors { get; }

    public int[] PlacesOf(Predicate<Intervention> isWanted) =>
        [.. Enumerable.Range(0, Measures.Length).Where(place => isWanted(Measures[place]))];

    private static (ContactLayer, int, double)[] LayersOf(PlannedMeasure planned, ContactGraph graph)
    {
        var tracing = (ContactTracing)planned.Measure;
        ContactLayer[] layers = graph.ModelLayers;
        double[] coverages = Array.ConvertAll(planned.NamesContacts, isNamed => isNamed ? tracing.Coverage : 0);
        foreach ((string name, double coverage) in tracing.LayerCoverage)
        {
            int layer = graph.LayerIndex(name, nameof(tracing.LayerCoverage));
            if (planned.Layers?[layer] == false)
            {
                throw new EpiException(Require.Conflict, $"-LayerCoverage names '{name}', which -Layer leaves out. Drop one.");
            }

            coverages[layer] = coverage;
        }

        return [.. layers.Select((layer, place) => (layer, place, coverages[place]))
            .Where(traced => coverages[traced.place] > 0)];
    }

    private static bool NeedsGraph(Intervention measure) =>
        measure is AcquaintanceVaccination or TargetedVaccination or RingVaccination or ContactTracing
            or VaccinationCampaign { PriorityAttribute: not null } or VaccinationCampaign { PriorityGroups: not null }
            or { Scope.Group: not null } or { Layer: not null } or { TriggerBy: not null };

    /// <summary>Degrees stay where partners are only swapped.</summary>
    private bool ReadsFixedContacts(Intervention measure) => measure is AcquaintanceVaccination or RingVaccination
        || (Features.HasFlag(Features.Partnerships)
            && (measure is TargetedVaccination { ScoreAttribute: null, Scores: null }
                || "Degree".Equals((measure as VaccinationCampaign)?.PriorityAttribute, StringComparison.OrdinalIgnoreCase)));

    private Detector DetectorOf(int place)
    {
        var detection = (IDetection)Measures[place];
        string? law = detection.DelayDistribution?.Text;
        int stream = Array.FindIndex(Measures, other => other is IDetection one && one.DelayDistribution?.Text == law);
        return new(place, detection.DetectionProbability, detection.Delay, detection.DelayDistribution, stream);
    }

    private void CheckSuits(EpidemicModel model, Intervention measure)
    {
        ContactLayer[] layers = model.Graph?.ModelLayers ?? [];
        bool detects = model is GrowthModel || Measures.Any(one => one is IDetection or Screening { TriggerCount: null });
        string? fault = (model, measure) switch
        {
            (GrowthModel, IDetection or Screening) =>
                "the growth model has its own detection, which ends all contact. Change DetectionRate or TracingRate",
            (GrowthModel, AcquaintanceVaccination) =>
                "the growth model has no acquaintances before the outbreak. Use targeted vaccination by HiddenDegree",
            ({ Graph: null }, _) when NeedsGraph(measure) =>
                "it needs to know people's neighbours or attributes. Simulate on a graph from New-ContactGraph",
            _ when model.HasChangingPartners() && ReadsFixedContacts(measure) =>
                "it needs contacts that stay. With changing partners, use -ContactTracing, or choose people by an attribute",
            (_, AcquaintanceVaccination or RingVaccination or ContactTracing { LayerCoverage.Count: 0 })
                when measure.Layer is null && !model.HasChangingPartners() && !layers.Any(layer => layer.HasNamedContacts) =>
                "nobody can name their contacts in a well-mixed layer. Add a layer of groups or edges",
            (_, ContactTracing) when Measures.OfType<ContactTracing>().Count() > 1 =>
                "two would contradict each other. Give one, with -LayerCoverage where the settings differ",
            (_, ContactTracing { LookBack: not null }) when !layers.Any(layer => layer.IsTimed) && !model.HasChangingPartners() =>
                "-LookBack needs contact times or changing partners. Leave it out",
            (_, { TriggerCount: not null }) when !detects =>
                "no measure detects the cases that would switch it on. Add -Isolation, -ContactTracing or -Screening; "
                    + "-Isolation -RemainingTransmission 1 only detects",
            (_, Isolation or Screening) when Measures.Count(one => one is Isolation or Screening) >= MostIsolating =>
                $"a model takes fewer than {MostIsolating} isolations and screenings. Merge some",
            _ => null,
        };
        if (fault is not null)
        {
            throw new EpiException("UnsuitableIntervention", $"{measure.Kind} cannot be used here: {fault}.");
        }
    }
}
