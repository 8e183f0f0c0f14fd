<#
.SYNOPSIS
Forecasts of simulated traced outbreaks, ten days on from day 40, beside runs from the same posterior that start again from day 0.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$model = New-DemoModel | New-GrowthModel -MaxTime 50
[hashtable] $prior = @{ DetectionRate = 'LogUniform(0.005, 0.1)'; InfectionProbability = 'Uniform(0.05, 0.4)' }
[int] $runs = $Quick ? 10 : 200
$results = foreach ($outbreak in $model | Invoke-SirSimulation -Runs ($Quick ? 1 : 100) -Seed 3) {
    $fit = Invoke-AbcFit $model $outbreak -MaxTime 40 -Prior $prior -ParticleCount 100 -MaxSimulations ($Quick ? 200 : 2000) -Seed $outbreak.Run
    $before, $after = $outbreak | Get-ObservedGraph | Measure-ContactGraph -Time 40, 50
    $forecast = $fit | Get-EpiForecast -Step 10 -Horizon 1 -Runs $runs -QuantileLevel 0.05, 0.95 -Seed 1
    $again = $fit | Invoke-SirSimulation -Runs $runs -MaxTime 50 -Seed 1 | Get-ObservedGraph | Measure-ContactGraph -Time 50
    foreach ($pair in ([ordered] @{ Detections = 'NodeCount'; Edges = 'EdgeCount'; Components = 'ComponentCount'; LargestComponent = 'LargestComponent' }).GetEnumerator()) {
        [double] $truth = $after.($pair.Value) - ($pair.Key -eq 'Detections' ? $before.NodeCount : 0)
        $lower, $upper = ($forecast | Where-Object Series -EQ $pair.Key).Value
        [double[]] $restarted = $again.($pair.Value) | Sort-Object
        [pscustomobject] @{
            Series = $pair.Key; Covered = [int] ($truth -ge $lower -and $truth -le $upper); Width = $upper - $lower
            Restarted = $restarted[[int] (0.95 * $runs) - 1] - $restarted[[int] (0.05 * $runs)]
        }
    }
}
$results | Group-Object Series | ForEach-Object {
    [double] $covered, [double] $width, [double] $restarted = ($_.Group | Measure-Object Covered, Width, Restarted -Average).Average
    [pscustomobject] @{ Series = $_.Name; Outbreaks = $_.Count; Coverage90 = $covered; Width = $width; 'Width from day 0' = $restarted }
} | Write-Table
