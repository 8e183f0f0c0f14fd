<#
.SYNOPSIS
Ways to keep a school open, on the contacts that SocioPatterns recorded among 180 pupils of a French high school in 2012.

.DESCRIPTION
The recording of seven school days is added up, so each pair's weight is its number of 20-second contacts, and the rate is for one
of those a day. The disease is an illustration: a latent period of 3 days, 5 infectious days, and half of the cases found by
their symptoms after two. Infection also comes from outside. Every scenario adds to the isolation of those cases, for ten weeks.
DaysOut counts the days of closure for each pupil of a closed class of 36, and the days in quarantine.

.PARAMETER DataFolder
Holds thiers_2012.csv and highschool_2012_metadata.txt.

.PARAMETER Chart
A file for the chart of benefit against cost.
#>
param([Parameter(Mandatory)] [string] $DataFolder, [int] $Runs = 1000, [string] $Chart)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }

Import-Csv "$DataFolder/highschool_2012_metadata.txt" -Delimiter "`t" -Header id, class, sex | Export-Csv ($pupils = New-TemporaryFile)
$school = Import-ContactGraph "$DataFolder/thiers_2012.csv" -NodePath $pupils -Aggregate -AggregateWeight ContactCount -WarningAction Ignore
Remove-Item $pupils

[hashtable] $symptoms = @{ DetectionProbability = 0.5; Delay = 2 }
$model = $school | New-SirModel -TransmissionRate 0.002 -LatentPeriod 'Gamma(mean=3, sd=1)' -InfectiousPeriod 'Gamma(mean=5, sd=2)' `
    -ImportRate 0.0005 -MaxTime 70 -Intervention (New-EpiIntervention -Isolation @symptoms)
[hashtable] $closure = @{ ContactReduction = $true; Reduction = 1; TriggerBy = 'class'; TriggerWindow = 7; TriggerDuration = 7 }
$rows = $model | Compare-EpiScenario -Runs $Runs -Seed 1 -Scenario ([ordered] @{
        'Close a class after one case'  = New-EpiIntervention @closure -TriggerCount 1
        'Close a class after two cases' = New-EpiIntervention @closure -TriggerCount 2
        'Trace and quarantine'          = New-EpiIntervention -ContactTracing @symptoms -Coverage 0.5 -TracingDelay 1 -QuarantinePeriod 7
        'Test weekly'                   = New-EpiIntervention -Screening -Interval 7 -Coverage 0.75 -TestSensitivity 0.8
        'Test twice a week'             = New-EpiIntervention -Screening -Interval 3.5 -Coverage 0.75 -TestSensitivity 0.8
    })
if ($Chart) { $null = $rows | Export-EpiPlot $Chart -Chart TradeOff }
$rows | Select-Object Scenario, BaselineCases, CasesAverted, Tests, @{ Name = 'DaysOut'; Expression = { 36 * $_.ClosureTime + $_.QuarantineTime } }
