using EpiPS.Graphs;
using static EpiPS.Message;

namespace EpiPS.Simulation;

/// <summary>What in a valid model is probably not what its author meant.</summary>
internal static class ModelWarnings
{
    /// <summary>
    /// A measure that meets less than this share of a recording's contacts likely has its times in another unit.
    /// </summary>
    private const double LeastContactShare = 0.001;

    /// <param name="varying">
    /// Parameters whose value on the model is only a placeholder, since a prior or posterior gives it.
    /// </param>
    public static IEnumerable<string> Of(EpidemicModel model, IReadOnlyCollection<string> varying)
    {
        foreach (Intervention measure in model.Intervention.Where(measure => !measure.IsIdle && measure.CalendarTimes.Count == 0))
        {
            bool isFitted = varying.Any(name => name.StartsWith(measure.Kind, StringComparison.OrdinalIgnoreCase));
            if (!isFitted && WhyFutile(model, measure, varying.Count == 0) is { } reason)
            {
                yield return $"{measure} can have next to no effect: {reason}.{ClockAdvice(model)}";
            }
        }

        foreach (EpiSchedule schedule in model.Schedules.Where(one => one is { CalendarTimes.Count: 0 } && varying.Count == 0))
        {
            double? length = schedule.Period ?? schedule.Time?[^1];
            if (schedule is { Period: null, Time: [var first, ..] } && first >= model.MaxTime)
            {
                yield return Invariant($"{schedule} has no effect: runs stop at {model.MaxTime}. Give a later -MaxTime.");
            }
            else if (model.Timescale.CountsSeconds && length > 0 && length < LeastContactShare * model.Graph!.Recording!.Span)
            {
                yield return $"{schedule} is over in a moment of the recording.{ClockAdvice(model)}";
            }
        }

        if (model is CompartmentModel own && Uncounted(own) is { } transition)
        {
            yield return $"'{transition}' does not count as an infection, since nobody becomes infectious from there. "
                + "If it is one, give that compartment the -Role Exposed; if not, the -Role Removed.";
        }
    }

    private static string ClockAdvice(EpidemicModel model) => model.Timescale.CountsSeconds
        ? Invariant(
            $" The graph's clock runs to {model.Graph!.Recording!.Span:N0}. If that is seconds, write a week as 7.00:00:00.")
        : "";

    private static string? WhyFutile(EpidemicModel model, Intervention measure, bool isFixed)
    {
        double start = isFixed ? model.StartTime ?? 0 : double.NegativeInfinity;
        double longest = isFixed ? (model as SirModel)?.Period?.Maximum ?? double.PositiveInfinity : double.PositiveInfinity;
        return measure switch
        {
            _ when measure.Scope.From >= model.MaxTime =>
                Invariant($"runs stop at {model.MaxTime}, before it begins. Give a later -MaxTime"),
            _ when measure.Scope.To <= start => Invariant($"it ends before runs start, at {start}"),
            ContactReduction reduction when model.Graph is { IsLayered: false, Contacts: { } contacts } =>
                FewContacts(contacts, reduction),
            IDetection detection when detection.Delay > longest =>
                Invariant($"nobody is infectious for more than {longest}, so nobody is detected"),
            IDetection detection when detection.Delay >= Math.Min(
                model.MaxTime ?? double.MaxValue, LastContact(model)) - start =>
                "its delay is longer than the runs",
            Vaccination vaccination and not (IDetection or VaccinationCampaign)
                when Math.Round(vaccination.Coverage * model.PopulationSize) == 0 =>
                Invariant($"that share of {model.PopulationSize} people is nobody"),
            _ => null,
        };
    }

    private static double LastContact(EpidemicModel model) =>
        model.Graph?.ModelLayers.Max(layer => layer.Edges?.Contacts?.Span ?? double.MaxValue) ?? double.MaxValue;

    private static string? FewContacts(ContactTimes contacts, ContactReduction reduction)
    {
        double[] ends = contacts.Ends ?? contacts.Starts;
        int met = contacts.Starts.Where((start, contact) => ends[contact] >= reduction.From && !(start >= reduction.To)).Count();
        return met < LeastContactShare * contacts.Count ? Invariant($"it meets {met} of the {contacts.Count:N0} contacts") : null;
    }

    /// <summary>A contact transition from a susceptible compartment to one that is removed only by inference.</summary>
    private static string? Uncounted(CompartmentModel model)
    {
        Disease disease = model.CompileDisease();
        bool IsStated(Compartment compartment) =>
            model.Role?.Keys.Contains(compartment.Name, StringComparer.OrdinalIgnoreCase) == true;
        return disease.Transitions
            .Where(transition => transition.By >= 0 && disease.Compartments[transition.From].Role == Role.Susceptible)
            .FirstOrDefault(transition => disease.Compartments[transition.To] is { Role: Role.Removed } to && !IsStated(to))
            ?.Name;
    }
}
