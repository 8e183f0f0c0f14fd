<#
.SYNOPSIS
The main job: from a line list and its links to a posterior and a forecast.

.DESCRIPTION
The data are simulated, so the estimates can be shown beside the truth. Every prior is centred well away from it.
#>
param(
    [int] $MaxSimulations = 20000,
    [string] $ReportPath = (Join-Path (Split-Path $PSScriptRoot) artifacts demo-report.html)
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }
[hashtable] $truth = Import-PowerShellDataFile "$PSScriptRoot/data/truth.psd1"

'1. The cases and the links that tracing found'
$observed = Import-ContactGraph "$PSScriptRoot/data/contacts.csv" -NodePath "$PSScriptRoot/data/cases.csv" `
    -DetectionTimeColumn reported -TimeOrigin 2025-01-01
$observed | Format-Table NodeCount, EdgeCount, StartDate, Span | Out-String

'2. Three parameters fitted by approximate Bayesian computation'
$model = New-ContactGraph -Population -NodeCount 5000 -Seed 1 | New-GrowthModel @truth
$fit = Invoke-AbcFit -Model $model -Observed $observed -MaxSimulations $MaxSimulations -ParticleCount 200 -Seed 1 -Prior @{
    DetectionRate        = 'Gamma(mean=0.1, sd=0.1)'
    InfectionProbability = 'Uniform(0, 0.7)'
    TracingRate          = 'Uniform(0, 0.4)'
}
$fit.Estimates | Format-Table Parameter, @{ Name = 'Truth'; Expression = { $truth[$_.Parameter].ToString() } },
@{ Name = 'Estimate'; Expression = 'Median'; FormatString = 'G3' },
@{ Name = '95% interval'; Expression = { '{0:G3} to {1:G3}' -f $_.Lower, $_.Upper } }, Prior | Out-String

'3. Distance from the observed graph to simulated ones, by matching (0 is identical)'
$(foreach ($source in @{ Name = 'Fitted'; From = $fit }, @{ Name = 'Prior means'; From = $model | New-GrowthModel -DetectionRate 0.1 -InfectionProbability 0.35 -TracingRate 0.2 }) {
        $source.From | Invoke-SirSimulation -Runs 20 -MaxTime 60 -Seed 1 | Get-ObservedGraph |
            Measure-GraphDistance -ReferenceGraph $observed -Label Sex, DetectionTime, DetectionType | Measure-Object Distance -Average |
            Select-Object @{ Name = 'Parameters'; Expression = { $source.Name } }, @{ Name = 'MeanDistance'; Expression = 'Average' }
    }) | Out-String

'4. People detected in each of the next four weeks'
$fit | Get-EpiForecast -Step 7 -Horizon 4 -Runs 1000 -Seed 1 | Where-Object Series -EQ Detections | Out-String

'5. A report to open in a browser: the estimates, the forecast, and an outbreak to play'
$null = [IO.Directory]::CreateDirectory((Split-Path $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($ReportPath)))
($fit | Export-EpiReport $ReportPath -MaxTime 90 -Title 'A traced outbreak, fitted and forecast').FullName
