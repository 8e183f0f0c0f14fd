#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and measures EpiPS.

.PARAMETER Task
Build puts the module in ./module. Demo runs the main job. Test runs xunit and Pester. Lint checks format and analyzers.
Benchmark measures the speed targets. Study runs the slow validation studies. Docs writes the cmdlet reference.
Package makes the module's and Core's packages, and Install installs the module for the current user. TestPackage tries both.
TestStudies runs the short form of each study.

.PARAMETER Filter
For Test, only the xunit tests and Pester files whose names contain this text. For Benchmark and Study, only
such rows and studies.
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Benchmark', 'Study', 'Docs', 'Package', 'Install', 'TestPackage', 'TestStudies')]
    [string] $Task = 'Build',
    [string] $Filter = ''
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Process.ps1"
. "$PSScriptRoot/build/Package.ps1"
[string] $packages = "$PSScriptRoot/artifacts/packages"

function Build-Module {
    Invoke-Native dotnet build "$PSScriptRoot/src/EpiPS.Cmdlets" --configuration Release --verbosity quiet --nologo
    [string] $built = "$PSScriptRoot/artifacts/bin/EpiPS.Cmdlets/release"
    [string] $bin = "$PSScriptRoot/module/bin"
    if (Test-Path -LiteralPath $bin) { Remove-Item -LiteralPath $bin -Recurse }
    $null = New-Item -ItemType Directory "$bin/Dependencies"
    foreach ($file in Get-ChildItem -LiteralPath $built -Filter *.dll) {
        Copy-Item -LiteralPath $file.FullName ($file.Name -like 'EpiPS.*' ? $bin : "$bin/Dependencies")
    }
    & "$PSScriptRoot/build/Write-FormatFile.ps1" -ViewFolder "$PSScriptRoot/module/views" -Path "$bin/EpiPS.Format.ps1xml"
    Invoke-Script "$PSScriptRoot/build/Write-HelpFile.ps1" -Manifest "$PSScriptRoot/module/EpiPS.psd1" `
        -Comments "$built/EpiPS.Cmdlets.xml" -Path "$PSScriptRoot/module/en-US/EpiPS.Cmdlets.dll-Help.xml"
}

function Build-Package {
    Build-Module
    New-ModulePackage $PSScriptRoot "$packages/module"
    Invoke-Native dotnet pack "$PSScriptRoot/src/EpiPS.Core" --configuration Release --output "$packages/core" --verbosity quiet --nologo
}

# The totals must be the last line, so a failure is passed on as the exit code alone.
function Invoke-Suite([string] $Suite) {
    [string] $program, [string[]] $options = Get-PwshCommand
    & $program @options "$PSScriptRoot/build/Invoke-Tests.ps1" -Suite $Suite -Filter "*$Filter*"
    exit $LASTEXITCODE
}

switch ($Task) {
    'Build' { Build-Module }
    'Demo' { Build-Module; Invoke-Script "$PSScriptRoot/examples/Demo.ps1" }
    'Lint' { Invoke-Native dotnet format "$PSScriptRoot/EpiPS.sln" --verify-no-changes --severity warn }
    'Benchmark' { Build-Module; Invoke-Script "$PSScriptRoot/benchmarks/Invoke-Benchmark.ps1" -Row $Filter }
    'Study' {
        Build-Module
        foreach ($study in Find-Script "$PSScriptRoot/examples/studies" *-*.ps1 $Filter) {
            "== $($study.BaseName)"
            Invoke-Script $study.FullName
        }
    }
    'Docs' {
        Build-Module
        Invoke-Script "$PSScriptRoot/build/Write-CmdletReference.ps1" -Manifest "$PSScriptRoot/module/EpiPS.psd1" -Path "$PSScriptRoot/docs/cmdlets.md"
    }
    'Package' { Build-Package; (Get-ChildItem -LiteralPath $packages -Recurse -File).FullName }
    'Install' { Build-Package; Install-ModulePackage "$packages/module"; 'EpiPS is installed for the current user.' }
    'Test' { Build-Module; Invoke-Suite Module }
    'TestStudies' { Build-Module; Invoke-Suite Studies }
    'TestPackage' { Build-Package; Invoke-Suite Package }
}
