# Finds and runs the peers.

[string] $Python = $env:EPIPS_PYTHON ?? '/usr/bin/python3'
$env:OPENBLAS_NUM_THREADS = '1'

function Test-Program([string] $Program, [string[]] $Arguments) {
    if (-not (Get-Command $Program -ErrorAction Ignore)) { return $false }
    $null = & $Program @Arguments 2>&1
    $LASTEXITCODE -eq 0
}

function Test-Igraph { Test-Program Rscript '-e', 'library(igraph)' }

function Test-Scipy { Test-Program $Python '-c', 'import scipy' }

# Runs a program that prints, on one line for each job, its seconds, its count of events and its result.
function Invoke-Driver([string] $Program, [string[]] $Arguments, [int] $Jobs = 1) {
    [string[]] $lines = & $Program @Arguments | Select-Object -Last $Jobs
    if ($LASTEXITCODE -ne 0) { throw "$Program ended with exit code $LASTEXITCODE." }
    foreach ($line in $lines) {
        [double] $seconds, [double] $events, [double] $result = -split $line
        @{ Cost = $seconds / $events; Result = $result }
    }
}

# Writes a generated graph as lines of two node numbers, once, and gives the path.
function Export-PeerGraph([EpiPS.Graphs.ContactGraph] $Graph, [string] $Name) {
    [string] $path = Join-Path $Scratch "$Name.txt"
    if (-not (Test-Path -LiteralPath $path)) {
        [IO.File]::WriteAllLines($path, [string[]] $(foreach ($edge in $Graph.GetEdges()) { $edge.Source + ' ' + $edge.Target }))
    }
    $path
}

# pholme/sir starts from one case and has its number of runs compiled in. A rate of nearly 0 gives the time that loading takes.
function Measure-HolmeSir([string] $EdgeFile, [int] $NodeCount) {
    [int] $runs = $env:EPIPS_PEER_SIR_RUNS ?? 100000
    [double] $loading = (Measure-Seconds { & $env:EPIPS_PEER_SIR $EdgeFile 1e-9 1 }).Seconds
    [hashtable] $timed = Measure-Seconds { & $env:EPIPS_PEER_SIR $EdgeFile 0.3 1 }
    [double] $mean, [double] $standardError = [regex]::Matches($timed.Output[0], '\d[\d.e+]*').Value

    # Outbreaks are tiny or of one major size, which is then the mean square over the mean.
    @{ Cost = ($timed.Seconds - $loading) / ($mean * $runs); Result = ($mean + $standardError * $standardError * ($runs - 1) / $mean) / $NodeCount }
}
