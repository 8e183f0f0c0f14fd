# Timing and reporting. A side of a comparison is a script block that returns @{ Cost; Result }: seconds for each unit of work,
# and a figure that shows what was computed.

function Measure-Seconds([scriptblock] $Work) {
    [Diagnostics.Stopwatch] $watch = [Diagnostics.Stopwatch]::StartNew()
    $output = & $Work
    @{ Seconds = $watch.Elapsed.TotalSeconds; Output = $output }
}

# Runs the sides in turn, several times over, so that a slow spell of the machine hits them alike. Gives each side's median round.
function Measure-Sides([Collections.IDictionary] $Sides, [int] $Rounds = 3) {
    [hashtable] $samples = @{}
    foreach ($round in 1..$Rounds) {
        foreach ($name in $Sides.Keys) { $samples[$name] += @(& $Sides[$name]) }
    }
    [hashtable] $medians = @{}
    foreach ($name in $Sides.Keys) { $medians[$name] = @($samples[$name] | Sort-Object { $_.Cost })[[int][Math]::Floor($Rounds / 2)] }
    $medians
}

function Measure-Median([scriptblock] $Work, [int] $Count = 1, [int] $Rounds = 3) {
    (Measure-Sides @{ Only = { @{ Cost = (Measure-Seconds $Work).Seconds / $Count } } } $Rounds).Only.Cost
}

function Invoke-Fresh([scriptblock] $Work, [string] $Manifest = "$PSScriptRoot/../module/EpiPS.psd1") {
    [string] $script = Join-Path $Scratch fresh.ps1
    Set-Content -LiteralPath $script "param(`$Manifest, `$Folder); `$ProgressPreference = 'Ignore'; $Work"
    Invoke-Script $script $Manifest $Scratch
}

# The most memory that a fresh process needs for a command of the module, or with no command for itself.
function Measure-Megabytes([string] $Command) {
    [string] $work = $Command ? "Import-Module `$Manifest; `$null = $Command;" : ''
    [double] (Invoke-Fresh ([scriptblock]::Create($work + '[Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1MB')))
}

function Format-Seconds([double] $Seconds) {
    [int] $step = [Math]::Clamp([int][Math]::Ceiling(-[Math]::Log10($Seconds) / 3), 0, 3)
    '{0:G3} {1}' -f ($Seconds * [Math]::Pow(1000, $step)), ('s', 'ms', 'µs', 'ns')[$step]
}

# Prints one line. A must that is missed says so; nothing fails, since machines differ.
function Write-Figure([string] $Case, [string] $Text, [Nullable[bool]] $MeetsMust, [Nullable[bool]] $MeetsGoal) {
    [string] $verdict = $null -eq $MeetsMust ? '' : $MeetsGoal ? 'goal' : $MeetsMust ? 'must' : 'MISSED'
    Write-Host ('{0,-44} {1,-62} {2}' -f $Case, $Text, $verdict)
}

function Write-Time([string] $Case, [double] $Seconds, [double] $Must, [double] $Goal) {
    Write-Figure $Case (Format-Seconds $Seconds) ($Seconds -le $Must) ($Seconds -le $Goal)
}

# Stops if the two sides' results differ by more than the tolerance, since their times could then not be compared.
function Write-Ratio([string] $Case, [hashtable] $Ours, [string] $PeerName, [hashtable] $Peer, [double] $Tolerance, [double] $Must, [double] $Goal) {
    if (-not $Peer) { return Write-Figure $Case "$(Format-Seconds $Ours.Cost); $PeerName is not present" }
    if ([Math]::Abs($Ours.Result - $Peer.Result) -gt $Tolerance) {
        throw "${Case}: EpiPS computed $($Ours.Result), but $PeerName computed $($Peer.Result)."
    }
    [double] $ratio = $Peer.Cost / $Ours.Cost
    [string] $text = '{0} against {1} for {2}: {3:0.0}x' -f (Format-Seconds $Ours.Cost), (Format-Seconds $Peer.Cost), $PeerName, $ratio
    Write-Figure $Case $text ($Must ? $ratio -ge $Must : $null) ($ratio -ge $Goal)
}

# Prints how many times the cost of a plainer workload a workload has.
function Write-Overhead([string] $Case, [hashtable] $Ours, [hashtable] $Plain, [double] $Must, [double] $Goal) {
    [double] $ratio = $Ours.Cost / $Plain.Cost
    [string] $text = '{0} against {1}: {2:0.00} times the cost' -f (Format-Seconds $Ours.Cost), (Format-Seconds $Plain.Cost), $ratio
    Write-Figure $Case $text ($ratio -le $Must) ($ratio -le $Goal)
}
