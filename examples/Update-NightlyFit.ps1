#Requires -Version 7.4
<#
.SYNOPSIS
Refits a growing line list, unattended. Copy it and put in your own model and priors.

.DESCRIPTION
It writes fit.epifit, estimates.csv and forecast.csv, each of which is replaced whole. The exit code is 0 on success, 1 on failure,
75 if time ran out, and 130 if interrupted. The next run first finishes an unfinished fit, on that fit's own copy of the data,
however the line list has grown. docs/clusters.md has lines for cron, systemd and Task Scheduler.

.PARAMETER WorkFolder
A folder shared with a Slurm cluster's nodes, to run there and not on this machine.
#>
param(
    [string] $OutputFolder = 'nightly',
    [string] $CasePath = "$PSScriptRoot/data/cases.csv",
    [string] $ContactPath = "$PSScriptRoot/data/contacts.csv",
    [string] $TimeLimit = '06:00:00',
    [int] $MaxSimulations = 20000,
    [string] $WorkFolder
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$PSStyle.OutputRendering = 'PlainText'

function Write-Log([string] $Text) { '{0} {1}' -f (Get-Date -Format s).Replace('T', ' '), $Text }

# Export-Csv writes in place, so a reader could see half a table.
function Export-WholeCsv([string] $Path) {
    $input | Export-Csv -LiteralPath "$Path.draft"
    [IO.File]::Move("$Path.draft", $Path, $true)
}

[int] $code = 130
try {
    if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }
    [string] $out = (New-Item -ItemType Directory -Force $OutputFolder).FullName
    [string] $pending = (New-Item -ItemType Directory -Force "$out/pending").FullName

    # Fails while an earlier run is still going. The system releases it however this one ends.
    $lock = [IO.File]::Open("$pending/lock", 'OpenOrCreate', 'Write', 'None')
    if (Test-Path -LiteralPath "$pending/checkpoint") {
        Write-Log 'Going on with the unfinished fit.'
    }
    else {
        Copy-Item -LiteralPath $CasePath "$pending/cases.csv"
        Copy-Item -LiteralPath $ContactPath "$pending/contacts.csv"
    }

    $observed = Import-ContactGraph -LiteralPath "$pending/contacts.csv" -NodePath "$pending/cases.csv" -DetectionTimeColumn reported -TimeOrigin 2025-01-01
    Write-Log "Fitting $($observed.NodeCount) cases and $($observed.EdgeCount) links."

    # The population has a seed, since a checkpoint belongs to one graph.
    $model = New-ContactGraph -Population -NodeCount 5000 -Seed 1 | New-GrowthModel -InitialInfected 40 -PartnerRetention 0.5 -ContactRate 0.4 `
        -InfectionProbability 0.2 -DetectionRate 0.1 -TracingRate 0.05 -TracingStart 0 -TracingEnd 14
    [hashtable] $prior = @{ DetectionRate = 'Gamma(mean=0.1, sd=0.1)'; InfectionProbability = 'Uniform(0, 0.7)' }
    [hashtable] $where = $WorkFolder ? @{ Slurm = New-EpiSlurmOption $WorkFolder } : @{}
    $fit = Invoke-AbcFit -Model $model -Observed $observed -Prior $prior -ParticleCount 200 -MaxSimulations $MaxSimulations -Seed 1 `
        -CheckpointPath "$pending/checkpoint" -TimeLimit $TimeLimit -Verbose @where

    if ($fit.StopReason -eq 'TimeLimit') {
        $code = 75
    }
    else {
        $fit | Export-AbcFit -LiteralPath "$out/fit.epifit"
        $fit.Estimates | Export-WholeCsv "$out/estimates.csv"
        $fit | Get-EpiForecast -Horizon 28 -Runs 500 -Seed 1 | Export-WholeCsv "$out/forecast.csv"
        Remove-Item -LiteralPath "$pending/checkpoint"
        Write-Log "Done after $($fit.Simulations) simulations."
        $code = 0
    }
}
catch {
    $code = $_.FullyQualifiedErrorId -like 'TimeLimit,*' ? 75 : 1
    if ($code -eq 1) { [Console]::Error.WriteLine((Write-Log "Failed: $_")) }
}
finally {
    if ($lock) { $lock.Dispose() }

    # Left alone, pwsh reports success after Ctrl+C or SIGINT.
    if ($code -eq 130 -and '-NonInteractive' -in [Environment]::GetCommandLineArgs()) { [Environment]::Exit($code) }
}

if ($code -eq 75) { Write-Log 'Out of time. The next run goes on from here.' }
exit $code
