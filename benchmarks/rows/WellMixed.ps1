# Well-mixed SIR on counts: the cost of one simulation of a fit, and the memory of a large population.

$model = New-SirModel -NodeCount 1000 -WellMixed -TransmissionRate 0.0006 -RecoveryRate 0.25 -InitialInfected 5 -Method Counts
$counts = $model | Invoke-SirSimulation -MaxTime 60 -Seed 1 | Get-EpiCurve -Step 1
[hashtable] $fit = @{
    Prior          = @{ TransmissionRate = 'Uniform(0.00055, 0.00065)'; RecoveryRate = 'Uniform(0.22, 0.28)' }
    Method         = 'Rejection'
    Distance       = 'Summary'
    MaxSimulations = 50000
    ThrottleLimit  = 1
    Seed           = 1
    WarningAction  = 'Ignore'
}
Write-Time "A fit's run of 1000 people" (Measure-Median { Invoke-AbcFit $model $counts @fit } $fit.MaxSimulations) -Must 35e-6 -Goal 20e-6

[double] $small, [double] $large = 10000000, 100000000 | ForEach-Object {
    Measure-Megabytes "New-SirModel -NodeCount $_ -WellMixed -TransmissionRate (0.6 / $_) -RecoveryRate 0.25 -InitialInfected 20 -Method Counts |
        Get-EpiCurve -Step 1 -Runs 2 -Seed 1"
}
[double] $bare = Measure-Megabytes
[string] $text = '{0:0} and {1:0} MB above bare pwsh' -f ($small - $bare), ($large - $bare)
Write-Figure 'Memory, 10⁷ and 10⁸ people' $text ($large - $small -le 10)
