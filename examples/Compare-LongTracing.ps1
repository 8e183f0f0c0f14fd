<#
.SYNOPSIS
Twenty years of a simulated epidemic like HIV, at the scale of Cuba's, under four policies of tracing.

.DESCRIPTION
Nothing here is Cuban data, and the rates are illustrations. They give a few thousand detections in twenty years, as Cuba had from
1986 on. The people are 100,000 with changing partners, who enter and leave after 40 years on average. Time is in years.

A case is found by testing after five years on average, if it lives that long, and then infects nobody. Tracing tests the partners
of the last years, and each positive test starts a new trace. Averted is against testing alone.
#>
param([int] $NodeCount = 100000, [int] $Runs = 40)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module EpiPS)) { Import-Module "$PSScriptRoot/../module/EpiPS.psd1" }

$partners = New-EpiPartnership -MeanDegree 0.9 -Concurrency 0.15 -MeanDuration 1.5
$model = New-SirModel -NodeCount $NodeCount -Partnership $partners -Dynamics SI -TransmissionRate 0.8 -InitialInfected ($NodeCount / 250) `
    -BirthRate 0.025 -DeathRate 0.025 -DiseaseDeathRate 0.08 -MaxTime 20

function New-Policy([double] $Coverage, [double] $LookBack) {
    $model | New-SirModel -Intervention (New-EpiIntervention -ContactTracing -Delay 'Exponential(mean=5)' -Coverage $Coverage -LookBack $LookBack `
            -TracingDelay 'Gamma(mean=0.5, sd=0.25)' -TestSensitivity 0.99 -QuarantinePeriod 0)
}

New-Policy -Coverage 0 -LookBack 0 | Compare-EpiScenario -Runs $Runs -Seed 1 -Scenario ([ordered] @{
        'Half of the present partners' = New-Policy -Coverage 0.5 -LookBack 0
        'Half of those of two years'   = New-Policy -Coverage 0.5 -LookBack 2
        'Most of those of two years'   = New-Policy -Coverage 0.9 -LookBack 2
    }) | Select-Object Scenario, BaselineCases, CasesAverted, Isolations, TestsPerCaseAverted
