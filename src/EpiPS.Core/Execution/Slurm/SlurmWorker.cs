using System.Globalization;
using System.Text;

namespace EpiPS.Execution;

/// <summary>
/// What a Slurm task runs. An array's plan is a file with the order, the threads, and a range for each task, a line each.
/// </summary>
internal static class SlurmWorker
{
    public const string ScriptName = "task.sh";

    /// <summary>
    /// The same text for every job: paths and options reach it only as arguments. It opens its own log, because sbatch would read
    /// a % in the folder's name as a pattern.
    /// </summary>
    public const string Script = """
        #!/bin/sh
        # Arguments: the job folder, the plan's name, then the worker's command.
        folder=$1 plan=$2 task=${SLURM_ARRAY_TASK_ID:-0}
        shift 2
        # Workers that start together can corrupt a shared start-up cache (PowerShell issue 26528).
        export XDG_CACHE_HOME="$folder/$plan.$task.cache"
        exec "$@" "$folder" "$plan" "$task" >"$folder/$plan.$task.log" 2>&1

        """;

    private const int HeaderLines = 3;

    public static string LogName(string plan, int task) => $"{plan}.{task}.log";

    public static byte[] Plan(WorkOrder order, int threads, IEnumerable<PieceRange> ranges) =>
        Encoding.ASCII.GetBytes(
            string.Join('\n', [order.Context, order.Task, $"{threads}", .. ranges.Select(range => $"{range}")]));

    public static void Run(JobFolder folder, string plan, int task, IWorkCodec codec)
    {
        string[] lines = File.ReadAllLines(folder[plan]);
        var order = new WorkOrder(lines[0], lines[1]);
        byte[] Fetch(string name)
        {
            if (File.ReadAllBytes(folder[name]) is var content && Parcel.NameOf(content) == name)
            {
                return content;
            }

            throw new InvalidDataException($"{folder[name]} is damaged.");
        }
        new RangeWorker(codec, Fetch).Run(
            order, PieceRange.Parse(lines[HeaderLines + task])!.Value, int.Parse(lines[2], CultureInfo.InvariantCulture),
            part => folder.Save(order, part),
            default);
    }
}
