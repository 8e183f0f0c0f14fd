<#
.SYNOPSIS
Fits to real outbreaks, with the share of the observed values inside their 95% predictive intervals.

.DESCRIPTION
Influenza in a boarding school in 1978 (BMJ 1978, 1, 587), measles in Hagelloch in 1861 (Pfeilsticker 1863; Oesterle 1992), Ebola
in Kikwit in 1995 (Khan et al. 1999), Zika in Girardot in 2015 (Rojas et al. 2016) and MERS in South Korea in 2015 (ECDC),
  all as in the R package outbreaks.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

# Kikwit's record has gaps until March.
$onsets, $deaths = 'onset', 'death' | ForEach-Object {
    , @(Import-EpiIncidence "$DataFolder/ebola_kikwit_1995.csv" -CountColumn $_ | Where-Object Date -GE '1995-03-01')
}
[hashtable] $kikwit = @{
    Model    = New-SirModel -NodeCount 200000 -WellMixed -ReproductionNumber 2 -LatentPeriod 'Exponential(mean=7)' -RecoveryRate 0.14 `
        -InitialInfected 3 -StartTime $onsets[0].Time -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.8 -From 120)
    Observed = (New-EpiObservation $onsets -Name Onsets -Compartment Infectious -ReportingProbability 0.92),
    (New-EpiObservation $deaths -Name Deaths -Compartment Removed -ReportingProbability 0.75)
    Prior    = @{
        ReproductionNumber = 'Uniform(1, 4)'; 'LatentPeriod.mean' = 'Uniform(4, 14)'; RecoveryRate = 'Uniform(0.05, 0.3)'
        'ContactReduction.From' = 'Uniform(90, 150)'; 'ContactReduction.Reduction' = 'Uniform(0.3, 1)'; CountDispersion = 'LogUniform(1, 100)'
    }
}
$cases = [ordered] @{
    # The boys in bed no longer meet anyone, and the first of them fell ill before the record begins.
    'Boarding school' = @{
        Model       = New-ContactGraph -Complete -NodeCount 763 | New-CompartmentModel -Parameter @{ beta = 0.003; ill = 1; stay = 'Gamma(mean=2, shape=3)' } `
            -Transition 'S -> I by I at beta', 'I -> Bed at ill', 'Bed -> R after stay' -StartTime -1
        Observed    = Import-EpiIncidence "$DataFolder/influenza_england_1978_school.csv" -CountColumn in_bed -Prevalence
        Compartment = 'Bed'
        Prior       = @{ beta = 'Uniform(0.001, 0.008)'; ill = 'Uniform(0.2, 3)'; 'stay.mean' = 'Uniform(1, 5)'; StartTime = 'Uniform(-4, 0)' }
    }
    'Hagelloch'       = @{
        Model       = New-SirModel -NodeCount 188 -WellMixed -TransmissionRate 0.01 -LatentPeriod 'Gamma(mean=9, sd=2)' -InfectiousPeriod 'Gamma(mean=6, shape=10)'
        Observed    = Import-EpiIncidence "$DataFolder/measles_hagelloch_1861.csv" -LineList -TimeColumn date_of_prodrome
        Compartment = 'Infectious'
        Prior       = @{ TransmissionRate = 'LogUniform(0.001, 0.1)'; 'LatentPeriod.mean' = 'Uniform(5, 16)' }
    }
    'Kikwit'          = $kikwit
    'Kikwit, Particle' = $kikwit + @{ Method = 'Particle' }
    # The counts tell only the people at risk times the share reported, so the first is set.
    'Girardot'        = @{
        Model       = New-SirModel -NodeCount 20000 -WellMixed -ReproductionNumber 3 -LatentPeriod 'Exponential(mean=10)' -RecoveryRate 0.2
        Observed    = Import-EpiIncidence "$DataFolder/zika_girardot_2015.csv"
        Compartment = 'Infectious'
        Prior       = @{
            ReproductionNumber = 'Uniform(1.2, 20)'; 'LatentPeriod.mean' = 'Uniform(3, 30)'; InitialInfected = 'LogUniform(2, 500)'
            ReportingProbability = 'LogUniform(0.02, 1)'; CountDispersion = 'LogUniform(1, 100)'
        }
    }
    # A case is reported when it is isolated. The first fell ill eight days before the first report.
    'MERS'            = @{
        Model       = New-SirModel -NodeCount 20000 -WellMixed -ReproductionNumber 5 -Dispersion 0.1 -LatentPeriod 'Gamma(mean=6.5, sd=3)' `
            -InfectiousPeriod 'Gamma(mean=5, sd=3)' -StartTime -15 -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.9 -From 10)
        Observed    = Import-ContactGraph "$DataFolder/mers_korea_2015_contacts.csv" -NodePath "$DataFolder/mers_korea_2015_linelist.csv" `
            -DetectionTimeColumn dt_report -LinkKind Infection
        Compartment = 'Removed'
        Prior       = @{
            ReproductionNumber = 'LogUniform(1, 30)'; Dispersion = 'LogUniform(0.02, 2)'; LinkProbability = 'Uniform(0.3, 1)'
            'ContactReduction.From' = 'Uniform(0, 25)'; 'ContactReduction.Reduction' = 'Uniform(0.5, 1)'; StartTime = 'Uniform(-20, -5)'
        }
    }
}
[hashtable] $budget = $Quick ? @{ ParticleCount = 10; MaxSimulations = 120 } : @{}
[hashtable] $fits = @{}
$(foreach ($case in $cases.GetEnumerator()) {
        [hashtable] $arguments = $case.Value
        $timed = Invoke-Timed { Invoke-AbcFit @arguments @budget -Seed 1 }
        $check = $timed.Output | Test-AbcFit -Runs ($Quick ? 10 : 1000) -Seed 1
        $fits[$case.Key] = $timed.Output
        $dates = $timed.Output.Derived.Where({ $_.MedianDate }).ForEach({ '{0} {1:d MMM} ({2:d MMM} to {3:d MMM})' -f $_.Parameter, $_.MedianDate, $_.LowerDate, $_.UpperDate })
        [pscustomobject] @{
            Outbreak       = $case.Key
            'Median (95%)' = @($timed.Output.Estimates.Where({ -not ($dates -like "$($_.Parameter) *") }).ForEach({ "$($_.Parameter) $(Format-Interval $_)" })) + $dates -join '; '
            Covered        = "$($check.Statistics.Where({ $_.Covered }).Count) of $($check.Statistics.Count)"
            Alike          = $check.ShareAlike
            Seconds        = $timed.Seconds
            Warnings       = $timed.Output.Warnings.Where({ $_ -notlike '* trade off *' }).ForEach({ ($_ -split '[:,]|\. ')[0] }) -join '; '
        }
    }) | Write-Table

