# What reuse across snapshots gains in time, and what -Algorithm Incremental loses in Φ.

# Seconds for each pair of graphs, and their mean Φ.
function Measure-Pairs([object[]] $Graphs, [hashtable] $Settings) {
    [int] $count = $Graphs.Count / 2
    [hashtable] $timed = Measure-Seconds {
        foreach ($place in 1..$count) { Measure-GraphDistance $Graphs[2 * $place - 2] $Graphs[2 * $place - 1] @Settings -ThrottleLimit 1 }
    }
    @{ Cost = $timed.Seconds / $count; Result = ($timed.Output | Measure-Object Objective -Average).Average }
}

function Compare-Incremental([string] $Case, [scriptblock] $Side) {
    [hashtable] $median = Measure-Sides ([ordered] @{ Fast = { & $Side Fast }; Incremental = { & $Side Incremental } }) -Rounds 7
    Write-Ratio $Case $median.Incremental Fast $median.Fast -Tolerance 0.02
    Write-Figure '  mean Φ' ('{0:0.0000} against {1:0.0000}' -f $median.Incremental.Result, $median.Fast.Result)
}

# A decay of 1/K gives every time a weight that counts, so that a loss at an early time shows.
function Get-EvenTimes([double] $End, [int] $Count) { @{ Time = 1..$Count | ForEach-Object { $End * $_ / $Count }; Decay = 1 / $Count } }

$model = New-CubaScaleModel
$years = $model | Invoke-SirSimulation -Runs 20 -Seed 1 | Get-ObservedGraph
foreach ($count in 52, 12, 5) {
    [hashtable] $settings = (Get-EvenTimes 365 $count) + @{ Label = $PaperLabels }
    Compare-Incremental "A Cuba-scale year, $count times" { param([string] $Algorithm) Measure-Pairs $years ($settings + @{ Algorithm = $Algorithm }) }
}

$traced = New-TracedModel | Invoke-SirSimulation -Runs 20 -MaxTime 40 -Seed 1 | Get-ObservedGraph
foreach ($labels in $PaperLabels, @()) {
    [hashtable] $settings = (Get-EvenTimes 40 40) + @{ Label = $labels }
    Compare-Incremental "Quick tracing, 40 days, $($labels.Count) labels" { param([string] $Algorithm) Measure-Pairs $traced ($settings + @{ Algorithm = $Algorithm }) }
}

[hashtable] $weekly = Get-EvenTimes 365 52
Compare-Incremental 'One ABC proposal, 52 times' {
    param([string] $Algorithm)
    [hashtable] $timed = Measure-Seconds {
        Invoke-AbcFit $model $years[0] -Prior @{ DetectionRate = 'Uniform(0.0036, 0.0038)' } -Distance Objective @weekly -Algorithm $Algorithm `
            -ParticleCount 20 -MaxGenerations 1 -Seed 1 -ThrottleLimit 1 -WarningAction Ignore
    }
    @{ Cost = $timed.Seconds / 20; Result = ($timed.Output.Particles | Measure-Object Distance -Average).Average }
}

# The default's reuse is exact. Its baseline matches each day in a call of its own.
if (-not (Test-RealData)) { return }
[string] $cases = "$DataFolder/measles_hagelloch_1861.csv"
$measles = Import-ContactGraph $cases -NodePath $cases -DetectionTimeColumn date_of_prodrome -WarningAction Ignore
$rewired = $measles | New-ShuffledGraph -Seed 1
[double[]] $days = 0..$measles.Span
[hashtable] $median = Measure-Sides -Rounds 7 ([ordered] @{
        Together = { Measure-Pairs ($measles, $rewired) @{ Time = $days; Decay = 0 } }
        Apart    = {
            [hashtable] $timed = Measure-Seconds { foreach ($day in $days) { Measure-GraphDistance $measles $rewired -Time $day } }
            @{ Cost = $timed.Seconds; Result = ($timed.Output | Measure-Object Objective -Average).Average }
        }
    })
Write-Ratio "Hagelloch, $($days.Count) days, by default" $median.Together 'a call a day' $median.Apart -Tolerance 1e-12
