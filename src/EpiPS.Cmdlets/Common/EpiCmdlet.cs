using System.Diagnostics;
using EpiPS.Cmdlets.Execution;
using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Common;

/// <summary>
/// What every cmdlet shares: Ctrl+C as a cancellation token, progress, and Core's refusals as terminating errors with their id.
/// Cmdlets override <see cref="Begin"/>, <see cref="Process"/> and <see cref="End"/>.
/// </summary>
public abstract class EpiCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan s_logInterval = TimeSpan.FromSeconds(30);
    private static int s_lastActivityId;

    private readonly CancellationTokenSource _stop = new();
    private readonly HashSet<string> _warnings = [];
    private ProgressRecord? _progress;
    private long? _drawnSeed;
    private long? _loggedAt;

    private protected CancellationToken Cancellation => _stop.Token;

    /// <summary>
    /// Where <see cref="Work"/> is sent; null for this process's threads. Complete it once all results are written.
    /// </summary>
    private protected Cluster? Cluster { get; private set; }

    public void Dispose()
    {
        Cluster?.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing()
    {
        WarnOnce(MyInvocation.BoundParameters.Select(parameter =>
            TimeSpanTextAttribute.TakeWarning(parameter.Key, parameter.Value)));
        Guard(Begin);
    }

    protected sealed override void ProcessRecord() => Guard(Process);

    protected sealed override void EndProcessing() => Guard(End);

    protected sealed override void StopProcessing() => _stop.Cancel();

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    private protected virtual void End()
    {
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Refuses the first of these parameters that was given, since none is ever silently ignored.</summary>
    /// <param name="reason">Completes "-Name has no effect ...".</param>
    private protected void Refuse(string reason, params string[] parameters)
    {
        if (parameters.FirstOrDefault(IsGiven) is { } given)
        {
            throw Require.NoEffect(given, reason);
        }
    }

    /// <summary>Every row of a grid would otherwise repeat the same warning. Null is no warning.</summary>
    private protected void WarnOnce(params IEnumerable<string?> warnings)
    {
        foreach (string warning in warnings.OfType<string>().Where(_warnings.Add))
        {
            WriteWarning(warning);
        }
    }

    /// <summary>The user's seed, or one drawn once for this command, so that all its inputs are paired.</summary>
    private protected long SeedOrDrawn(long? seed) => seed ?? (_drawnSeed ??= RandomKey.DrawSeed());

    /// <summary>Options that stop with the pipeline and show progress under this heading.</summary>
    private protected WorkOptions Work(string activity, int? throttleLimit = null) => new()
    {
        ThrottleLimit = throttleLimit ?? Environment.ProcessorCount,
        Cancellation = Cancellation,
        Cluster = Cluster,
        Progress = progress =>
        {
            _progress ??= new(Interlocked.Increment(ref s_lastActivityId), activity, progress.Status);
            _progress.StatusDescription = progress.Status;
            _progress.PercentComplete = (int)Math.Clamp(100 * progress.Fraction, 0, 100);
            WriteProgress(_progress);

            // A log shows no progress bar.
            if (_loggedAt is not { } logged || Stopwatch.GetElapsedTime(logged) >= s_logInterval)
            {
                _loggedAt = Stopwatch.GetTimestamp();
                Log($"{activity}, {_progress.PercentComplete}%: {progress.Status}.");
            }
        },
    };

    /// <summary>Sends this command's work where the parameters say. The placement's path is as the user wrote it.</summary>
    private protected void Place(Placement placement)
    {
        Refuse(
            "with -Slurm, where each task runs CpusPerTask threads",
            placement.Slurm is null ? [] : [nameof(placement.ThrottleLimit)]);
        Cluster = (
            placement with
            {
                CheckpointPath = placement.CheckpointPath is { } path ? GetUnresolvedProviderPathFromPSPath(path) : null,
            }).CreateCluster(new(Log, warning => WhileRunning(() => WriteWarning(warning))));
    }

    private protected void WriteAll<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            WriteObject(item);
        }
    }

    /// <summary>Jobs are cancelled while the pipeline stops, when nothing can be written.</summary>
    private void WhileRunning(Action write)
    {
        if (!Stopping)
        {
            write();
        }
    }

    private void Log(string line) =>
        WhileRunning(() => WriteVerbose(FormattableString.Invariant($"{DateTime.Now:yyyy-MM-dd HH:mm:ss} {line}")));

    private void Guard(Action step)
    {
        try
        {
            step();
            if (_progress is not null)
            {
                _progress.RecordType = ProgressRecordType.Completed;
                WriteProgress(_progress);
                _progress = null;
            }
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (EpiException error)
        {
            ThrowTerminatingError(new ErrorRecord(error, error.Id, Category(error.Kind), null));
        }
        catch (OutOfMemoryException)
        {
            EpiException error = Require.OutOfMemory("This work");
            ThrowTerminatingError(new ErrorRecord(error, error.Id, Category(error.Kind), null));
        }
    }

    private static ErrorCategory Category(EpiErrorKind kind) => kind switch
    {
        EpiErrorKind.InvalidData => ErrorCategory.InvalidData,
        EpiErrorKind.NotFound => ErrorCategory.ObjectNotFound,
        EpiErrorKind.LimitExceeded => ErrorCategory.LimitsExceeded,
        _ => ErrorCategory.InvalidArgument,
    };
}
