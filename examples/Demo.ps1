<#
.SYNOPSIS
The main job: from a line list to estimates, a forecast, a tracing scenario and a report.

.DESCRIPTION
The village is simulated, so the estimates can be shown beside the truth. Its list has everyone, with an onset for those who fell ill.
The analysis is made in mid-outbreak, and the forecast is shown beside what then happened.
#>
param(
    [int] $MaxSimulations = 10000,
    [int] $Runs = 500,
    [string] $ReportPath = (Join-Path (Split-Path $PSScriptRoot) artifacts demo-report.html)
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }
[hashtable] $truth = @{ Household = 0.12; School = 0.008; Community = 0.001 }
[string] $list, [string] $today = "$PSScriptRoot/data/village.csv", '2024-11-17'

"1. The line list as of $today, with who shares a household or a class"
$people = Import-Csv $list | ForEach-Object { if ($_.onset -gt $today) { $_.onset = $_.infector = '' } $_ }
$village = $people | Import-ContactGraph -DetectionTimeColumn onset -WarningAction Ignore |
    Add-ContactLayer Household -GroupBy family | Add-ContactLayer School -GroupBy class | Add-ContactLayer Community -WellMixed
$village | Format-Table NodeCount, @{ Name = 'Cases'; Expression = { $people.Where({ $_.onset }).Count } }, StartDate | Out-String

'2. The daily rate of transmission for a pair in each setting'
[hashtable] $course = @{ LatentPeriod = 6; InfectiousPeriod = 5 }
$village | Measure-LayerRate @course | Where-Object Layer -In $truth.Keys |
    Format-Table Layer, @{ Name = 'Truth'; Expression = { $truth[$_.Layer].ToString() } }, @{ Name = 'Estimate'; Expression = 'Rate'; FormatString = 'G3' },
    @{ Name = '95% interval'; Expression = { '{0:G3} to {1:G3}' -f $_.Lower, $_.Upper } } | Out-String

'3. A model with rates in those proportions, fitted to the weekly onsets'
$weeks = Import-EpiIncidence $list -LineList -TimeColumn onset -Step 7 -WarningAction Ignore
[hashtable] $rates = $village | Measure-LayerRate @course -AsHashtable
$model = $village | New-SirModel @course @rates -ReproductionNumber 2
$fit = Invoke-AbcFit $model $weeks.Where({ $_.Date -lt $today }) -Compartment Infectious -Prior @{ ReproductionNumber = 'Uniform(0.5, 6)' } `
    -MaxSimulations $MaxSimulations -Seed 1
$fit.Estimates | Out-String

'4. Onsets in the next four weeks, going on from those so far: as things are, and with tracing from today'
$tracing = New-EpiIntervention -ContactTracing -DetectionProbability 0.8 -Delay 1 -Coverage 0.8 -TracingDelay 1 -QuarantinePeriod 14
$fit | Get-EpiForecast -Intervention $tracing -Horizon 4 -Runs $Runs -Seed 1 | Format-Table Scenario, Date, Median, Lower, Upper,
@{ Name = 'Happened'; Expression = { if ($_.Scenario -eq 'Baseline') { ($weeks | Where-Object Date -EQ $_.Date).PSObject.Properties['Count'].Value } } } | Out-String

'5. A report to open in a browser: the finding, the estimates, the forecast, and an outbreak to play'
$null = [IO.Directory]::CreateDirectory((Split-Path $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($ReportPath)))
($fit | Export-EpiReport $ReportPath -Runs $Runs -Title 'An outbreak in a village').FullName
