using System.Collections.Concurrent;
using System.Management.Automation.Runspaces;
using System.Reflection;

namespace EpiPS.Cmdlets.Execution;

/// <summary>
/// A script block as a fit's distance. It is called only in the runspace that it was made in. From any other the call would wait
/// for that runspace, which is busy, so there a copy is made from its text.
/// </summary>
internal sealed class ScriptDistance(ScriptBlock script)
{
    private const string Invalid = "InvalidDistance";

    private readonly Runspace? _home = HomeOf(script);
    private readonly Func<double[], double[], double> _copy = Compile(script.ToString());

    public ScriptBlock Script => script;

    public bool IsAtHome => _home is null || _home == Runspace.DefaultRunspace;

    /// <summary>For a worker: the script block made anew from its text, in a runspace for each thread that needs one.</summary>
    public static Func<double[], double[], double> Compile(string source)
    {
        ConcurrentBag<PowerShell> idle = [];
        return (simulated, observed) =>
        {
            PowerShell shell = idle.TryTake(out PowerShell? free)
                ? free
                : PowerShell.Create(InitialSessionState.CreateDefault2());
            try
            {
                return Read(shell.AddScript(source, useLocalScope: true).AddArgument(simulated).AddArgument(observed).Invoke());
            }
            catch (RuntimeException error)
            {
                throw new EpiException(Invalid, $"The -Distance script block failed: {error.Message}");
            }
            finally
            {
                shell.Commands.Clear();
                shell.Streams.ClearStreams();
                idle.Add(shell);
            }
        };
    }

    public double Measure(double[] simulated, double[] observed) =>
        IsAtHome ? Read(script.Invoke(simulated, observed)) : _copy(simulated, observed);

    /// <summary>Null for a script block that is bound to none. PowerShell has no public way to ask.</summary>
    private static Runspace? HomeOf(ScriptBlock script)
    {
        object? holder = script;
        foreach (string name in (string[])["SessionStateInternal", "ExecutionContext", "CurrentRunspace"])
        {
            holder = holder?.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(holder);
        }

        return holder as Runspace;
    }

    private static double Read(IList<PSObject> output)
    {
        if (output is [var result] && (NumberAttribute.Read(result) ?? result?.BaseObject as double?) is { } distance)
        {
            return distance;
        }

        throw new EpiException(
            Invalid, $"The -Distance script block must return one number, as in {{ param($simulated, $observed) ... }}.");
    }
}
