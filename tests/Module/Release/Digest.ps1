# Results in a form that another system reproduces. What is whole or text is hashed. Real numbers, whose last digits follow the
# system's exp and log, go into weighted sums that are compared to nine digits.
Add-Type -ReferencedAssemblies System.Linq, System.Collections, System.Security.Cryptography, ([EpiPS.EpiException].Assembly.Location) -IgnoreWarnings -WarningAction Ignore @'
using System;
using System.Collections.Generic;
using System.Linq;
using System.Security.Cryptography;
using System.Text;
using EpiPS.Simulation;

public static class ReleaseDigest
{
    public static string Of(IEnumerable<string> words, IEnumerable<double> numbers)
    {
        string hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join("\n", words))))[..16];
        double sum = numbers.Select((number, place) => Math.Abs(number) * (1 + place % 7)).Sum();
        return FormattableString.Invariant($"{hash} {sum:R}");
    }

    // Each person's events keep their order; that of different people's events at one time means nothing.
    public static string OfRuns(SimulationRun[] runs)
    {
        EpiEvent[] events = runs.SelectMany(run => run.GetEvents().OrderBy(item => item.Node, StringComparer.Ordinal)).ToArray();
        return Of(
            events.Select(item => $"{item.Run} {item.Node} {item.Event} {item.Source} {item.From} {item.To}").Concat(runs.Select(run =>
                $"{run.FinalSize} {run.Infections} {run.PeakPrevalence} {run.Susceptible} {run.Exposed} {run.Infectious} {run.Removed} {run.Vaccinated} {run.Doses} {run.Isolations}")),
            events.Select(item => item.Time).Concat(runs.SelectMany(run => new[] { run.StartTime, run.PeakTime, run.Duration })));
    }
}
'@

# Tells apart systems whose exp and log differ in a last digit.
function Get-SystemDigest {
    $bits = foreach ($step in 1..2000) { [Math]::Exp(-$step / 250), [Math]::Log($step / 2001) | ForEach-Object { $_.ToString('R', [cultureinfo]::InvariantCulture) } }
    [ReleaseDigest]::Of([string[]] $bits, [double[]] @())
}

# Where an attempt to infect can fail or recur, its draws are keyed by its time. If such times are continuous, one last digit
# gives another run of the same distribution. Ties in QCV turn on last digits too. Every measure also has cases at whole times.
function Test-TurnsOnLastDigit($Name) {
    $isDiscrete = $Name -match 'Instants|[Dd]ays|FixedDelay|ReedFrost|Growth'
    $hasOwnStream = $Name -match 'Gillespie|CompositionRejection|TimeStep|Snapshot'
    $alwaysSucceeds = $Name -match '^run (EventDriven )?\w+ (SIR|Fixed|SEIR|SI|Immune)$|Named people|Random start'
    $Name -like 'run *' ? -not ($isDiscrete -or $hasOwnStream -or $alwaysSucceeds) : $Name -match 'Qcv|^(fit|forecast) Counts and measures'
}

function Get-RunDigest($Source) { [ReleaseDigest]::OfRuns(@($Source | Invoke-SirSimulation -Runs 4 -Seed 1)) }

function Get-FitDigest($Fit) {
    $particles = $Fit.PSBase.Particles
    [ReleaseDigest]::Of(
        [string[]] ($Fit.Method, $Fit.Distance, $Fit.Simulations, $Fit.StopReason + $Fit.Generations.Simulations + $Fit.Estimates.Parameter + $particles.Model),
        [double[]] ($particles.ForEach({ $_.Weight; $_.Distance; $_.Values.Values }) + $Fit.Estimates.Mean + $Fit.Tolerance))
}

function Get-GraphDigest($Graph) {
    $cells = @($Graph | Get-ContactNode) + @($Graph | Get-ContactEdge) | ForEach-Object { $_.PSObject.Properties } | Where-Object { $null -ne $_.Value }
    [ReleaseDigest]::Of(
        [string[]] $cells.Where({ $_.Value -isnot [double] }).ForEach({ "$($_.Name)=$($_.Value)" }),
        [double[]] $cells.Where({ $_.Value -is [double] }).ForEach({ $_.Value }))
}

function Test-Digest($Actual, $Recorded) {
    $hash, [double] $sum = $Actual.Split(' ')
    $recordedHash, [double] $recordedSum = $Recorded.Split(' ')
    $hash -eq $recordedHash -and [Math]::Abs($sum - $recordedSum) -le 1e-9 * $recordedSum
}
