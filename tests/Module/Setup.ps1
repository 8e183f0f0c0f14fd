# Dot-sourced by every test file: in BeforeAll, and in BeforeDiscovery where -Skip or -ForEach needs it.
$ErrorActionPreference = 'Stop'
$ProjectRoot = Split-Path (Split-Path $PSScriptRoot)
$Manifest = "$ProjectRoot/module/EpiPS.psd1"
Import-Module $Manifest

# The public data sets keep their own licences, and so live outside the project.
$DataFolder = $env:EPIPS_DATA ?? "$(Split-Path $ProjectRoot)/shared/data"

# CI sets EPIPS_REQUIRE_DATA, so that nothing is skipped there.
function Skip-Test($Because) {
    if ($env:EPIPS_REQUIRE_DATA -eq '1') { throw "EPIPS_REQUIRE_DATA=1 forbids skipping, but $Because." }
    Set-ItResult -Skipped -Because $Because
}

function Get-TestTool([string[]] $Name) {
    $tool = Get-Command $Name -CommandType Application -ErrorAction Ignore | Select-Object -First 1
    $tool ? $tool.Source : (Skip-Test "$($Name[0]) is not on PATH")
}

function Get-RealData($Name) {
    if (-not (Test-Path -LiteralPath $DataFolder)) { Skip-Test "the public data sets are not in $DataFolder. Set EPIPS_DATA to their folder" }
    Join-Path $DataFolder $Name
}

function Use-Culture($Name, $Script) {
    $before = [cultureinfo]::CurrentCulture
    [cultureinfo]::CurrentCulture = $Name
    try { & $Script } finally { [cultureinfo]::CurrentCulture = $before }
}
