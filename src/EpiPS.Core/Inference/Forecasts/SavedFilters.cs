using System.Runtime.InteropServices;
using EpiPS.Formats;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// The renewal filters of a scheduled forecast, one for each series, in a file from which the next run goes on.
/// </summary>
internal sealed class SavedFilters
{
    private static readonly SavedFile s_file = new("filter", 1);

    private readonly string _path;
    private readonly Content _content;

    /// <param name="seed">Null takes the file's.</param>
    public SavedFilters(string path, long? seed)
    {
        _path = path;
        _content = Path.Exists(path) ? s_file.Read(path, StorageJson.Read<Content>) : new(seed ?? RandomKey.DrawSeed(), []);
        if ((seed ?? Seed) != Seed)
        {
            throw new EpiException("ForeignCheckpoint",
                $"The filter {path} has the seed {Seed}. Give another -CheckpointPath, or delete it to start again.");
        }
    }

    public long Seed => _content.Seed;

    /// <summary>What became of each series: how many of its steps the file spared, or that it began anew.</summary>
    public List<(string Series, int? Spared)> Uses { get; } = [];

    /// <summary>Null unless the series begins with just the counts that the saved filter has read.</summary>
    public RenewalState? Find(CountSeries series, Distribution interval)
    {
        if (!_content.Series.TryGetValue(series.Name, out Entry? entry))
        {
            return null;
        }

        bool isSame = entry.Levels.Count <= series.Length
            && entry.Fingerprint == Fingerprint(series, interval, entry.Levels.Count);
        Uses.Add((series.Name, isSame ? entry.Levels.Count : null));
        return isSame ? new(MemoryMarshal.Cast<byte, double>(entry.Particles).ToArray(), entry.Levels) : null;
    }

    public void Keep(CountSeries series, Distribution interval, RenewalState state) => _content.Series[series.Name] =
        new(Fingerprint(series, interval, state.Levels.Count), state.Levels, MemoryMarshal.AsBytes(state.Particles.AsSpan())
            .ToArray());

    public void Save() => AtomicFile.Write(_path, stream => StorageJson.Save(stream, s_file, _content));

    private static string Fingerprint(CountSeries series, Distribution interval, int length) => StorageJson.Fingerprint(
        new Inputs(
            interval.Text, series.Step, series.Counts[..length], series.Completeness[..length], series.Imported[..length]));

    private sealed record Inputs(string Interval, double Step, double[] Counts, double[] Completeness, double[] Imported);

    private sealed record Entry(string Fingerprint, List<double> Levels, byte[] Particles);

    private sealed record Content(long Seed, Dictionary<string, Entry> Series);
}
