using System.Collections;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>All that was piped in to be drawn, with lists within lists laid flat.</summary>
internal sealed class PlotInput
{
    private readonly List<PSObject> _items = [];

    public IReadOnlyList<PSObject> Items
    {
        get
        {
            if (_items.Count == 0)
            {
                throw new EpiException(
                    "InvalidInput", $"Nothing was piped in, so there is nothing to draw. Check the commands before this one.");
            }

            return _items;
        }
    }

    /// <summary>What the input is, for errors.</summary>
    public string Description => (Items.Count > 1 ? $"{Items.Count} objects of the type " : "a ") + Require.List(
        Items.Select(item => item.BaseObject.GetType().Name).Distinct());

    public bool HasRuns => Items.Any(item => item.BaseObject is SimulationRun);

    public bool AreCourses => Items.All(item => item.BaseObject is SimulationRun || CourseRows.KindOf(item) is not null);

    /// <summary>The columns that came with a grid's row, or from a file.</summary>
    public static KeyValuePair<string, object?>[] Notes(PSObject item) =>
        [.. item.Properties.OfType<PSNoteProperty>()
            .Select(note => KeyValuePair.Create(note.Name, NumberAttribute.Unwrap(note.Value)))];

    public void Add(IEnumerable items)
    {
        foreach (PSObject item in items.OfType<object>().Select(PSObject.AsPSObject))
        {
            if (item.BaseObject is IList list)
            {
                Add(list);
            }
            else
            {
                _items.Add(item);
            }
        }
    }

    /// <summary>The items, if every one is of this type.</summary>
    public T[]? All<T>() => Items.All(item => item.BaseObject is T) ? [.. Items.Select(item => (T)item.BaseObject)] : null;

    /// <summary>The item, if it is the only one and of this type.</summary>
    public T? One<T>()
        where T : class => Items is [{ BaseObject: T only }] ? only : null;

    /// <summary>The curves in the order in which they came. Runs are counted in the steps of any observed cases.</summary>
    public IReadOnlyList<Course> Courses(ChartOptions options)
    {
        IReadOnlyList<Course> rows = CourseRows.Read(Items.Where(item => item.BaseObject is not SimulationRun));
        if (!HasRuns)
        {
            if (options is not { Step: null, GroupBy: null })
            {
                throw new EpiException(
                    Require.Idle,
                    $"-{(options.Step is null ? "GroupBy" : "Step")} has no effect on finished rows. "
                    + $"Give it to the command that made them.");
            }

            return rows;
        }

        options = options with { Step = options.Step ?? rows.FirstOrDefault(course => course.Kind == CourseKind.Observed)?.Step };
        int before = CourseRows.Read(Items.TakeWhile(item => item.BaseObject is not SimulationRun)).Count;
        IReadOnlyList<Scenario> scenarios = Scenario.Of(Items.Select(item => item.BaseObject).OfType<SimulationRun>());
        return [.. rows.Take(before), .. Course.Of(scenarios, options), .. rows.Skip(before)];
    }
}
