BeforeDiscovery { $studies = (Get-ChildItem "$PSScriptRoot/../../examples/studies" -Filter *-*.ps1).Name }

BeforeAll {
    . "$PSScriptRoot/../Module/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe 'The examples' {
    It 'include the study <_>, whose short form gives a table' -ForEach $studies {
        if ($_ -in 'Compare-Snapshots.ps1', 'Test-Forecasts.ps1', 'Test-Hagelloch.ps1', 'Test-RealOutbreaks.ps1') { $null = Get-RealData '' }
        & "$ProjectRoot/examples/studies/$_" -Quick | Out-String | Should -Match '\|---\|.*\r?\n\| \w.*\d'
    }
}
