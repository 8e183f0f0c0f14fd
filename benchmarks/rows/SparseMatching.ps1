# The default matching of sparse graphs, beside that of an earlier release. Each side runs in processes of its own.

$kinds = [ordered] @{
    'Erdős–Rényi, degree 1.5' = { New-ContactGraph -ErdosRenyi -MeanDegree 1.5 @args }
    'Erdős–Rényi, degree 4' = { New-ContactGraph -ErdosRenyi -MeanDegree 4 @args }
    'Erdős–Rényi, degree 10' = { New-ContactGraph -ErdosRenyi -MeanDegree 10 @args }
    'Barabási–Albert, degree 4' = { New-ContactGraph -BarabasiAlbert -EdgesPerNode 2 @args }
    'Watts–Strogatz, degree 4' = { New-ContactGraph -WattsStrogatz -NeighborCount 4 -RewireProbability 0.3 @args }
}

[string[]] $cases = foreach ($order in 500, 5000) {
    foreach ($kind in $kinds.Keys) {
        $graph = & $kinds[$kind] -NodeCount $order -Seed 1
        $others = [ordered] @{
            unrelated = New-NoisyCopy (& $kinds[$kind] -NodeCount $order -Seed 2) 0 0 1
            copy = New-NoisyCopy $graph 0.1 0.1 1
        }
        foreach ($other in $others.Keys) {
            [string] $case = "$kind, $order, $other"
            $null = $graph | Export-ContactGraph "$Scratch/$case 1.graphml"
            $null = $others[$other] | Export-ContactGraph "$Scratch/$case 2.graphml"
            $case
        }
    }
}
Set-Content -LiteralPath "$Scratch/cases.txt" $cases

# For each case, the seconds of the second of two calls, and the share of both graphs' edges that are aligned.
[scriptblock] $work = {
    Import-Module $Manifest
    foreach ($case in Get-Content "$Folder/cases.txt") {
        $one, $other = Import-ContactGraph "$Folder/$case 1.graphml", "$Folder/$case 2.graphml"
        [double] $aligned = 1 - (Measure-GraphDistance $one $other).StructureTerm
        (Measure-Command { Measure-GraphDistance $one $other }).TotalSeconds, $aligned
    }
}

[hashtable] $rounds = @{ Ours = @(); Release = @() }
foreach ($round in 1..3) {
    $rounds.Ours += , [double[]] (Invoke-Fresh $work)
    if ($env:EPIPS_PEER_RELEASE) { $rounds.Release += , [double[]] (Invoke-Fresh $work $env:EPIPS_PEER_RELEASE) }
}

for ($place = 0; $place -lt $cases.Count; $place++) {
    $ours, $release = foreach ($side in 'Ours', 'Release') {
        if ($rounds[$side]) {
            @{ Cost = ($rounds[$side].ForEach({ $_[2 * $place] }) | Sort-Object)[1]; Result = $rounds[$side][0][2 * $place + 1] }
        }
    }
    [string] $text = '{0:0.000} in {1}' -f $ours.Result, (Format-Seconds $ours.Cost)
    if ($release) {
        $text += '; the release {0:0.000} in {1}: {2:0.00} times the cost' -f $release.Result, (Format-Seconds $release.Cost), ($ours.Cost / $release.Cost)
    }
    Write-Figure $cases[$place] $text
}
