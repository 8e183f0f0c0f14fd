# Memory, reading and import, each in a fresh process.

function Measure-Simulation([int] $NodeCount, [int] $Runs) {
    Measure-Megabytes "New-ContactGraph -ErdosRenyi -NodeCount $NodeCount -MeanDegree 10 -Seed 1 |
        Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -ThrottleLimit 1 -Runs $Runs"
}

[double] $bare = Measure-Megabytes
foreach ($case in (1000000, 1, 200, 200), (1000000, 100, 200, 200), (10000000, 1, [double]::PositiveInfinity, 1500)) {
    [double] $used = (Measure-Simulation $case[0] $case[1]) - $bare
    Write-Figure "Memory, $($case[0]) nodes, $($case[1]) runs" ('{0:0} MB above bare pwsh' -f $used) ($used -le $case[2]) ($used -le $case[3])
}

function Measure-Fresh([scriptblock] $Work) { (Measure-Sides @{ Only = { @{ Cost = [double] (Invoke-Fresh $Work) } } }).Only.Cost }

Write-Time 'Import-Module' (Measure-Fresh { $watch = [Diagnostics.Stopwatch]::StartNew(); Import-Module $Manifest; $watch.Elapsed.TotalSeconds }) -Must 0.3 -Goal 0.1
New-ModuleManifest "$Scratch/Empty.psd1"
Write-Figure '  a module with nothing in it' (Format-Seconds (Measure-Fresh { $watch = [Diagnostics.Stopwatch]::StartNew(); Import-Module "$Folder/Empty.psd1"; $watch.Elapsed.TotalSeconds }))
$null = New-ContactGraph -ErdosRenyi -NodeCount 1000000 -EdgeCount 5000000 -Seed 1 | Export-ContactGraph "$Scratch/edges.csv" -WarningAction Ignore
[double] $reading = Measure-Fresh { Import-Module $Manifest; (Measure-Command { Import-ContactGraph "$Folder/edges.csv" }).TotalSeconds }
Write-Time 'Reading 5000000 edges of CSV' $reading -Must 4 -Goal 1.5

foreach ($nodeCount in 1000000, 10000000) {
    $null = New-RandomGraph $nodeCount | Export-ContactGraph "$Scratch/edges.csv" -WarningAction Ignore
    [double[]] $costs = Invoke-Fresh {
        Import-Module $Manifest
        (Measure-Command { $graph = Import-ContactGraph "$Folder/edges.csv" }).TotalSeconds
        [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1MB
        (Measure-Command { $graph | Measure-ContactGraph -Seed 1 }).TotalSeconds
    }
    Write-Figure "Reading and describing $nodeCount nodes" ('{0} and {1:0} MB; {2}' -f (Format-Seconds $costs[0]), ($costs[1] - $bare), (Format-Seconds $costs[2]))
}
