namespace EpiPS.Execution;

/// <summary>What all the tasks of one job share, such as a model with its graph. It travels once, as its recipe.</summary>
internal interface IWorkContext
{
    IContextRecipe Recipe { get; }
}

/// <summary>Plain data from which another process makes an equal context.</summary>
internal interface IContextRecipe
{
    IWorkContext Build();
}

/// <summary>
/// Numbered work that can run in another process: a small record whose public properties, with the context, decide every result.
/// Threads here and workers elsewhere run the same code, so where a piece ran does not show.
/// </summary>
internal abstract record WorkTask
{
    /// <summary>For a worker that does not know the task's types.</summary>
    public abstract IEnumerable<object?> Run(IWorkContext context, PieceRange range, Workers workers);
}

internal abstract record WorkTask<TContext, TResult> : WorkTask
    where TContext : IWorkContext
{
    /// <summary>The work for one index. The function is called from many threads, and at most once for each index.</summary>
    public abstract Func<Workspace, long, TResult> Bind(TContext context);

    public sealed override IEnumerable<object?> Run(IWorkContext context, PieceRange range, Workers workers) =>
        workers.Map((TContext)context, this, range).Cast<object?>();
}

/// <summary>What the reader of results tells a cluster, where asking for more takes long and is best done in waves.</summary>
/// <param name="Expected">How many more results it expects to read before it stops. By default, all.</param>
/// <param name="Waiting">Called between results while none is ready. It may throw to stop.</param>
internal sealed record ReaderHints(Func<long>? Expected = null, Action? Waiting = null);
