<#
.SYNOPSIS
Ramírez's two surrogate experiments beside her quantiles, and the network size from which a surrogate pays. Rates are per hour.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

[hashtable] $budget = $Quick ? @{ ParticleCount = 5; MaxSimulations = 10 } : @{ ParticleCount = 100; MaxSimulations = 3000 }
[hashtable] $training = $Quick ? @{ Runs = 20 } : @{}
function New-HeavyTailedModel([int] $People) {
    New-ContactGraph -NodeCount $People -DegreeDistribution 'Polylog(0.2, 10)' -Seed 1 | New-SirModel -TransmissionRate 0.011 -RecoveryRate 0.011 -InitialInfected 2 -MaxTime 360
}

# Watts–Strogatz with mean degree 2, where each end of an edge moves with probability 0.5. New-ContactGraph moves only one end, which
# at this degree leaves little more than trees, and no outbreak takes off.
function New-RewiredRing([int] $People) {
    [Random] $random = [Random]::new(1)
    [ValueTuple[string, string][]] $edges = foreach ($node in 1..$People) {
        [int[]] $ends = foreach ($end in ($node - 1), ($node % $People)) { $random.NextDouble() -lt 0.5 ? $random.Next($People) : $end }
        [ValueTuple[string, string]]::new($ends[0], $ends[1])
    }
    [EpiPS.Graphs.ContactGraph]::FromEdges($edges, [string[]] (0..($People - 1)))
}

[hashtable[]] $experiments = @(
    @{
        Model = New-HeavyTailedModel 10000
        Prior = @{ TransmissionRate = 'Uniform(0.002, 0.04)'; RecoveryRate = 'Uniform(0, 0.12)' }
        Published  = [ordered] @{
            Exact     = @{ TransmissionRate = '0.0129 (0.0097 to 0.0188)'; RecoveryRate = '0.0103 (0.0005 to 0.0320)' }
            Ode       = @{ TransmissionRate = '0.0126 (0.0102 to 0.0158)'; RecoveryRate = '0.0537 (0.0184 to 0.1098)' }
            Volz      = @{}
            Arimax    = @{ TransmissionRate = '0.0131 (0.0098 to 0.0184)'; RecoveryRate = '0.0111 (0.0005 to 0.0383)' }
            Recurrent = @{ TransmissionRate = '0.0160 (0.0124 to 0.0212)'; RecoveryRate = '0.0195 (0.0105 to 0.0419)' }
        }
    }
    @{
        Model = New-RewiredRing ($Quick ? 2000 : 50000) |
            New-SirModel -TransmissionRate 0.06 -InfectiousPeriod 'LogNormal(mu=4.5, sigma=0.15)' -InitialInfected 2 -MaxTime 720
        Prior = @{ TransmissionRate = 'Uniform(0.02, 0.12)'; 'InfectiousPeriod.mu' = 'Uniform(3, 7)'; 'InfectiousPeriod.sigma' = 'Uniform(0.01, 0.4)' }
        Published  = [ordered] @{
            Exact     = @{ TransmissionRate = '0.0538 (0.0462 to 0.0681)'; 'InfectiousPeriod.mu' = '5.47 (3.32 to 8.60)'; 'InfectiousPeriod.sigma' = '0.103 (0.013 to 0.185)' }
            Arimax    = @{ TransmissionRate = '0.0591 (0.0494 to 0.0724)'; 'InfectiousPeriod.mu' = '4.57 (3.54 to 6.04)'; 'InfectiousPeriod.sigma' = '0.194 (0.161 to 0.257)' }
            Recurrent = @{ TransmissionRate = '0.0687 (0.0559 to 0.0866)'; 'InfectiousPeriod.mu' = '3.72 (3.04 to 4.43)'; 'InfectiousPeriod.sigma' = '0.290 (0.202 to 0.405)' }
        }
    }
)
foreach ($experiment in $experiments) {
    $model = $experiment.Model
    [object[]] $outbreaks = Get-MajorOutbreak $model ($Quick ? 1 : 10)
    $(foreach ($kind in $experiment.Published.Keys) {
            $trained = Invoke-Timed { $kind -eq 'Exact' ? @{ Distance = 'Summary' } : @{ SurrogateMode = 'Alone'; Surrogate = New-EpiSurrogate $model -Kind $kind -Prior $experiment.Prior -Step 24 @training -Seed 1 } }
            [hashtable] $stand = $trained.Output
            $fitted = Invoke-Timed { $outbreaks | ForEach-Object { Invoke-AbcFit $model ($_ | Get-EpiCurve -Step 24) -Prior $experiment.Prior @stand @budget -Seed 1 } }
            foreach ($group in $fitted.Output.Estimates | Group-Object Parameter) {
                [double] $truth = $model.Parameters[$group.Name]
                [pscustomobject] @{
                    Simulator = $kind; Parameter = $group.Name; Published = $experiment.Published[$kind][$group.Name]; 'Ours, first outbreak' = Format-Interval $group.Group[0]
                    Covered = "$($group.Group.Where({ $_.Lower -le $truth -and $truth -le $_.Upper }).Count) of $($group.Count)"
                    'Training (s)' = $kind -eq 'Exact' ? '' : $trained.Seconds; 'Fit (s)' = $fitted.Seconds / $outbreaks.Count
                }
            }
        }) | Write-Table
}

