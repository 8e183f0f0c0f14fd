# Outbreaks on the High School 2012 contacts: as instants beside Holme's tsir, and with durations beside 20-second snapshots.
if (-not (Test-RealData)) { return }

# The text that tsir reads: each node's neighbours by falling time of last contact, each with its contact times.
function Export-TsirGraph([EpiPS.Graphs.ContactGraph] $Graph) {
    [hashtable] $numbers = @{}
    $Graph.GetNodes().ForEach({ $numbers[$_.Id] = $_.Index })
    [object[]] $contacts = 1..$Graph.NodeCount | ForEach-Object { @{} }
    foreach ($contact in $Graph.GetEdges()) {
        [int] $source, [int] $target = $numbers[$contact.Source, $contact.Target]
        $contacts[$source][$target] += @($contact.Time)
        $contacts[$target][$source] += @($contact.Time)
    }
    "$($Graph.NodeCount) $($Graph.Span)"
    foreach ($own in $contacts) {
        "$($own.Count)"
        $own.GetEnumerator() | Sort-Object { $_.Value[-1] } -Descending | ForEach-Object { "$($_.Key) $($_.Value.Count) $($_.Value)" }
    }
}

function Measure-Runs([EpiPS.Simulation.EpidemicModel] $Model, [int] $Runs) {
    [hashtable] $timed = Measure-Seconds { $Model | Invoke-SirSimulation -Runs $Runs -Seed 1 -ThrottleLimit 1 -Summary }
    @{ Cost = $timed.Seconds / $Runs; Result = $timed.Output.MeanFinalSize }
}

$instants = Import-ContactGraph "$DataFolder/thiers_2012.csv"
[string] $network = (Export-TsirGraph $instants) -join "`n"
[double[]] $logRatios = foreach ($point in (0.001, 1), (0.01, 1), (0.01, 10), (0.1, 1), (0.1, 10), (1, 1)) {
    [double] $probability, [double] $nu = $point
    $model = $instants | New-SirModel -TransmissionProbability $probability -RecoveryRate ($nu / $instants.Span) -RandomStartTime
    $sides = [ordered] @{ Ours = { Measure-Runs $model ($probability -lt 0.1 ? 2000000 : 100000) } }
    if ($env:EPIPS_PEER_TSIR) {
        # tsir has its number of runs compiled in. Recovery at once gives the time that loading takes.
        $sides.Peer = {
            [double] $loading = (Measure-Seconds { $network | & $env:EPIPS_PEER_TSIR 1e-9 1e15 1 }).Seconds
            [hashtable] $timed = Measure-Seconds { $network | & $env:EPIPS_PEER_TSIR $probability $nu 1 }
            @{ Cost = ($timed.Seconds - $loading) / ($env:EPIPS_PEER_TSIR_RUNS ?? 1000000); Result = [double] (-split $timed.Output)[0] }
        }
    }
    [hashtable] $median = Measure-Sides $sides
    Write-Ratio "  probability $probability, ν $nu" $median.Ours tsir $median.Peer -Tolerance (0.03 * $median.Ours.Result) -Must 1.5 -Goal 3
    if ($median.Peer) { [Math]::Log($median.Peer.Cost / $median.Ours.Cost) }
}
if ($logRatios) {
    [double] $ratio = [Math]::Exp(($logRatios | Measure-Object -Average).Average)
    Write-Figure 'Timed contacts' ('{0:0.0}x tsir, geometric mean' -f $ratio) ($ratio -ge 2) ($ratio -ge 3)
}

$model = Import-ContactGraph "$DataFolder/thiers_2012.csv" -ContactDuration 20 | New-SirModel -TransmissionRate 0.02 -RecoveryRate 2e-5
[hashtable] $median = Measure-Sides ([ordered] @{
        Exact     = { Measure-Runs $model 50000 }
        Snapshots = { Measure-Runs ($model | New-SirModel -Method Snapshot -TimeStep 20) 1000 }
    })
Write-Ratio 'Durations' $median.Exact '20 s snapshots' $median.Snapshots -Tolerance 10 -Must 20 -Goal 100

$null = New-Item -ItemType Directory "$Scratch/gallery"
tar -xzf "$DataFolder/sciencegallery_infectious_contacts.tgz" -C "$Scratch/gallery"
Get-ChildItem "$Scratch/gallery" -Recurse -Filter listcontacts_*.txt | Get-Content -Raw | Set-Content "$Scratch/gallery.txt" -NoNewline
$gallery = Import-ContactGraph "$Scratch/gallery.txt" -WarningAction Ignore
$model = $gallery | New-SirModel -TransmissionProbability 0.5 -RecoveryRate (1 / $gallery.Span)
[hashtable] $median = Measure-Sides @{ Ours = { Measure-Runs $model 100000 } }
Write-Figure "Gallery, $($gallery.ContactCount) contacts" ('{0} a run, of {1:0.0} cases on average' -f (Format-Seconds $median.Ours.Cost), $median.Ours.Result)