# The fitted MERS outbreaks that came near the real one's size, with their links known as often as the fit says.
[double] $known = $fits.MERS.Estimates.Where({ $_.Parameter -eq 'LinkProbability' }).Median
[Random] $random = [Random]::new(1)
$alike = foreach ($run in $fits.MERS | Invoke-SirSimulation -Runs ($Quick ? 20 : 5000) -Seed 1) {
    if ($run.FinalSize -lt 81) { continue }
    $graph = $run | Get-ObservedGraph -LinkKind Infection
    if ($graph.NodeCount -gt 324) { continue }
    $links = @($graph.GetEdges() | Where-Object { $random.NextDouble() -lt $known })
    [int] $hub = (@($links.Source) + @($links.Target) | Group-Object -NoElement | Measure-Object Count -Maximum).Maximum
    [pscustomobject] @{ Cases = $graph.NodeCount; Clusters = $graph.NodeCount - $links.Count; 'Most links of one case' = $hub }
}
$(foreach ($real in ([ordered] @{ Cases = 162; Clusters = 67; 'Most links of one case' = 39 }).GetEnumerator()) {
        [double[]] $values = @($alike.($real.Key) | Sort-Object)
        $lower, $median, $upper = 0.025, 0.5, 0.975 | ForEach-Object { $values ? $values[[Math]::Floor($_ * $values.Count)] : $null }
        [pscustomobject] @{ MERS = $real.Key; Real = $real.Value; Outbreaks = $values.Count; 'Median (95%)' = "$median ($lower to $upper)" }
    }) | Write-Table
