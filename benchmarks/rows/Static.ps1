# SIR on Erdős–Rényi graphs of mean degree 10, with rates 0.3 and 1. The cost is per infection.

foreach ($nodeCount in 100000, 1000000) {
    $graph = New-RandomGraph $nodeCount
    $model = $graph | New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10
    [int] $runs = 2e7 / $nodeCount
    [string] $edges = Export-PeerGraph $graph "random$nodeCount"
    [string[]] $workload = $edges, $nodeCount, [Math]::Max(2, $runs / 20)
    $sides = [ordered] @{ Times = { Measure-Infections $model $runs }; Size = { Measure-Infections $model $runs -Summary } }
    if ($env:EPIPS_PEER_SIR) { $sides.Holme = { Measure-HolmeSir $edges $nodeCount } }
    if (Test-Igraph) { $sides.Igraph = { Invoke-Driver Rscript "$PSScriptRoot/../peers/igraph_sir.R", $edges, $nodeCount, ([Math]::Max(5, $runs / 10)) } }
    if ($env:EPIPS_PEER_SPREADING_CR) { $sides.SpreadingCr = { Invoke-Driver $env:EPIPS_PEER_SPREADING_CR (@('SIR') + $workload) } }
    if ($env:EPIPS_PEER_NEXTNET) { $sides.NextNet = { Invoke-Driver $env:EPIPS_PEER_NEXTNET (@('SIR') + $workload) } }
    [hashtable] $median = Measure-Sides $sides
    Write-Ratio "Static, $nodeCount nodes" $median.Times pholme/sir $median.Holme -Tolerance 0.005 -Must 1.5 -Goal 6
    Write-Ratio '' $median.Times igraph $median.Igraph -Tolerance 0.005 -Must 4.5 -Goal 9
    Write-Ratio '' $median.Times spreading_CR $median.SpreadingCr -Tolerance 0.005
    Write-Ratio '' $median.Times NEXTNet $median.NextNet -Tolerance 0.005
    Write-Ratio "Static, final size only, $nodeCount nodes" $median.Size pholme/sir $median.Holme -Tolerance 0.005 -Must 5 -Goal 15
}
