# The promises to users of commit f940542: its seeded results stay, and its files open. Release/Write-Record.ps1 made the record.
BeforeDiscovery {
    $checkpoints = (Get-ChildItem "$PSScriptRoot/Release/fixtures" -Filter *.checkpoint).BaseName
    $savedFits = (Get-ChildItem "$PSScriptRoot/Release/fixtures" -Filter *.epifit).Name
    $savedGraphs = (Get-ChildItem "$PSScriptRoot/Release/fixtures" -Filter *.epigraph).Name
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Release/Digest.ps1"
    $WarningPreference = 'SilentlyContinue'
    $Scratch = $TestDrive
    $fixtures = "$PSScriptRoot/Release/fixtures"
    $recorded = Get-Content -Raw "$fixtures/results.json" | ConvertFrom-Json -AsHashtable
    $models = & "$PSScriptRoot/Release/Runs.ps1"
    $fits = & "$PSScriptRoot/Release/Fits.ps1"
    $hasRecordedDigits = (Get-SystemDigest) -eq $recorded['system']

    function Test-Recorded($Name, $Digest) { (Test-Digest $Digest $recorded[$Name]) -or (-not $hasRecordedDigits -and (Test-TurnsOnLastDigit $Name)) }
}

Describe 'The record of the release' {
    It 'has a case for each result' {
        @($models.Keys -replace '^', 'run ') + @($fits.Keys -replace '^', 'fit ') | Sort-Object | Should -Be ($recorded.Keys -match '^(run|fit) ' | Sort-Object)
    }

    It 'tells apart runs that differ in one person or a millionth of a time, but not in the last digit' {
        $digest = { [ReleaseDigest]::Of([string[]] $args[0], [double[]] $args[1]) }
        $original = & $digest ('a', 'b') (1, 2)
        Test-Digest (& $digest ('a', 'b') (1, [Math]::BitIncrement(2.0))) $original | Should -BeTrue
        Test-Digest (& $digest ('a', 'b') (1, 2.000001)) $original | Should -BeFalse
        Test-Digest (& $digest ('a', 'b') (2, 1)) $original | Should -BeFalse
        Test-Digest (& $digest ('a', 'c') (1, 2)) $original | Should -BeFalse
    }
}

Describe 'Seeded results' {
    It 'are compared also where they turn on a last digit' {
        if (-not $hasRecordedDigits) { Set-ItResult -Skipped -Because 'exp and log have other last digits here than where the record was made' }
        Test-Recorded 'run Static SIS Ring' $recorded['run Static SIS Mass'] | Should -BeFalse
    }

    It 'are the same runs for every engine, route and intervention' {
        $models.Keys.Where({ -not (Test-Recorded "run $_" (Get-RunDigest $models[$_])) }) -join '; ' | Should -BeNullOrEmpty
    }

    It 'are the same fits for every method and distance' {
        $moved = foreach ($name in $fits.Keys) {
            $arguments = $fits[$name]

            # A command that named no setting of the sampler now learns its summaries.
            if ($name -like 'Default *' -and $name -notlike '* sizes') { $arguments = $arguments + @{ Distance = 'Summary' } }
            if (-not (Test-Recorded "fit $name" (Get-FitDigest (Invoke-AbcFit @arguments)))) { $name }
        }
        $moved -join '; ' | Should -BeNullOrEmpty
    }
}

Describe 'Files of the release' {
    It 'resume "<_>" from the middle of its work to the unbroken result' -ForEach $checkpoints {
        $path = Copy-Item "$fixtures/$_.checkpoint" $TestDrive -PassThru
        $state = ((Get-Content $path)[1] | ConvertFrom-Json).State
        $state.StopReason | Should -BeNullOrEmpty
        $state.Accepted.Count + $state.Chains.Count | Should -BeGreaterThan 0
        $arguments = $fits[$_]
        Test-Recorded "fit $_" (Get-FitDigest (Invoke-AbcFit @arguments -CheckpointPath $path)) | Should -BeTrue
    }

    It 'give the same posterior and forecast from <_>, and are written back unchanged' -ForEach $savedFits {
        $fit = Import-AbcFit "$fixtures/$_"
        Test-Recorded "file $_" (Get-FitDigest $fit) | Should -BeTrue
        Test-Recorded "forecast $_" (Get-RunDigest $fit) | Should -BeTrue
        $fit | Export-AbcFit "$TestDrive/$_"
        (Get-FileHash "$TestDrive/$_").Hash | Should -Be (Get-FileHash "$fixtures/$_").Hash
    }

    It 'give the same people and contacts from <_>' -ForEach $savedGraphs {
        Test-Recorded "file $_" (Get-GraphDigest (Import-ContactGraph "$fixtures/$_")) | Should -BeTrue
    }
}
