<#
.SYNOPSIS
Do 90% intervals hold the truth? Simulation-based calibration of a fit to counts and of a fit to a graph.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$school = New-SirModel -NodeCount 500 -DegreeDistribution 'Poisson(6)' -TransmissionRate 0.2 -RecoveryRate 0.3 -InitialInfected 10 -MaxTime 20
$traced = New-DemoModel | New-GrowthModel -MaxTime 40
[hashtable[]] $cases = @(
    @{ Model = $school; Observed = $school | Invoke-SirSimulation -Seed 1 | Get-EpiCurve -Step 1; Measure = 'Prevalence'
        Prior = @{ TransmissionRate = 'Uniform(0.05, 0.6)'; RecoveryRate = 'Uniform(0.1, 0.8)' } }
    @{ Model = $traced; Observed = $traced | Invoke-SirSimulation -Seed 1
        Prior = @{ DetectionRate = 'LogUniform(0.005, 0.2)'; InfectionProbability = 'Uniform(0.02, 0.3)' } }
)
$(foreach ($case in $cases) {
        Invoke-AbcFit @case -ParticleCount 100 -MaxSimulations ($Quick ? 200 : 4000) -Seed 1 |
            Test-AbcFit -Calibration -DataSetCount ($Quick ? 2 : $case.Measure ? 1200 : 600) -Seed 1 |
            Select-Object @{ Name = 'Data'; Expression = { $case.Measure ? 'Counts' : 'Graph' } }, Parameter, DataSets, Coverage,
            @{ Name = 'Width / prior''s'; Expression = 'RelativeWidth' }, @{ Name = 'Ranks by decile'; Expression = { "$($_.RankDeciles)" } }
    }) | Write-Table
