using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiPS.Execution;

/// <summary>How work goes to Slurm. What is not set is left to the site's defaults. None of it changes a result.</summary>
public sealed partial record SlurmOption
{
    private const string Invalid = "InvalidSlurmOption";

    /// <summary>Options of sbatch that are set here, or that would put the tasks where they are not looked for.</summary>
    private static readonly string[] s_reserved =
    [
        "array", "job-name", "output", "error", "wait", "wrap", "quiet", "test-only", "clusters", "requeue",
        "nodes", "ntasks", "cpus-per-task", "partition", "account", "time", "mem",
    ];

    /// <summary>A folder that this machine and the nodes all see under the same path.</summary>
    public required string WorkFolder { get; init; }

    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>The time limit of each task.</summary>
    public TimeSpan? TaskTime { get; init; }

    /// <summary>The memory of each task, such as 4G.</summary>
    public string? Memory { get; init; }

    public int CpusPerTask { get; init; } = 1;

    /// <summary>The most tasks queued or running at once.</summary>
    public int TaskCount { get; init; } = 16;

    /// <summary>How often a range whose task saved nothing is submitted again.</summary>
    public int RetryCount { get; init; } = 3;

    /// <summary>The least time between two questions to the controller.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The pwsh program on the nodes, if it is not where the running one is.</summary>
    public string? PowerShellPath { get; init; }

    /// <summary>Further options for sbatch, each as --name or --name=value.</summary>
    public IReadOnlyList<string> ArgumentList { get; init; } = [];

    internal SlurmOption Validate()
    {
        Require.AtLeast(CpusPerTask, 1, nameof(CpusPerTask));
        Require.AtLeast(TaskCount, 1, nameof(TaskCount));
        Require.AtLeast(RetryCount, 0, nameof(RetryCount));
        Require.AtLeast(PollInterval, TimeSpan.FromSeconds(1), nameof(PollInterval));
        Require.AtLeast(TaskTime ?? TimeSpan.MaxValue, TimeSpan.FromMinutes(1), nameof(TaskTime));
        if (Memory is not null && !MemoryForm().IsMatch(Memory))
        {
            throw new EpiException(Invalid, $"Memory is '{Memory}'. Give a whole number with its unit, as in '500M' or '4G'.");
        }

        foreach (string argument in ArgumentList)
        {
            // sbatch takes a bare word for the script, and any unambiguous beginning for an option's whole name.
            if (LongOption().Match(argument) is not { Success: true } match)
            {
                throw new EpiException(
                    Invalid,
                    $"'{argument}' is not a long option of sbatch. Write each as --name or --name=value, as in '--qos=long'.");
            }

            string name = match.Groups[1].Value;
            if (s_reserved.FirstOrDefault(reserved => reserved.StartsWith(name, StringComparison.Ordinal)) is { } taken)
            {
                throw new EpiException(
                    Invalid,
                    $"EpiPS decides sbatch's --{taken} itself. "
                        + $"Leave '{argument}' out, and use the parameter for it if there is one.");
            }
        }

        return this;
    }

    /// <summary>Each is one word of sbatch's command line, which no shell reads.</summary>
    internal IEnumerable<string> ToArguments() =>
        new (string Name, object? Value)[]
        {
            ("partition", Partition),
            ("account", Account),
            ("time", TaskTime is { } time ? (long)Math.Ceiling(time.TotalMinutes) : null),
            ("mem", Memory?.ToUpperInvariant().TrimEnd('B')),
            ("nodes", 1),
            ("ntasks", 1),
            ("cpus-per-task", CpusPerTask),
        }
            .Where(option => option.Value is not null)
            .Select(option => string.Create(CultureInfo.InvariantCulture, $"--{option.Name}={option.Value}"))
            .Concat(ArgumentList);

    [GeneratedRegex(@"^[0-9]+[KMGT]B?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MemoryForm();

    [GeneratedRegex(@"^--([a-z][a-z-]*)(=|\z)")]
    private static partial Regex LongOption();
}
