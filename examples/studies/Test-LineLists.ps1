<#
.SYNOPSIS
How often the 95% intervals from a line list hold the truth of the simulation that made it, and how long large lists take.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

[int] $runs = $Quick ? 2 : 200

function New-Trial([string] $Estimate, [double] $Truth, [double] $Value, [double] $Lower, [double] $Upper) {
    [pscustomobject] @{ Estimate = $Estimate; Truth = $Truth; Value = $Value; Covers = $Lower -le $Truth -and $Truth -le $Upper }
}

# A case is dated by the day on which it became infectious, or by that of its infection: then all of one source's intervals share its
# latent period. The seeds are left out, since they had none.
function ConvertTo-LineList([EpiPS.Simulation.SimulationRun] $Run, [hashtable] $Stage) {
    $cases = foreach ($case in ($Run | Get-TransmissionTree | Get-ContactNode).Where({ $_.Generation -gt 0 })) {
        [double] $time = $Stage.ByInfection ? $case.InfectionTime : ($case.RecoveryTime ?? 1e9) - 1
        [pscustomobject] @{ id = $case.Id; infector = $case.Generation -gt 1 ? $case.Infector : $null; onset = [Math]::Floor($time) }
    }
    $cases.Where({ $_.onset -lt $Stage.End }) | Import-ContactGraph -DetectionTimeColumn onset -TimeOrigin 0
}

# With one infectious day, offspring are negative binomial, and intervals have a mean of 5.5.
[hashtable] $disease = @{ NodeCount = 1e6; WellMixed = $true; LatentPeriod = 'Gamma(mean=5, sd=2)'; InfectiousPeriod = 1; Dispersion = 0.5 }
[string] $interval = 'Gamma(mean=5.5, sd=2.02)'
$trials = @(
    foreach ($stage in @{ Name = 'ended'; R = 0.7; Seeds = 80; End = 1000 }, @{ Name = 'growing'; R = 1.8; Seeds = 20; End = 27 },
        @{ Name = 'growing, dated by infection'; R = 1.8; Seeds = 20; End = 22; ByInfection = $true }) {
        $model = New-SirModel @disease -TransmissionRate ($stage.R / 1e6) -InitialInfected $stage.Seeds -MaxTime ($stage.End + 1)
        foreach ($run in $model | Invoke-SirSimulation -Runs $runs -Seed 1) {
            $list = ConvertTo-LineList $run $stage
            $offspring = $list | Measure-EpiOffspring -SerialInterval $interval -AsOf ($stage.End - 1)
            New-Trial "Offspring mean, $($stage.Name)" $stage.R $offspring.Mean $offspring.MeanLower $offspring.MeanUpper
            New-Trial "Dispersion, $($stage.Name)" 0.5 $offspring.Dispersion $offspring.DispersionLower $offspring.DispersionUpper
            $delay = $list | Measure-EpiDelay -AsOf ($stage.End - 1) -Family Gamma
            New-Trial "Serial interval, $($stage.Name)" 5.5 $delay.Mean $delay.MeanLower $delay.MeanUpper
            if ($stage.Name -eq 'ended') {
                $roots = ($list | Get-TransmissionTree | Get-ContactNode).Where({ $_.Generation -eq 0 })
                $chains = Measure-EpiOffspring -ChainSize $roots.ForEach({ $_.Descendants + 1 })
                New-Trial 'Offspring mean, from chain sizes' $stage.R $chains.Mean $chains.MeanLower $chains.MeanUpper
            }
        }
    }

    function Import-Village([object[]] $People) {
        $People | Import-ContactGraph -Format LineList | Add-ContactLayer Household -GroupBy family |
            Add-ContactLayer School -GroupBy class | Add-ContactLayer Community -WellMixed
    }

    $people = 0..399 | ForEach-Object { [pscustomobject] @{ id = "P$_"; family = [Math]::Floor($_ / 4); class = $_ % 19; infected = $null } }
    [hashtable] $rates = @{ Household = 0.08; School = 0.008; Community = 0.0003 }
    $model = Import-Village $people | New-SirModel -LatentPeriod 6 -InfectiousPeriod 5 -LayerRate $rates -InitialInfected 10
    foreach ($run in $model | Invoke-SirSimulation -Runs $runs -Seed 1) {
        [hashtable] $times = @{}
        foreach ($case in $run | Get-TransmissionTree | Get-ContactNode) { $times[$case.Id] = $case.Generation ? $case.InfectionTime : -6 }
        foreach ($person in $people) { $person.infected = $times[$person.id] }
        $village = Import-Village $people
        foreach ($stage in @{ Name = 'ended'; End = 1000 }, @{ Name = 'growing'; End = 22 }) {
            foreach ($rate in ($village | Measure-LayerRate -InfectionTimeColumn infected -LatentPeriod 6 -InfectiousPeriod 5 -AsOf $stage.End)[0..2]) {
                New-Trial "$($rate.Layer) rate, $($stage.Name)" $rates[$rate.Layer] $rate.Rate $rate.Lower $rate.Upper
            }
        }
    }
)
$trials | Group-Object Estimate | ForEach-Object {
    [pscustomobject] @{
        Estimate = $_.Name
        Truth    = $_.Group[0].Truth
        Median   = @($_.Group.Value | Sort-Object)[$_.Count -shr 1]
        Coverage = [double] $_.Group.Where({ $_.Covers }).Count / $_.Count
    }
} | Write-Table

# Each case has a source among the hundred before it, and there are twenty cases a day.
$(foreach ($size in $Quick ? 1000 : (1000, 25000, 100000)) {
        [string] $path = Join-Path ([IO.Path]::GetTempPath()) "$(New-Guid).csv"
        [random] $random = [random]::new(1)
        $lines = foreach ($case in 0..($size - 1)) {
            "C$case,$($case -ge 150 ? "C$($case - $random.Next(50, 150))" : ''),$([int] ($case / 20)),$([int] ($case / 400))-$($case % 100)"
        }
        Set-Content $path ('id,infector,onset,family', $lines).ForEach({ $_ })
        $import = Invoke-Timed { Import-ContactGraph $path -DetectionTimeColumn onset }
        Remove-Item $path
        $list = $import.Output
        $layered = $list | Add-ContactLayer Household -GroupBy family | Add-ContactLayer Community -WellMixed
        [pscustomobject] @{
            Cases     = $size
            Import    = $import.Seconds
            Tree      = (Invoke-Timed { $list | Get-TransmissionTree }).Seconds
            Offspring = (Invoke-Timed { $list | Measure-EpiOffspring }).Seconds
            Delay     = (Invoke-Timed { $list | Measure-EpiDelay }).Seconds
            Rates     = (Invoke-Timed { $layered | Measure-LayerRate -LatentPeriod 3 -InfectiousPeriod 5 }).Seconds
            Infectors = (Invoke-Timed { $layered | Get-EpiInfector -SerialInterval $interval -MinimumProbability 0.1 }).Seconds
            Report    = (Invoke-Timed { $list | Export-EpiReport "$path.html" | Remove-Item }).Seconds
        }
    }) | Write-Table
