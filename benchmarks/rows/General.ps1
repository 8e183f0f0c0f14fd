# The static workload at 10⁵ nodes, with features that need the general engine. The cost is per infection.

[int] $nodeCount = 100000
$graph = New-RandomGraph $nodeCount
$plain = $graph | New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10
$isolation = $plain | New-SirModel -Intervention (New-EpiIntervention -Isolation -DetectionProbability 0.3 -Delay 1)
$ring = $plain | New-SirModel -Intervention (New-EpiIntervention -RingVaccination -Coverage 0.3 -DetectionProbability 0.3 -Delay 1)
$compartments = $graph | New-CompartmentModel -Transition 'S -> I by I at 0.3', 'I -> R at 1' -InitialInfected 10
[string] $edges = Export-PeerGraph $graph "random$nodeCount"
$sides = [ordered] @{
    Plain        = { Measure-Infections $plain 100 }
    Isolation    = { Measure-Infections $isolation 50 }
    Ring         = { Measure-Infections $ring 50 }
    Compartments = { Measure-Infections $compartments 50 }
}
if ($env:EPIPS_PEER_SIR) { $sides.Holme = { Measure-HolmeSir $edges $nodeCount } }
if ($env:EPIPS_PEER_EPIWORLD) { $sides.Epiworld = { Invoke-Driver $env:EPIPS_PEER_EPIWORLD SIR, $edges, $nodeCount, 5 } }
[hashtable] $median = Measure-Sides $sides
Write-Overhead 'General, isolation' $median.Isolation $median.Plain -Must 3 -Goal 1.5
Write-Overhead 'General, ring vaccination' $median.Ring $median.Plain -Must 3 -Goal 1.5
Write-Overhead 'General, compartments' $median.Compartments $median.Plain -Must 3 -Goal 1.5
Write-Ratio '' $median.Compartments pholme/sir $median.Holme -Tolerance 0.005

# epiworld moves in steps of time, so its outbreak is a like job and not the same process.
Write-Ratio '' $median.Compartments epiworld $median.Epiworld -Tolerance 0.03

[string] $nodes = Join-Path $Scratch spreaders.csv
0..($nodeCount - 1) | ForEach-Object { [pscustomobject] @{ Id = $_; Strength = $_ % 5000 ? 1 : 300 } } | Export-Csv $nodes
$null = $graph | Export-ContactGraph "$Scratch/contacts.csv" -WarningAction Ignore
$spreaders = Import-ContactGraph "$Scratch/contacts.csv" -NodePath $nodes |
    New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10
$strong = $spreaders | New-SirModel -Infectiousness Strength -Method PerPerson
$median = Measure-Sides ([ordered] @{ Plain = { Measure-Infections $spreaders 100 }; Strong = { Measure-Infections $strong 100 } })
Write-Overhead 'One strong spreader in 5,000' $median.Strong $median.Plain -Must 1.5 -Goal 1.1

$median = Measure-Sides ([ordered] @{
        Runs   = { @{ Cost = (Measure-Seconds { $plain | Invoke-SirSimulation -Runs 200 -Seed 1 -ThrottleLimit 1 }).Seconds } }
        Curves = { @{ Cost = (Measure-Seconds { $plain | Get-EpiCurve -Runs 200 -Seed 1 -ThrottleLimit 1 -Step 0.25 }).Seconds } }
    })
Write-Overhead 'Curves of 200 runs' $median.Curves $median.Runs -Must 1.4 -Goal 1.1
