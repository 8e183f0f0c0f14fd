<#
.SYNOPSIS
Which distance between graphs recovers parameters best from the same number of simulations?

.DESCRIPTION
Each distance fits the same simulated epidemics. The error is the root mean square of ln(estimate / truth) over each posterior,
averaged over the parameters and the epidemics.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$model = New-DemoModel
[hashtable] $three = @{ DetectionRate = 'Gamma(mean=0.1, sd=0.1)'; InfectionProbability = 'Uniform(0, 0.7)'; TracingRate = 'Uniform(0, 0.4)' }
[hashtable] $six = $three + @{ ContactRate = 'Uniform(0.05, 1.5)'; PartnerRetention = 'Uniform(0, 1)'; InitialInfected = 'DiscreteUniform(5, 150)' }
[hashtable] $budget = $Quick ? @{ ParticleCount = 5; MaxSimulations = 10 } : @{ ParticleCount = 100; MaxSimulations = 10000 }
$runs = $model | Invoke-SirSimulation -Runs ($Quick ? 1 : 10) -Seed 2
$(foreach ($distance in 'Learned', 'Summary', 'Adaptive', 'Matching') {
        $row = [ordered] @{ Distance = $distance }
        foreach ($prior in $three, $six) {
            $timed = Invoke-Timed { $runs | ForEach-Object { Invoke-AbcFit $model $_ -Prior $prior -Distance $distance @budget -Seed $_.Run } }
            [double[]] $errors = foreach ($fit in $timed.Output) {
                $prior.Keys | ForEach-Object {
                    [string] $name = $_
                    [Math]::Sqrt(($fit.Particles | Measure-Object { $_.Weight * [Math]::Pow([Math]::Log($_.$name / $model.$name), 2) } -Sum).Sum)
                }
            }
            $row["Error, $($prior.Count) parameters"] = ($errors | Measure-Object -Average).Average
            $row["Seconds a fit, $($prior.Count)"] = $timed.Seconds / @($runs).Count
        }
        [pscustomobject] $row
    }) | Write-Table
