# The inputs that several rows share.

[string] $DataFolder = $env:EPIPS_DATA ?? "$PSScriptRoot/../../shared/data"
[string[]] $PaperLabels = 'Sex', 'Orientation', 'DetectionTime', 'DetectionType'

function New-RandomGraph([int] $NodeCount) { New-ContactGraph -ErdosRenyi -NodeCount $NodeCount -MeanDegree 10 -Seed 1 }

# A simulated year with the lead paper's estimates for Cuba in 2002.
function New-CubaScaleModel {
    New-ContactGraph -Population -NodeCount 26945 -Seed 1 | New-GrowthModel -InitialInfected 422 -PartnerRetention 0.4718 `
        -DetectionRate 0.0037 -TracingRate 0.0288 -ContactRate 0.036 -InfectionProbability 0.1828 -MaxTime 365
}

# Quick tracing, so that the first people detected are about as well linked as those of real outbreaks.
function New-TracedModel {
    New-ContactGraph -Population -NodeCount 3000 -Seed 1 | New-GrowthModel -InitialInfected 10 -PartnerRetention 0.5 -ContactRate 1 `
        -InfectionProbability 0.4 -DetectionRate 0.05 -TracingRate 0.2 -TracingStart 0
}

# Seconds for each infection on one thread, and the mean attack rate.
function Measure-Infections([EpiPS.Simulation.EpidemicModel] $Model, [int] $Runs, [switch] $Summary) {
    [hashtable] $timed = Measure-Seconds { $Model | Invoke-SirSimulation -Runs $Runs -Seed 1 -ThrottleLimit 1 -Summary:$Summary }
    [double] $mean = $Summary ? $timed.Output.MeanFinalSize : ($timed.Output | Measure-Object FinalSize -Average).Average
    @{ Cost = $timed.Seconds / ($mean * $Runs); Result = $mean / $Model.Graph.NodeCount }
}

function Test-RealData {
    if (-not (Test-Path -LiteralPath $DataFolder)) { Write-Host "Skipped: the public data sets are not in $DataFolder. Set EPIPS_DATA." }
    Test-Path -LiteralPath $DataFolder
}

# The people numbered from 0 at random, with some edges dropped and as many or none added. Some people can be left out.
function New-NoisyCopy([EpiPS.Graphs.ContactGraph] $Graph, [double] $Dropped, [double] $Added, [int] $Seed, [double] $Missing = 0) {
    [Random] $random = [Random]::new($Seed)
    [int[]] $numbers = 0..($Graph.NodeCount - 1)
    $random.Shuffle($numbers)
    [int] $order = $Graph.NodeCount * (1 - $Missing)
    [hashtable] $numberOf = @{}
    $Graph.GetNodes().ForEach({ $numberOf[$_.Id] = $numbers[$_.Index] })
    $pairs = [Collections.Generic.HashSet[int]]::new()
    function Add-Pair([int] $One, [int] $Other) {
        $One -ne $Other -and [Math]::Max($One, $Other) -lt $order -and $pairs.Add([Math]::Min($One, $Other) * $order + [Math]::Max($One, $Other))
    }
    foreach ($edge in $Graph.GetEdges()) { $null = Add-Pair $numberOf[$edge.Source] $numberOf[$edge.Target] }
    [int[]] $kept = @($pairs)
    $random.Shuffle($kept)
    [int] $wanted = [Math]::Min($kept.Count * (1 + $Added), $order * ($order - 1) / 2)
    while ($pairs.Count -lt $wanted) { $null = Add-Pair $random.Next($order) $random.Next($order) }
    $pairs.ExceptWith([int[]] @($kept | Select-Object -First ([int] ($Dropped * $kept.Count))))
    [ValueTuple[string, string][]] $edges = foreach ($pair in $pairs) { [ValueTuple[string, string]]::new([Math]::Floor($pair / $order), $pair % $order) }
    [EpiPS.Graphs.ContactGraph]::FromEdges($edges, [string[]] (0..($order - 1)))
}
