using System.Collections;
using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

// A model's parameter is declared in the cmdlet class named after the model class that has the property: ModelCmdlet for
// EpidemicModel, NetworkModelCmdlet for NetworkModel, and SirModelCmdlet for SirModel. This class only binds them.

/// <summary>
/// The way from a command line and a piped object to a model. Each parameter sets the model's property of that name.
/// </summary>
public abstract class ModelBindingCmdlet : EpiCmdlet
{
    private static readonly string[] s_labelColumns = ["Scenario", "Name", "Label"];

    /// <summary>
    /// A graph; a model to start from; or a row of a parameter grid, whose properties are named as parameters. A row's values
    /// come back as columns of the results, and an empty cell counts as not given.
    /// </summary>
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [Live]
    public PSObject? InputObject { get; set; }

    /// <summary>The people and their contacts.</summary>
    [Parameter]
    [Live]
    public ContactGraph? Graph { get; set; }

    /// <summary>The row of a grid that was piped in, if it was one.</summary>
    private protected Dictionary<string, object>? GridRow =>
        InputObject?.BaseObject is PSCustomObject or IDictionary ? Cells.Filled(InputObject) : null;

    /// <summary>The names of parameters that do not set anything on the model.</summary>
    private protected virtual IEnumerable<string> OtherParameters => [];

    /// <summary>The piped model, or else the blank one, with the parameters and the piped graph or row applied.</summary>
    private protected TModel Bind<TModel>(TModel blank)
        where TModel : EpidemicModel =>
        (TModel)Apply(
            InputObject?.BaseObject switch
            {
                null or PSCustomObject or IDictionary => blank,
                TModel model => model,
                ContactGraph graph when !IsGiven(nameof(Graph)) => blank with { Graph = graph },
                ContactGraph => throw new EpiException(
                    Require.Conflict, $"A graph was piped in and -Graph was given too. Give one."),
                object other => throw new EpiException(
                    "InvalidInput",
                    $"{MyInvocation.MyCommand.Name} cannot use a {other.GetType().Name}. "
                        + $"Pipe in a graph, a model, or rows of parameter values."),
            });

    private protected EpidemicModel Apply(EpidemicModel source)
    {
        string[] ignored = [nameof(InputObject), .. OtherParameters, .. CommonParameters];
        IEnumerable<string> names = MyInvocation.BoundParameters.Keys.Concat(GridRow?.Keys.AsEnumerable() ?? []);
        EpidemicModel model = ModelBinder.MakeRoom(source, names);
        ILookup<bool, KeyValuePair<string, object>> needsClock = MyInvocation.BoundParameters
            .Where(pair => !ignored.Contains(pair.Key) && pair.Value is not null)
            .ToLookup(pair => ModelBinder.IsCalendarTime(pair.Key, pair.Value));
        model = needsClock[false].Aggregate(model, SetParameter);
        model = Settle(model, source);
        model = GridRow is null ? model : ApplyRow(model);
        return needsClock[true].Aggregate(model, SetParameter);
    }

    private protected void WarnOf(EpidemicModel model, IReadOnlyCollection<string> varying) =>
        WarnOnce(ModelWarnings.Of(model, varying));

    /// <summary>The piped row's value for one of the <see cref="OtherParameters"/>, or else the command's own.</summary>
    private protected T FromRow<T>(string name, T own) =>
        GridRow?.GetValueOrDefault(name) is { } cell ? (T)ModelBinder.Read(name, cell, typeof(T)) : own;

    private static EpidemicModel SetParameter(EpidemicModel model, KeyValuePair<string, object> parameter)
    {
        if (!ModelBinder.IsSetting(model, parameter.Key))
        {
            throw Require.NoEffect(parameter.Key, $"on a {model.GetType().Name}");
        }

        return ModelBinder.Set(model, parameter.Key, parameter.Value).Model;
    }

    /// <summary>
    /// Keeps the entries of tables that were given only in part, and puts measures on the clock if there is one.
    /// </summary>
    private static EpidemicModel Settle(EpidemicModel model, EpidemicModel before)
    {
        if (model is NetworkModel own && before is NetworkModel earlier)
        {
            model = own.Inherit(earlier);
        }

        // A latent period adds a stage to any dynamics, so it would silently keep this model SEIR.
        if (model is SirModel { Dynamics: Dynamics.SIR } sir
            && before is SirModel { Dynamics: Dynamics.SEIR } seir
            && ReferenceEquals(sir.LatentPeriod, seir.LatentPeriod))
        {
            model = sir with { LatentPeriod = null };
        }

        return model.Timescale == Timescale.None ? model : model.WithTimesOnClock();
    }

    private EpidemicModel ApplyRow(EpidemicModel model)
    {
        Dictionary<string, object?> columns = Cells.All(InputObject!).ToDictionary(StringComparer.OrdinalIgnoreCase);
        List<string> carried = [];

        // Settings come first, since they decide which named numbers there are.
        foreach ((string name, object value) in GridRow!.OrderBy(cell =>
            !ModelBinder.IsSetting(model, cell.Key) || ModelBinder.IsCalendarTime(cell.Key, cell.Value)))
        {
            if (MyInvocation.BoundParameters.Keys.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw new EpiException(
                    Require.Conflict,
                    $"{name} is both a parameter of the command and a column of the piped rows. Give it once.");
            }

            if (OtherParameters.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                continue;
            }

            if (ModelBinder.Knows(model, name))
            {
                (EpidemicModel changed, columns[name]) = ModelBinder.Set(model, name, value);
                model = Settle(changed, model);
            }
            else if (!s_labelColumns.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                carried.Add(name);
            }
        }

        WarnOnce(
            carried.Count == 0
                ? null
                : $"These columns are not parameters of the model, and are only copied to the results: {Require.List(carried)}.");
        return model with { Scenario = [.. model.Scenario.Where(column => !columns.ContainsKey(column.Key)), .. columns] };
    }
}
