<#
.SYNOPSIS
Is a fit of the wrong model ever narrow, wrong and silent? The data are noisier than the model, or have a change that it lacks.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$model = New-SirModel -NodeCount 2000 -WellMixed -ReproductionNumber 2.5 -RecoveryRate 0.25 -InitialInfected 10 -MaxTime 50
[hashtable] $prior = @{ ReproductionNumber = 'Uniform(1, 5)'; RecoveryRate = 'Uniform(0.05, 1)' }
$noise = New-EpiDistribution 'Gamma(mean=1, shape=3)'
$cases = [ordered] @{
    'The right model'         = @{ Truth = $model }
    'Noise of dispersion 3'   = @{ Truth = $model; IsNoisy = $true }
    'Contacts cut by 60% on day 10' = @{ Truth = $model | New-SirModel -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.6 -From 10) }
}
$(foreach ($case in $cases.GetEnumerator()) {
        $fits = foreach ($run in $case.Value.Truth | Invoke-SirSimulation -Runs ($Quick ? 1 : 30) -Seed 1) {
            $curve = $run | Get-EpiCurve -Step 1
            [double[]] $factors = $case.Value.IsNoisy ? $noise.Sample(50, $run.Run) : @(1) * 50
            $rows = 1..50 | ForEach-Object {
                @{ Time = $_ - 1; Count = [Math]::Round($factors[$_ - 1] * ($curve[$_].Incidence + ($_ -eq 1 ? $curve[0].Incidence : 0))) }
            }
            $fit = Invoke-AbcFit $model $rows -Prior $prior -ParticleCount 100 -MaxSimulations ($Quick ? 200 : 10000) -Seed $run.Run
            [pscustomobject] @{
                Warned = [bool] ($fit.Warnings -match 'do not look like|does not reach')
                Missed = [bool] $fit.Estimates.Where({ $model.($_.Parameter) -lt $_.Lower -or $model.($_.Parameter) -gt $_.Upper })
            }
        }
        [pscustomobject] @{
            Data                 = $case.Key
            Fits                 = @($fits).Count
            Warned               = @($fits | Where-Object Warned).Count
            'An interval missed' = @($fits | Where-Object Missed).Count
            'Missed in silence'  = @($fits | Where-Object { $_.Missed -and -not $_.Warned }).Count
        }
    }) | Write-Table
