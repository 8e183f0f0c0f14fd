using System.Diagnostics;
using System.IO.Compression;
using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using EpiPS.Execution;

namespace EpiPS.Cmdlets.Execution;

/// <summary>
/// A user's PSSession as a host. The session keeps the worker and its graph, so a later command sends neither again.
/// </summary>
internal sealed class SessionHost(PSSession session, int? throttleLimit) : IHost
{
    /// <summary>Well below the 10 MB to which a remoting endpoint may limit one object.</summary>
    private const int ChunkSize = 1 << 20;

    /// <summary>Well below the 50 MB to which WinRM limits one command.</summary>
    private const int ChunksPerCommand = 4;

    private static readonly Version s_oldestPowerShell = new(7, 4);
    private static readonly TimeSpan s_pulse = TimeSpan.FromMilliseconds(20);

    /// <summary>A host that loses power closes no connection.</summary>
    private static readonly TimeSpan s_longestSilence = TimeSpan.FromMinutes(2);

    /// <summary>A session can still show as busy just after its last script has ended.</summary>
    private static readonly TimeSpan s_longestBusy = TimeSpan.FromSeconds(5);

    private static readonly ConditionalWeakTable<PSSession, Turns> s_turns = [];

    private readonly Turns _turns = s_turns.GetOrCreateValue(session);
    private int _threads;

    public string Name => $"{session.ComputerName} (session {session.Id})";

    public int Connect(CancellationToken cancellation)
    {
        _turns.Take(() => Prepare(cancellation), cancellation);
        return _threads;
    }

    public void Run(Shipment shipment, PieceRange range, Action<ResultPart> deliver, CancellationToken cancellation) =>
        _turns.Take(
            () =>
            {
                Send(shipment, cancellation);
                foreach (object line in Invoke(
                        SessionScripts.Run, [shipment.Order.Context, shipment.Order.Task, range.First, range.End, _threads], [],
                        cancellation))
                {
                    if (line is string text && text.Split(' ') is [var name, var content] && PieceRange.Parse(name) is { } part)
                    {
                        deliver(new(part, Convert.FromBase64String(content)));
                    }
                }
            },
            cancellation);

    /// <summary>Remoting carries only a few megabytes a second.</summary>
    private static byte[] Compress(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            brotli.Write(content);
        }

        return packed.ToArray();
    }

    private void Prepare(CancellationToken cancellation)
    {
        object[] answer = Ask(SessionScripts.Greet, [WorkerFiles.Name], [], cancellation);
        if (answer is not [string powerShell, int cores, string loaded, string folder, bool isInstalled])
        {
            throw new InvalidDataException("it did not answer as PowerShell does");
        }

        if (Version.Parse(powerShell) < s_oldestPowerShell)
        {
            throw new EpiException(
                "VersionMismatch",
                $"{Name} runs PowerShell {powerShell}, and EpiPS needs {s_oldestPowerShell} or later. "
                    + $"Update it, or leave that session out.");
        }

        if (loaded != "" && loaded != WorkerFiles.Version)
        {
            throw new EpiException(
                "VersionMismatch",
                $"{Name} has loaded EpiPS {loaded}, and this is {WorkerFiles.Version}, so their results could differ. "
                    + $"Open a new session and import no EpiPS in it: this one is sent there.");
        }

        if (loaded == "" && !isInstalled)
        {
            Ask(
                SessionScripts.Install, [folder],
                WorkerFiles.Read().SelectMany(file => (object[])[file.Name, Compress(file.Content)]),
                cancellation);
        }

        Ask(SessionScripts.Load, [folder], [], cancellation);
        _threads = throttleLimit ?? cores;
        _turns.Sent = null;
    }

    private void Send(Shipment shipment, CancellationToken cancellation)
    {
        if (shipment.Order == _turns.Sent)
        {
            return;
        }

        _turns.Sent = null;
        object[] missing = Ask(
            SessionScripts.Expect,
            [string.Join(' ', shipment.Parcels.Select(parcel => parcel.Name))],
            [], cancellation);
        foreach (Parcel parcel in shipment.Parcels.Where(parcel => missing.Contains(parcel.Name)))
        {
            foreach (byte[][] part in Compress(parcel.Content).Chunk(ChunkSize).Chunk(ChunksPerCommand))
            {
                Ask(SessionScripts.Receive, [], part, cancellation);
            }

            Ask(SessionScripts.Unpack, [], [], cancellation);
        }

        _turns.Sent = shipment.Order;
    }

    private object[] Ask(string script, object[] arguments, IEnumerable<object> input, CancellationToken cancellation) =>
        [.. Invoke(script, arguments, input, cancellation)];

    /// <summary>The script's output as it arrives. When this ends, the session is free again, or else lost.</summary>
    private IEnumerable<object> Invoke(
        string script, object[] arguments, IEnumerable<object> input, CancellationToken cancellation)
    {
        SpinWait.SpinUntil(
            () => session.Availability != RunspaceAvailability.Busy || cancellation.IsCancellationRequested,
            s_longestBusy);
        cancellation.ThrowIfCancellationRequested();
        if (session.Availability != RunspaceAvailability.Available)
        {
            throw new IOException(
                $"the session is "
                    + $"{(session.Runspace.RunspaceStateInfo.State is not RunspaceState.Opened and var state ? $"{state}" : "Busy")}"
            );
        }

        // None of these is disposed on a failure, since that would wait for a host that may never answer.
        var shell = PowerShell.Create();
        shell.Runspace = session.Runspace;
        shell.AddScript(script, useLocalScope: true);
        Array.ForEach(arguments, argument => shell.AddArgument(argument));
        PSDataCollection<object> sent = new(input);
        PSDataCollection<PSObject> received = [];
        sent.Complete();
        IAsyncResult call = shell.BeginInvoke(sent, received);
        IAsyncResult? stopping = null;
        for (long heardAt = Stopwatch.GetTimestamp(); ;)
        {
            bool hasEnded = call.AsyncWaitHandle.WaitOne(s_pulse);
            foreach (PSObject item in received.ReadAll())
            {
                heardAt = Stopwatch.GetTimestamp();
                yield return item.BaseObject;
            }

            if (hasEnded)
            {
                break;
            }

            stopping ??= cancellation.IsCancellationRequested ? shell.BeginStop(null, null) : null;
            if (Stopwatch.GetElapsedTime(heardAt) > s_longestSilence
                || session.Runspace.RunspaceStateInfo.State != RunspaceState.Opened)
            {
                throw new IOException(session.Runspace.RunspaceStateInfo.Reason?.Message ?? "it has stopped answering");
            }
        }

        cancellation.ThrowIfCancellationRequested();
        shell.EndInvoke(call);
        if (shell.Streams.Error is [var error, ..])
        {
            throw new IOException($"{error}");
        }

        shell.Dispose();
    }

    /// <summary>A session runs one script at a time, and several commands of a pipeline may be using it.</summary>
    private sealed class Turns
    {
        private readonly object _gate = new();

        /// <summary>The order whose parcels the session holds.</summary>
        public WorkOrder? Sent { get; set; }

        public void Take(Action use, CancellationToken cancellation)
        {
            while (!Monitor.TryEnter(_gate, s_pulse))
            {
                cancellation.ThrowIfCancellationRequested();
            }

            try
            {
                use();
            }
            finally
            {
                Monitor.Exit(_gate);
            }
        }
    }
}
