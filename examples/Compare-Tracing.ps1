<#
.SYNOPSIS
Firth's four scenarios on the contacts of Haslemere: no measure, isolation, tracing, and tracing the contacts' contacts too.

.DESCRIPTION
Firth and others (Nature Medicine, 2020) work in daily steps, with their own course of infectiousness, and their quarantined still
transmit. This model runs in continuous time, with a constant rate while infectious, and its quarantine is complete. So compare the order
and the size of the effects, not their digits. Infected is the median share by day 70, and the days are those in quarantine. The last two
columns are that share in a port of their code, as it is and with a complete quarantine.

.PARAMETER DataFolder
Holds haslemere_edges.csv and haslemere_nodes.csv.
#>
param([Parameter(Mandatory)] [string] $DataFolder, [int] $Runs = 1000)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }

$model = Import-ContactGraph "$DataFolder/haslemere_edges.csv" -NodePath "$DataFolder/haslemere_nodes.csv" |
    New-SirModel -TransmissionRate 0.08 -LatentPeriod 'Gamma(mean=4, sd=2)' -InfectiousPeriod 'Gamma(mean=6, sd=2)' -ImportRate 0.001 -MaxTime 70
[hashtable] $detection = @{ DetectionProbability = 0.6; Delay = 2 }
[hashtable] $tracing = $detection + @{ ContactTracing = $true; Coverage = 0.8; TracingDelay = 1; QuarantinePeriod = 14 }
$scenarios = @(
    @{ Name = 'No measure'; Measure = @(); Firth = 0.75, 0.75 }
    @{ Name = 'Isolation'; Measure = New-EpiIntervention -Isolation @detection; Firth = 0.66, 0.66 }
    @{ Name = 'Tracing'; Measure = New-EpiIntervention @tracing; Firth = 0.48, 0.25 }
    @{ Name = 'Depth 2'; Measure = New-EpiIntervention @tracing -Depth 2; Firth = 0.16, 0.12 }
)
foreach ($scenario in $scenarios) {
    $changed = $model | New-SirModel -Intervention $scenario.Measure
    [double[]] $shares = ($changed | Invoke-SirSimulation -Runs $Runs -Seed 1).AttackRate | Sort-Object
    $cost = $scenario.Measure ? ($model | Compare-EpiScenario -Intervention $scenario.Measure -Runs $Runs -Seed 1) : $null
    [pscustomobject] @{
        Scenario           = $scenario.Name
        Infected           = $shares[$Runs -shr 1]
        DaysPerCaseAverted = $cost.QuarantineTimePerCaseAverted
        Firth              = $scenario.Firth[0]
        FirthIfComplete    = $scenario.Firth[1]
    }
}
