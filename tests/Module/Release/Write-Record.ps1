<#
.SYNOPSIS
Writes what Release.Tests.ps1 holds later releases to: seeded results, saved files and the public surface.

.DESCRIPTION
The fixtures are those of commit f940542. To record a new case, build that commit elsewhere and give its manifest. What is
already recorded is left as it is.
#>
param([Parameter(Mandatory)] [string] $Manifest)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
Import-Module $Manifest
. "$PSScriptRoot/Digest.ps1"
. "$PSScriptRoot/Surface.ps1"
$fixtures = "$PSScriptRoot/fixtures"
$Scratch = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) ([guid]::NewGuid()))
$results = (Test-Path "$fixtures/results.json") ? (Get-Content -Raw "$fixtures/results.json" | ConvertFrom-Json -AsHashtable) : [ordered] @{}

function Save-Once($Name, $Write) { if (-not (Test-Path "$fixtures/$Name")) { $null = & $Write "$fixtures/$Name" } }

# A fit whose time is up stops after one more simulation, so this walks it into the middle of its work.
function Save-Checkpoint($Arguments, $Path) {
    do {
        try { $null = Invoke-AbcFit @Arguments -CheckpointPath $Path -TimeLimit 00:00:00 } catch { if ($_.FullyQualifiedErrorId -notlike 'TimeLimit,*') { throw } }
        $state = ((Get-Content $Path)[1] | ConvertFrom-Json).State
        $isMidway = $Arguments.Method -eq 'Mcmc' ? $state.Chains.Steps -gt 0 : $state.Simulations -ge 150 -and $state.Accepted.Count -ge 5
    } until ($isMidway)
}

$results['system'] ??= Get-SystemDigest
$models = & "$PSScriptRoot/Runs.ps1"
foreach ($name in $models.Keys) { $results["run $name"] ??= Get-RunDigest $models[$name] }

$sir = New-ContactGraph -ErdosRenyi -NodeCount 150 -EdgeCount 450 -Seed 1 | New-SirModel -TransmissionRate 0.3 -RecoveryRate 0.5 -InitialInfected 5
$training = @{ Prior = @{ TransmissionRate = 'Uniform(0, 1)'; RecoveryRate = 'LogUniform(0.1, 2)' }; MaxTime = 10; Step = 1; Runs = 60; Seed = 1 }
foreach ($kind in 'Ode', 'Volz', 'Arimax', 'Recurrent') {
    Save-Once "$kind.surrogate" { $sir | New-EpiSurrogate -Kind $kind @training | Export-EpiSurrogate $args[0] }
}
Save-Once 'traced.epigraph' { $models['Growth'] | Invoke-SirSimulation -MaxTime 5 -Seed 2 | Get-ObservedGraph | Export-ContactGraph $args[0] }

$fits = & "$PSScriptRoot/Fits.ps1"
foreach ($name in $fits.Keys) {
    $arguments = $fits[$name].Clone()
    $results["fit $name"] ??= Get-FitDigest (Invoke-AbcFit @arguments)
    if ($name -in 'Default counts', 'Default graph', 'Smc Adaptive counts', 'Rejection Summary counts', 'Model choice') {
        Save-Once "$name.checkpoint" { Save-Checkpoint $arguments $args[0] }
    }
    if ($name -in 'Default counts', 'Smc Both graph', 'Model choice', 'Counts and measures as priors', 'Volz Screen', 'Script distance') {
        Save-Once "$name.epifit" { Invoke-AbcFit @arguments | Export-AbcFit $args[0] }
    }
}
$arguments = $fits['Mcmc Summary counts']
Save-Once 'Mcmc Summary counts.checkpoint' { Save-Checkpoint $arguments $args[0] }

Save-Once 'dated.epifit' {
    $rows = 0..5 | ForEach-Object { @{ Time = $_; Count = 3 + $_; Date = ([datetime] '2025-03-01').AddDays($_) } }
    $own = $sir.Graph | New-CompartmentModel -Transition 'S -> I by I at beta', 'I -> Deaths after period' -Parameter @{ beta = 0.2; period = 'Gamma(mean=3, sd=1)' }
    $own | Invoke-AbcFit -Observed $rows -Prior @{ beta = 'Uniform(0, 1)'; 'period.mean' = 'Uniform(1, 5)' } -ParticleCount 10 -MaxSimulations 100 -Seed 1 |
        Export-AbcFit $args[0]
}
Save-Once 'weighted.epigraph' { $models['Weighted SIR'].Graph | Export-ContactGraph $args[0] }
Save-Once 'intervals.epigraph' { New-ContactGraph -Complete -NodeCount 6 -ContactsPerEdge 'Poisson(3)' -Span 8 -DurationDistribution 0.5 -Seed 1 | Export-ContactGraph $args[0] }
Save-Once 'observed.epigraph' { Import-ContactGraph "$PSScriptRoot/../../../examples/data/linelist.csv" -DetectionTimeColumn onset | Export-ContactGraph $args[0] }

foreach ($file in Get-ChildItem $fixtures -Filter *.epifit) {
    $fit = Import-AbcFit $file
    $results["file $($file.Name)"] ??= Get-FitDigest $fit
    $results["forecast $($file.Name)"] ??= Get-RunDigest $fit
}
foreach ($file in Get-ChildItem $fixtures -Filter *.epigraph) { $results["file $($file.Name)"] ??= Get-GraphDigest (Import-ContactGraph $file) }
$results | ConvertTo-Json | Set-Content "$fixtures/results.json"
Save-Once 'surface.txt' { Get-Surface | Set-Content $args[0] }
Remove-Item $Scratch -Recurse
