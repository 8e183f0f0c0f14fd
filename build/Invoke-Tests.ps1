# Runs a folder of Pester tests, with xunit on Core beside the module's, and ends with one line of totals.
param([string] $Suite, [string] $Filter = '*')

$ErrorActionPreference = 'Stop'
[string] $root = Split-Path $PSScriptRoot
[string] $project = "$root/tests/EpiPS.Core.Tests"
[int] $passed, [int] $failed, [int] $skipped = 0, 0, 0

dotnet restore $project --verbosity quiet
if ($Suite -eq 'Module') {
    [string] $report = "$root/artifacts/test-results/core.trx"
    if (Test-Path -LiteralPath $report) { Remove-Item -LiteralPath $report }
    [string[]] $selection = $Filter.Trim('*') ? @('--filter', "FullyQualifiedName~$($Filter.Trim('*'))") : @()
    dotnet build $project --configuration Release --no-restore --verbosity quiet --nologo
    if ($LASTEXITCODE -ne 0) { throw 'The xunit tests did not build.' }

    # Pester mostly uses one core, so xunit runs beside it.
    $core = Start-ThreadJob {
        dotnet test $using:project --configuration Release --no-build --nologo --logger "trx;LogFileName=$using:report" @using:selection 2>&1 |
            ForEach-Object { "$_" }
        $LASTEXITCODE
    }
}

[string[]] $files = (Get-ChildItem -LiteralPath "$root/tests/$Suite" -Filter *.Tests.ps1 | Where-Object Name -Like $Filter).FullName
if ($files) {
    $properties = (dotnet msbuild $project -getProperty:NuGetPackageRoot -getProperty:PesterVersion | ConvertFrom-Json).Properties
    Import-Module (Join-Path $properties.NuGetPackageRoot pester $properties.PesterVersion tools Pester.psd1)
    $ProgressPreference = 'SilentlyContinue'
    $result = Invoke-Pester -Path $files -PassThru
    $passed += $result.PassedCount
    $failed += $result.FailedCount + $result.FailedContainersCount + $result.FailedBlocksCount
    $skipped += $result.SkippedCount
    $result.Skipped.ErrorRecord.Exception.Message | Sort-Object -Unique | ForEach-Object { "Some tests were $_" }
}

if ($Suite -eq 'Module') {
    [object[]] $lines = $core | Receive-Job -Wait -AutoRemoveJob
    $lines | Select-Object -SkipLast 1
    if (-not (Test-Path -LiteralPath $report)) { throw 'The xunit tests did not run.' }
    $counters = ([xml](Get-Content -LiteralPath $report -Raw)).TestRun.ResultSummary.Counters
    $passed += $counters.passed
    $failed += [Math]::Max([int] $counters.failed, [int] ($lines[-1] -ne 0))
    $skipped += [int] $counters.total - [int] $counters.executed
}

"$passed passed, $failed failed" + ($skipped ? ", $skipped skipped" : '')
exit [int]($failed -gt 0 -or $passed -eq 0)
