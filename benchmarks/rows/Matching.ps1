# Graph matching beside SciPy's FAQ, and its quality beside the exact optimum and QCV.

function New-SparseGraph([int] $Seed) { New-ContactGraph -ErdosRenyi -NodeCount 1000 -EdgeCount 750 -Seed $Seed }

# The same graph with its people numbered from 0 at random, so that ids give nothing away.
function Get-ShuffledGraph([EpiPS.Graphs.ContactGraph] $Graph, [int] $Seed = 1) {
    [string[]] $ids = 0..($Graph.NodeCount - 1)
    [string[]] $shuffled = $ids | Get-Random -Shuffle -SetSeed $Seed
    [hashtable] $numbers = @{}
    $Graph.GetNodes().ForEach({ $numbers[$_.Id] = $shuffled[$_.Index] })
    [ValueTuple[string, string][]] $edges = $Graph.GetEdges().ForEach({ [ValueTuple[string, string]]::new($numbers[$_.Source], $numbers[$_.Target]) })
    [EpiPS.Graphs.ContactGraph]::FromEdges($edges, $ids)
}

function Invoke-Faq([EpiPS.Graphs.ContactGraph] $One, [EpiPS.Graphs.ContactGraph] $Other, [string] $Name) {
    Invoke-Driver $Python "$PSScriptRoot/../peers/scipy_faq.py", (Export-PeerGraph $One "$Name 1"), (Export-PeerGraph $Other "$Name 2"), $One.NodeCount
}

function Get-FirstDetected([EpiPS.Graphs.ContactGraph] $Graph, [int] $Count) {
    $Graph | Get-ObservedGraph -Time ($Graph | Get-ContactNode | Select-Object -Index ($Count - 1)).DetectionTime
}

$first = New-SparseGraph 1
foreach ($pair in @{ Name = 'isomorphic'; Graph = Get-ShuffledGraph $first }, @{ Name = 'independent'; Graph = New-SparseGraph 2 }) {
    $sides = [ordered] @{
        Ours = {
            [hashtable] $timed = Measure-Seconds { 1..20 | ForEach-Object { Measure-GraphDistance $first $pair.Graph } }
            @{ Cost = $timed.Seconds / 20; Result = $timed.Output[0].StructureTerm }
        }
    }
    if (Test-Scipy) { $sides.Peer = { Invoke-Faq $first $pair.Graph $pair.Name } }
    [hashtable] $median = Measure-Sides $sides
    Write-Ratio "Matching, 1000 nodes, $($pair.Name)" $median.Ours 'SciPy FAQ' $median.Peer -Tolerance 1 -Must 20 -Goal 100
    if ($median.Peer) {
        [bool] $isGood = $median.Ours.Result -le ($pair.Name -eq 'isomorphic' ? 0.01 : $median.Peer.Result)
        Write-Figure '  edges aligned' ('{0:P1} against {1:P1}' -f (1 - $median.Ours.Result), (1 - $median.Peer.Result)) $isGood $isGood
    }
}

# Two simulated epidemics, cut at their 5,400th detection.
$model = New-CubaScaleModel
$large = $model | Invoke-SirSimulation -InitialInfected 2500 -Runs 2 -MaxTime 600 -Seed 1 | Get-ObservedGraph | ForEach-Object { Get-FirstDetected $_ 5400 }
Write-Time "Matching, $($large[0].NodeCount) labelled nodes" (Measure-Median { Measure-GraphDistance $large[0] $large[1] -Label $PaperLabels }) -Must 10 -Goal 1

# The process's peak would count the earlier rows. All that one matching allocates bounds what it needs.
[long] $allocated = [GC]::GetTotalAllocatedBytes($true)
$null = (Measure-GraphDistance $large[0] $large[1] -Label $PaperLabels).Matching
Write-Figure '  memory allocated' ('{0:0.0} MB' -f (([GC]::GetTotalAllocatedBytes($true) - $allocated) / 1MB))

function Compare-Algorithm([string] $Case, [object[]] $Graphs, [string] $Other) {
    [object[]] $results = foreach ($place in 1..($Graphs.Count / 2)) {
        [hashtable] $pair = @{ ReferenceGraph = $Graphs[2 * $place - 2]; DifferenceGraph = $Graphs[2 * $place - 1]; Label = $PaperLabels }
        [pscustomobject] @{ Auto = (Measure-GraphDistance @pair).Objective; Other = (Measure-GraphDistance @pair -Algorithm $Other).Objective }
    }
    [double[]] $means = ($results | Measure-Object Auto, Other -Average).Average
    [int] $noWorse = $results.Where({ $_.Auto -le $_.Other + 1e-9 }).Count
    Write-Figure $Case ('mean φ {0:0.0000} against {1:0.0000}; no worse in {2} of {3}' -f $means[0], $means[1], $noWorse, $results.Count)
}

$tiny = New-ContactGraph -Population -NodeCount 14 -Seed 1 | New-GrowthModel -InitialInfected 4 -PartnerRetention 0.5 -ContactRate 1 -InfectionProbability 0.3 -DetectionRate 0.5 |
    Invoke-SirSimulation -Runs 800 -Seed 1 | Get-ObservedGraph | Where-Object NodeCount -In (6..10) | Select-Object -First 400
Compare-Algorithm 'Auto against Exact, 6 to 10 nodes' $tiny Exact
Compare-Algorithm 'Auto against Qcv, about 200 nodes' ($model | Invoke-SirSimulation -Runs 20 -MaxTime 120 -Seed 1 | Get-ObservedGraph) Qcv

# FAQ takes neither labels nor unequal orders, so here all three match the structure of graphs of one order.
function Compare-Structure([string] $Case, [EpiPS.Graphs.ContactGraph] $One, [EpiPS.Graphs.ContactGraph] $Other) {
    $One, $Other = (Get-ShuffledGraph $One 1), (Get-ShuffledGraph $Other 2)
    [double[]] $terms = 'Auto', 'Qcv' | ForEach-Object { (Measure-GraphDistance $One $Other -Algorithm $_).Objective }
    [string] $faq = (Test-Scipy) ? ('{0:0.000}' -f (Invoke-Faq $One $Other $Case).Result) : 'not present'
    Write-Figure $Case ('φ {0:0.000}; Qcv {1:0.000}; FAQ {2}' -f $terms[0], $terms[1], $faq)
}

$simulated = New-TracedModel | Invoke-SirSimulation -Runs 2 -Seed 1 | Get-ObservedGraph
Compare-Structure 'Two simulated, 500 people' (Get-FirstDetected $simulated[0] 500) (Get-FirstDetected $simulated[1] 500)
if (-not (Test-RealData)) { return }
$real = [ordered] @{
    MERS      = Import-ContactGraph "$DataFolder/mers_korea_2015_contacts.csv" -NodePath "$DataFolder/mers_korea_2015_linelist.csv" -WarningAction Ignore
    Hagelloch = Import-ContactGraph "$DataFolder/measles_hagelloch_1861.csv" -WarningAction Ignore
    AIDS      = Import-ContactGraph "$DataFolder/out.hiv"
}
foreach ($name in $real.Keys) {
    Compare-Structure "$name against itself" $real[$name] $real[$name]
    Compare-Structure "$name against a rewiring" $real[$name] ($real[$name] | New-ShuffledGraph -Seed 1)
    Compare-Structure "$name against a simulation" $real[$name] (Get-FirstDetected $simulated[0] $real[$name].NodeCount)
}
