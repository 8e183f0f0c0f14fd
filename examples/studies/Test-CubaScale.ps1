<#
.SYNOPSIS
The design of Dhanjal and Clémençon's Table 2 on a simulated epidemic of Cuba's scale: fit three years, and
forecast a fifth of a year more. The Cuban data are not used.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$population = New-ContactGraph -Population -NodeCount 26945 -Seed 1
[hashtable] $truth = @{ InitialInfected = 422; PartnerRetention = 0.4718; DetectionRate = 0.0037; TracingRate = 0.0288; ContactRate = 0.036; InfectionProbability = 0.1828 }
$model = $population | New-GrowthModel @truth
$observed = $model | Invoke-SirSimulation -MaxTime 1168 -Seed 2 | Get-ObservedGraph

# The paper's priors.
$fit = Invoke-AbcFit $model $observed -MaxTime 1095 -ParticleCount ($Quick ? 5 : 200) -MaxSimulations ($Quick ? 20 : 10000) -Seed 1 -Prior @{
    InitialInfected      = 'DiscreteNormal(mean=500, sd=400, min=0, max=1500)'
    PartnerRetention     = 'Normal(mean=0.5, sd=0.5, min=0, max=1)'
    DetectionRate        = 'Gamma(mean=0.01, sd=0.01)'
    TracingRate          = 'Gamma(mean=0.1, sd=0.1)'
    ContactRate          = 'Gamma(mean=0.1, sd=0.1)'
    InfectionProbability = 'Normal(mean=0.1, sd=0.1, min=0, max=1)'
}
$fit.Estimates | Select-Object Parameter, @{ Name = 'Truth'; Expression = { $truth[$_.Parameter] } }, @{ Name = 'Median (95%)'; Expression = { Format-Interval $_ } } | Write-Table

$before, $after = $observed | Measure-ContactGraph -Time 1095, 1168
$forecast = $fit | Get-EpiForecast -Step 73 -Horizon 1 -Runs ($Quick ? 2 : 400) -Seed 1
$names = [ordered] @{ Spontaneous = 'Spontaneous'; Traced = 'Traced'; Edges = 'EdgeCount'; Components = 'ComponentCount'; LargestComponent = 'LargestComponent' }
$(foreach ($pair in $names.GetEnumerator()) {
        # Detections are forecast as new ones, and shown as totals.
        $row = $forecast | Where-Object Series -EQ $pair.Key
        [double] $earlier = $pair.Key -in 'Spontaneous', 'Traced' ? $before.($pair.Value) : 0
        [pscustomobject] @{
            Measure = $pair.Key; 'End of fit' = $before.($pair.Value); '73 days on' = $after.($pair.Value)
            'Forecast (95%)' = Format-Interval @{ Median = $earlier + $row.Median; Lower = $earlier + $row.Lower; Upper = $earlier + $row.Upper }
        }
    }) | Write-Table
