using System.Diagnostics;
using EpiPS.Execution;
using EpiPS.Formats;

namespace EpiPS.Inference;

/// <summary>
/// A fit's state in a file that is only ever replaced whole. A lock beside it, which the system releases if the process dies,
/// keeps a second fit out.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    /// <summary>Saving may take about this share of the time.</summary>
    private const double SavingShare = 0.05;

    private static readonly SavedFile s_file = new("checkpoint", 2);
    private static readonly TimeSpan s_leastInterval = TimeSpan.FromMilliseconds(250);

    private readonly string _path;
    private readonly Fingerprints _fingerprints;
    private readonly IDisposable _lock;
    private readonly Action<string>? _warn;
    private long _savedSimulations = -1;
    private long _savedAt;
    private TimeSpan _interval;

    public Checkpoint(string path, AbcProblem problem, Action<string>? warn = null)
    {
        _warn = warn;
        _path = path;
        _fingerprints = Fingerprints.Of(FitDefinition.Of(problem));
        _lock = FileLock.TryTake(path)
            ?? throw new EpiException(
                "CheckpointInUse",
                $"Another fit is using the checkpoint {path}. Wait for it to end, or give this one a path of its own.");
    }

    /// <summary>Whether there is a checkpoint at the path, of a fit with just these data and settings.</summary>
    public static bool IsOf(string? path, ObservedData data, AbcOptions options)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        Fingerprints saved = s_file.Read(path, StorageJson.Read<Heading>).Fingerprints;
        Fingerprints own = Fingerprints.Of(new([], data, options with { Seed = null }));
        return (saved.Data, saved.Options) == (own.Data, own.Options);
    }

    /// <summary>
    /// The saved state, or null if there is no file yet. A file that is not this fit's is refused and left as it is.
    /// </summary>
    /// <param name="seed">The fit's seed; null takes the checkpoint's.</param>
    public FitState? Load(long? seed)
    {
        if (!Path.Exists(_path))
        {
            return null;
        }

        Content saved = s_file.Read(_path, StorageJson.Read<Content>);
        string? difference =
            saved.Fingerprints.Data != _fingerprints.Data ? "other data"
            : saved.Fingerprints.Models != _fingerprints.Models
                ? "another model, prior or graph (a random graph needs a -Seed of its own)"
            : saved.Fingerprints.Options != _fingerprints.Options ? "other settings"
            : seed is not null && seed != saved.State.Seed ? $"the seed {saved.State.Seed}"
            : null;
        if (difference is not null)
        {
            throw new EpiException(
                "ForeignCheckpoint",
                $"The checkpoint {_path} is of a fit with {difference}. "
                    + $"Give another -CheckpointPath, or delete it to start again.");
        }

        return saved.State;
    }

    /// <summary>A fit that waits in a cluster's queue asks often, and has nothing new.</summary>
    public void SaveIfDue(FitState state)
    {
        if (state.Simulations != _savedSimulations && Stopwatch.GetElapsedTime(_savedAt) >= _interval)
        {
            TrySave(state);
        }
    }

    /// <summary>A save that fails leaves the last one in place, and must not cost the fit.</summary>
    public void TrySave(FitState state)
    {
        try
        {
            Save(state);
        }
        catch (EpiException error)
        {
            _warn?.Invoke($"{error.Message} The fit goes on, but its checkpoint is older than its work.");
        }
    }

    public void Save(FitState state)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            AtomicFile.Write(_path, stream => StorageJson.Save(stream, s_file, new Content(_fingerprints, state)));
            _savedSimulations = state.Simulations;
        }
        finally
        {
            _interval = s_leastInterval + Stopwatch.GetElapsedTime(started) / SavingShare;
            _savedAt = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose() => _lock.Dispose();

    private sealed record Fingerprints(string Models, string Data, string Options)
    {
        public static Fingerprints Of(FitDefinition definition) => new(
            StorageJson.Fingerprint(definition.Candidates), StorageJson.Fingerprint(definition.Data),
            StorageJson.Fingerprint(definition.Options));
    }

    private sealed record Heading(Fingerprints Fingerprints);

    private sealed record Content(Fingerprints Fingerprints, FitState State);
}
