# Planted pairs: a network against a shuffled copy with edges dropped, added or both, beside SciPy's FAQ and FUGAL. The share aligned is
# of the edges of the graph that has fewer. The peers pad the smaller graph with zeros, and so do we.
if (-not (Test-RealData)) { return }

# Each side's mean seconds and share aligned.
function Measure-Pairs([string] $Name, [EpiPS.Graphs.ContactGraph] $Graph, [EpiPS.Graphs.ContactGraph[]] $Copies) {
    $Graph = New-NoisyCopy $Graph 0 0 0
    [hashtable] $timed = Measure-Seconds { $Copies | Measure-GraphDistance $Graph -Padding 0 }
    [hashtable] $sides = @{ Ours = @{ Cost = $timed.Seconds / $Copies.Count; Result = ($timed.Output.AlignedShare | Measure-Object -Average).Average } }
    [string[]] $files = for ($place = 0; $place -lt $Copies.Count; $place++) {
        (Export-PeerGraph $Graph $Name), (Export-PeerGraph $Copies[$place] "$Name $place"), $Graph.NodeCount
    }
    [hashtable] $peers = @{}
    if (Test-Scipy) { $peers.FAQ = Invoke-Driver $Python (@("$PSScriptRoot/../peers/scipy_faq.py") + $files) $Copies.Count }
    if ($env:EPIPS_PEER_FUGAL) { $peers.FUGAL = Invoke-Driver $env:EPIPS_PEER_FUGAL $files $Copies.Count }
    foreach ($peer in $peers.Keys) {
        [object[]] $results = $peers[$peer]
        [double[]] $shares = for ($place = 0; $place -lt $Copies.Count; $place++) {
            [int[]] $sizes = $Graph.EdgeCount, $Copies[$place].EdgeCount
            (1 - $results[$place].Result) * ($sizes[0] + $sizes[1]) / 2 / [Math]::Min($sizes[0], $sizes[1])
        }
        $sides[$peer] = @{ Cost = ($results.Cost | Measure-Object -Average).Average; Result = ($shares | Measure-Object -Average).Average }
    }
    $sides
}

function Write-Pairs([string] $Name, [hashtable] $Sides, [double] $Least = 0) {
    [string[]] $texts = foreach ($side in ('Ours', 'FAQ', 'FUGAL').Where({ $Sides[$_] })) {
        '{0} {1:0.000} in {2}' -f $side, $Sides[$side].Result, (Format-Seconds $Sides[$side].Cost)
    }
    [double] $bar = [Math]::Max($Least, [Math]::Max([double] $Sides.FAQ.Result, [double] $Sides.FUGAL.Result) - 0.01)
    [double] $gain = $Sides.FUGAL ? $Sides.FUGAL.Cost / $Sides.Ours.Cost : 1
    [bool] $isGood = $Sides.Ours.Result -ge $bar
    Write-Figure $Name ($texts -join '; ') ($isGood -and $gain -ge 1) ($isGood -and $gain -ge 10)
}

function Import-Network([string] $File) {
    $graph = Import-ContactGraph "$DataFolder/$File" -WarningAction Ignore
    $graph.ContactCount ? ($graph | Select-ContactGraph -Aggregate) : $graph
}

$networks = [ordered] @{}
foreach ($file in 'raccoon_networkx.graphml', 'class555_matrix.csv', 'karate.gml', 'out.hiv', 'dolphins.net', 'sorority_matrix_wmissingdata.csv',
    'hospital_lyon_contacts.dat.gz', 'LesMiserables.gexf', 'godata_relationships.csv', 'mers_korea_2015_contacts.csv', 'ht2009_contact_list.dat.gz',
    'thiers_2011.csv', 'thiers_2012.csv', 'measles_hagelloch_1861.csv', 'listcontacts_2009_04_28.txt', 'haslemere_edges.csv') {
    $networks[$file] = Import-Network $file
}
$networks['Erdős–Rényi, degree 4'] = New-ContactGraph -ErdosRenyi -NodeCount 200 -MeanDegree 4 -Seed 1
$networks['Erdős–Rényi, degree 20'] = New-ContactGraph -ErdosRenyi -NodeCount 200 -MeanDegree 20 -Seed 1
$networks['Barabási–Albert'] = New-ContactGraph -BarabasiAlbert -NodeCount 200 -EdgesPerNode 3 -Seed 1
$networks['Watts–Strogatz'] = New-ContactGraph -WattsStrogatz -NodeCount 200 -NeighborCount 8 -RewireProbability 0.2 -Seed 1

$null = Measure-GraphDistance $networks['dolphins.net'] (New-NoisyCopy $networks['dolphins.net'] 0.2 0.2 1)
foreach ($name in 'thiers_2012.csv', 'listcontacts_2009_04_28.txt') {
    Write-Pairs "10% dropped: $name" (Measure-Pairs "Dropped $name" $networks[$name] (1..5).ForEach({ New-NoisyCopy $networks[$name] 0.1 0 $_ })) 0.99
}

# Of five draws at each level, two drop edges, one adds them, one does both, and one drops them and a twentieth of the people.
foreach ($name in $networks.Keys) {
    $copies = foreach ($share in 0.05, 0.1, 0.2) {
        [int] $seed = 1000 * $share
        New-NoisyCopy $networks[$name] $share 0 ($seed + 1)
        New-NoisyCopy $networks[$name] $share 0 ($seed + 2)
        New-NoisyCopy $networks[$name] 0 $share ($seed + 3)
        New-NoisyCopy $networks[$name] $share $share ($seed + 4)
        New-NoisyCopy $networks[$name] $share 0 ($seed + 5) -Missing 0.05
    }
    Write-Pairs "$name, $($networks[$name].NodeCount)" (Measure-Pairs $name $networks[$name] $copies)
}

$authors = Import-Network CA-GrQc.txt
$null = $authors | Export-ContactGraph "$Scratch/authors.epigraph"
$null = New-NoisyCopy $authors 0.05 0 1 | Export-ContactGraph "$Scratch/copy.epigraph"
[double[]] $figures = Invoke-Fresh {
    Import-Module $Manifest
    $watch = [Diagnostics.Stopwatch]::StartNew()
    (Measure-GraphDistance (Import-ContactGraph "$Folder/authors.epigraph") (Import-ContactGraph "$Folder/copy.epigraph")).AlignedShare
    $watch.Elapsed.TotalSeconds, ([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1MB)
}
[bool] $isWithin = $figures[1] -le 30 -and $figures[2] -le 1024
Write-Figure 'CA-GrQc, 5% dropped' ('{0:0.000} in {1} and {2:0} MB' -f $figures[0], (Format-Seconds $figures[1]), $figures[2]) $isWithin $isWithin
