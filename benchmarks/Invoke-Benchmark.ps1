<#
.SYNOPSIS
Measures EpiPS through its cmdlets, beside each peer that is present, and prints ratios against the targets.

.DESCRIPTION
docs/benchmarks.md has the method, the current figures, and the environment variables that name the peers' programs.

.PARAMETER Row
Only the files in ./rows whose names contain this text.
#>
[CmdletBinding()]
param([string] $Row = '')

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../module/EpiPS.psd1"
. "$PSScriptRoot/../build/Process.ps1"
. "$PSScriptRoot/Measurement.ps1"
. "$PSScriptRoot/Peers.ps1"
. "$PSScriptRoot/Workloads.ps1"

[string] $Scratch = [IO.Directory]::CreateTempSubdirectory('epips-benchmark').FullName
try {
    foreach ($file in Find-Script "$PSScriptRoot/rows" *.ps1 $Row) {
        Write-Host "== $($file.BaseName)"
        & $file.FullName
    }
}
finally {
    Remove-Item -LiteralPath $Scratch -Recurse -Force
}
