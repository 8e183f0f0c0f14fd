using System.Diagnostics;

namespace EpiPS.Execution;

/// <summary>
/// Keeps one order going. Whatever is wanted, and is neither in the folder nor with the backend, is dealt out. That one rule
/// covers the first dealing, a lost worker, a damaged file and a resumed command.
/// </summary>
internal sealed class RangeDealer(IBackend backend, JobFolder folder, Shipment shipment, ClusterLog log)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    /// <summary>The ranges that ended without saving any of their pieces.</summary>
    private readonly List<PieceRange> _failed = [];
    private List<Ending> _ended = [];
    private List<PieceRange> _finished = [];
    private PieceRange _wave;

    public string Status => FormattableString.Invariant(
        $"{_wave.Count - _wave.Without(_finished).Sum(gap => gap.Count):N0} of {_wave.Count:N0} back, {backend.Status}");

    /// <summary>
    /// The finished ranges. Those that ended before this look, and left pieces from the next one on undone, have failed.
    /// </summary>
    public PieceRange[] Look(long next)
    {
        _finished = folder.Finished(shipment.Order);
        List<PieceRange> missing = new PieceRange(next, Math.Max(next, _wave.End)).Without(_finished);
        backend.Release(range => !missing.Any(range.Overlaps));
        Fail([.. _ended.Where(ending => missing.Any(ending.Range.Overlaps))]);
        _ended = [];
        return [.. _finished];
    }

    /// <summary>The wanted results among a finished range's. A damaged file gives none, and its range is open again.</summary>
    public IEnumerable<T> Read<T>(IWorkCodec codec, PieceRange part, PieceRange wanted)
    {
        if (TryRead<T>(codec, part) is not { } content)
        {
            yield break;
        }

        for (long index = wanted.First; index < Math.Min(wanted.End, part.End); index++)
        {
            if (index - part.First >= content.Results.Count)
            {
                Discard(part);
                throw new EpiException(content.Refusal!.Id, $"{content.Refusal.Message}", content.Refusal.Kind);
            }

            yield return content.Results[(int)(index - part.First)];
        }
    }

    /// <param name="expected">How many of the rest the reader expects to need; asked when the last wave is used up.</param>
    public void Deal(PieceRange rest, Func<long>? expected, CancellationToken cancellation)
    {
        if (rest.First >= _wave.End)
        {
            _wave = new(rest.First, rest.First + Math.Clamp(expected?.Invoke() ?? rest.Count, 1, rest.Count));
        }

        if (new PieceRange(rest.First, _wave.End).Without(_finished.Concat(backend.Busy)) is [_, ..] gaps)
        {
            backend.Deal(shipment, gaps, _wave.Count, cancellation);
        }
    }

    public void Wait(CancellationToken cancellation) => _ended = backend.Wait(Stopwatch.GetElapsedTime(_started), cancellation);

    private ResultPart.Content<T>? TryRead<T>(IWorkCodec codec, PieceRange part)
    {
        try
        {
            return ResultPart.Read<T>(codec, shipment.Order, part, folder.PathOf(shipment.Order, part));
        }
        catch (EpiException)
        {
            Discard(part);
            Fail([new(part, $"The result file {folder.PathOf(shipment.Order, part)} was damaged.")]);
            return null;
        }
    }

    private void Discard(PieceRange part)
    {
        folder.Discard(shipment.Order, part);
        _finished.Remove(part);
    }

    private void Fail(Ending[] endings)
    {
        foreach ((PieceRange range, string reason) in endings)
        {
            // A task that ran out of time or was pre-empted after saving results has not failed: the next will get further.
            if (_finished.Any(range.Overlaps))
            {
                continue;
            }

            _failed.Add(range);
            int failures = _failed.Count(failed => failed.Contains(range.First));
            if (failures > backend.RetryCount)
            {
                throw new EpiException(
                    "WorkFailed",
                    $"The range {range} failed {(failures == 1 ? "once" : $"{failures} times")}. "
                        + $"{reason} Mend the cause and run the command again; what is finished is kept in {folder.FullName}.",
                    EpiErrorKind.LimitExceeded);
            }
        }

        if (endings is [var first, ..])
        {
            log.Warn(
                $"{first.Reason} The rest of the range "
                    + $"{first.Range}{(endings.Length > 1 ? $", and of {endings.Length - 1} more," : "")} goes out again.");
        }
    }
}
