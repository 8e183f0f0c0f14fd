<#
.SYNOPSIS
Ramírez's experiment beside her quantiles: ABC-MCMC on daily counts from 500 people, with hourly rates β = 0.03 and γ = 0.01.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

[hashtable[]] $networks = @(
    @{ Degrees = 'Poisson(2.42)'; TransmissionRate = '0.0333 (0.0250 to 0.0622)'; RecoveryRate = '0.0127 (0.0015 to 0.0341)' }
    @{ Degrees = 'Polylog(0.1, 2)'; TransmissionRate = '0.0249 (0.0176 to 0.0411)'; RecoveryRate = '0.0085 (0.0008 to 0.0269)' }
)
$(foreach ($network in $networks) {
        $model = New-ContactGraph -NodeCount 500 -DegreeDistribution $network.Degrees -Seed 1 | New-SirModel -TransmissionRate 0.03 -RecoveryRate 0.01 -InitialInfected 2
        $counts = Get-MajorOutbreak $model 1 | Get-EpiCurve -Step 24
        $fit = Invoke-AbcFit $model $counts -Method Mcmc -Distance Ramirez -MaxSimulations ($Quick ? 400 : 400000) -Seed 1 -Prior @{
            TransmissionRate = 'Gamma(shape=1, rate=10)'; RecoveryRate = 'Gamma(shape=1, rate=10)'
        }
        $fit.Estimates | Select-Object @{ Name = 'Degrees'; Expression = { $network.Degrees } }, Parameter, @{ Name = 'Published'; Expression = { $network[$_.Parameter] } },
        @{ Name = 'Ours'; Expression = { Format-Interval $_ } }, RHat, EffectiveSampleSize
    }) | Write-Table