# Each gain is in time: for a whole fit alone, and for each effective sample as a screen. A screened fit has the exact one's
# tolerance or bandwidth, so both sample one posterior. Effective sizes are noisy, so they are added up over three seeds.
[hashtable] $prior = $experiments[0].Prior
$(foreach ($people in $Quick ? 1000 : (1000, 10000, 100000)) {
        $model = New-HeavyTailedModel $people
        $counts = Get-MajorOutbreak $model 1 | Get-EpiCurve -Step 24
        $trained = Invoke-Timed { New-EpiSurrogate $model -Kind Recurrent -Prior $prior -Step 24 @training -Seed 1 }
        function Measure-Fit([hashtable] $Settings, [int[]] $Seeds = ($Quick ? 1 : 1..3)) {
            $timed = Invoke-Timed { $Seeds | ForEach-Object { Invoke-AbcFit $model $counts -Prior $prior -Distance Summary @Settings -Seed $_ } }
            @{ Fit = @($timed.Output)[0]; Seconds = $timed.Seconds / $Seeds.Count; Each = $timed.Seconds / ($timed.Output | Measure-Object EffectiveSampleSize -Sum).Sum }
        }
        [hashtable] $screen = @{ Surrogate = $trained.Output }

        # The default budget, of 100 simulations for each particle, sets the tolerance and the bandwidth.
        [hashtable] $particles = @{ ParticleCount = $budget.ParticleCount }
        [hashtable] $chains = @{ Method = 'Mcmc'; MaxSimulations = $Quick ? 400 : 10000 }
        [hashtable] $whole = $particles + @{ MaxSimulations = $Quick ? 10 : 10000 }
        [hashtable] $exact = Measure-Fit $whole 4
        $particles.TargetTolerance = $exact.Fit.Tolerance
        $chains.Bandwidth = (Measure-Fit ($chains + $screen) 4).Fit.Tolerance
        [pscustomobject] @{
            People = $people; 'Training (s)' = $trained.Seconds; 'Exact fit (s)' = $exact.Seconds
            Tolerance = $particles.TargetTolerance
            'Gain alone' = $exact.Seconds / (Measure-Fit ($whole + $screen + @{ SurrogateMode = 'Alone' })).Seconds
            'Gain as SMC screen' = (Measure-Fit $particles).Each / (Measure-Fit ($particles + $screen)).Each
            'Gain as MCMC screen' = (Measure-Fit $chains).Each / (Measure-Fit ($chains + $screen)).Each
        }
    }) | Write-Table
