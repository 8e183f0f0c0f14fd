BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    Set-Content "$TestDrive/people.csv" 'id,home,age', 'a,1,child', 'b,1,adult', 'c,1,adult', 'd,2,child', 'e,2,adult', 'f,,adult'
    Set-Content "$TestDrive/friends.csv" 'source,target,weight', 'a,d,2', 'e,f,1'
    Set-Content "$TestDrive/visits.csv" 'source,target,time,duration', 'f,b,2025-03-02,1', 'b,f,2025-03-05,0.5'
    $friends = Import-ContactGraph "$TestDrive/friends.csv" -NodePath "$TestDrive/people.csv"
    $town = $friends | Add-ContactLayer Household -GroupBy home | Add-ContactLayer Community -WellMixed -PerCapita |
        Add-ContactLayer Visit -LayerGraph (Import-ContactGraph "$TestDrive/visits.csv" -TimeOrigin 2025-03-01)
    $rates = @{ Contact = 0.3; Household = 0.9; Community = 0.2; Visit = 2 }
    $model = $town | New-SirModel -LayerRate $rates -RecoveryRate 0.3
    function Get-Pairs { $input | ForEach-Object { ($_.Source, $_.Target | Sort-Object) -join '' } | Sort-Object }
    function Get-Story($Graph) {
        $Graph | Invoke-SirSimulation -LayerRate $rates -RecoveryRate 0.3 -Runs 20 -Seed 1 | Get-EpiEvent | ForEach-Object { "$($_.Date.Ticks) $($_.Node) $($_.Layer)" }
    }
}

Describe 'Layers' {
    It 'are the own edges and those added, and take the clock of a timed one' {
        $town.Layers.Name | Should -Be 'Contact', 'Household', 'Community', 'Visit'
        $town.Layers.PairCount | Should -Be 2, 4, 15, 1
        $town.StartDate | Should -Be ([datetime] '2025-03-01')
    }

    It 'do not include a line list''s links of infection' {
        $cases = Import-ContactGraph "$ProjectRoot/examples/data/linelist.csv" -DetectionTimeColumn onset | Add-ContactLayer Ward -GroupBy hospitalised
        $cases.EdgeCount | Should -BeGreaterThan 0
        $cases.Layers.Name | Should -Be 'Ward'
    }

    It 'give the same runs after a trip through <_>' -ForEach 'epigraph', 'graphml', 'gexf', 'gml' {
        $town | Export-ContactGraph "$TestDrive/town.$_"
        Get-Story (Import-ContactGraph "$TestDrive/town.$_") | Should -Be (Get-Story $town)
    }

    It 'open from the files of format version 2' {
        $saved = Import-ContactGraph "$PSScriptRoot/fixtures/version2.epigraph"
        Get-Content "$PSScriptRoot/fixtures/version2.epigraph" -TotalCount 1 | Should -BeLike 'EpiPS graph 2 *'
        Get-Story $saved | Should -Be (Get-Story $town)
        Import-AbcFit "$PSScriptRoot/fixtures/version2.epifit" | Export-AbcFit "$TestDrive/again.epifit"
        Get-Content "$TestDrive/again.epifit" | Should -Be (Get-Content "$PSScriptRoot/fixtures/version2.epifit")
        (Get-Content "$TestDrive/again.epifit") -join ' ' | Should -Match '^EpiPS fit 2 .*"LayerSchedule"'
    }

    It 'are named in a warning by a format that cannot hold them' {
        'csv', 'net', 'dot' | ForEach-Object {
            $town | Export-ContactGraph "$TestDrive/town.$_" -WarningVariable warnings
            "$warnings" | Should -Match 'layers left out: Contact, Household, Community, Visit'
        }
    }

    It 'come from a column of <Kind> rows, and go back to one' -ForEach @(
        @{ Kind = 'static'; Rows = 'source,target,setting', 'a,b,home', 'b,a,Work', 'b,c,work' }
        @{ Kind = 'timed'; Rows = 'source,target,time,setting', 'a,b,1,home', 'b,a,2,Work', 'b,c,9,work' }
    ) {
        Set-Content "$TestDrive/settings.csv" $Rows
        $graph = Import-ContactGraph "$TestDrive/settings.csv" -LayerColumn setting
        $graph | Export-ContactGraph "$TestDrive/back.csv"
        foreach ($one in $graph, (Import-ContactGraph "$TestDrive/back.csv")) {
            $one.Layers.Name | Should -Be 'home', 'Work'
            $one | Get-ContactEdge -Layer work | Get-Pairs | Should -Be 'ab', 'bc'
            ($one | Measure-ContactGraph -WarningVariable warnings).EdgeCount | Should -Be 2
            $warnings | Should -BeNullOrEmpty
        }
        if ($Kind -eq 'timed') { ($graph | Select-ContactGraph -From 1 -To 3 | Select-ContactGraph -Aggregate).Layers.PairCount | Should -Be 0, 1 }
    }

    It 'are taken by every cmdlet that analyses a graph, which otherwise warns that it leaves them out' {
        $town | Get-ContactEdge -Layer Household, Contact | Get-Pairs | Should -Be 'ab', 'ac', 'ad', 'bc', 'de', 'ef'
        ($town | Get-ContactNode -Layer Household).Degree | Should -Be 2, 2, 2, 1, 1, 0
        ($town | Measure-ContactGraph -Layer Household).ComponentCount | Should -Be 3
        ($town | Find-ContactPath -Source b -Target f -Layer Household, Contact).Id | Should -Be 'b', 'a', 'd', 'e', 'f'
        ($town | Find-ContactCut -Source a -Target b -Layer Community) | Should -HaveCount 5
        ($town | Find-ContactCommunity -Layer Household -Seed 1).CommunityCount | Should -Be 3
        ($town | Measure-ContactMixing -Attribute age -Layer Household).Where({ $_.From -eq 'child' -and $_.To -eq 'adult' }).Contacts | Should -Be 3
        ($town | Measure-DegreeTail -Layer Community).MeanDegree | Should -Be 5
        ($town | Select-ContactGraph -Layer Visit).Kind | Should -Be Intervals
        $null = $town | Measure-ContactGraph -WarningVariable warnings
        "$warnings" | Should -Match 'not the layers Household, Community, Visit'
    }

    It 'stay with the people who are selected' {
        ($town | Select-ContactGraph -Node f, b, a).Layers.PairCount | Should -Be 0, 1, 3, 1
    }

    It 'refuse <Why>' -ForEach @(
        @{ Why = 'an unknown layer in the rates'; Id = 'UnknownLayer'; Command = { $model | New-SirModel -LayerRate @{ Work = 1 } } }
        @{ Why = 'an unknown layer in the schedules'; Id = 'UnknownLayer'; Command = { $model | New-SirModel -TransmissionSchedule @{ Work = New-EpiSchedule 1 1 } } }
        @{ Why = 'an unknown layer in a transition'; Id = 'UnknownLayer'; Command = { $town | New-CompartmentModel -Transition 'S -> I by I at 1 in Work' } }
        @{ Why = 'an unknown layer in an analysis'; Id = 'UnknownLayer'; Command = { $town | Measure-ContactGraph -Layer Work } }
        @{ Why = 'a layer without a rate'; Id = 'MissingLayerRate'; Command = { $town | New-SirModel -TransmissionRate 1 -RecoveryRate 1 } }
        @{ Why = 'a layer without a transition'; Id = 'MissingLayerRate'; Command = { $town | New-CompartmentModel -Transition 'S -> I by I at 1 in Household' } }
        @{ Why = 'two rates for one layer'; Id = 'ConflictingParameters'; Command = { $model | New-SirModel -TransmissionRate 1 } }
        @{ Why = 'a negative rate'; Id = 'ValueOutOfRange'; Command = { $model | New-SirModel -LayerRate @{ Visit = -1 } } }
        @{ Why = 'a name that is taken'; Id = 'InvalidLayer'; Command = { $town | Add-ContactLayer household -WellMixed } }
        @{ Why = 'people whom the graph lacks'; Id = 'UnknownNode'; Command = { $town | Add-ContactLayer More -LayerGraph (New-ContactGraph -Complete -NodeCount 3) } }
        @{ Why = 'another clock'; Id = 'InvalidLayer'; Command = { $town | Add-ContactLayer More -LayerGraph (@{ Source = 'a'; Target = 'b'; Time = 5 } | New-ContactGraph) } }
        @{ Why = 'a shuffle'; Id = 'InvalidLayer'; Command = { $town | New-ShuffledGraph -Shuffle Edges } }
        @{ Why = 'a reproduction number with contact times'; Id = 'NotCoveredByTheory'; Command = { $model | New-SirModel -ReproductionNumber 2 } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Results by group' {
    BeforeAll { $runs = $model | Invoke-SirSimulation -Runs 20 -Seed 1 }

    It 'count in a curve what the events show, by <By>' -ForEach @{ By = 'Layer'; Value = 'Household' }, @{ By = 'age'; Value = 'child' } {
        $infections = ($runs | Get-EpiEvent -Attribute age).Where({ $_.Event -eq 'Infection' -and $_.$By -eq $Value })
        $infections.Count | Should -BeGreaterThan 10
        foreach ($rows in ($runs | Get-EpiCurve -GroupBy $By -Step 2), ($model | Get-EpiCurve -GroupBy $By -Step 2 -Runs 20 -Seed 1)) {
            [Math]::Round(20 * ($rows.Where({ $_.$By -eq $Value }).Incidence | Measure-Object -Sum).Sum) | Should -Be $infections.Count
        }
    }

    It 'name each group in a chart, from runs or from rows' {
        $runs | Export-EpiPlot "$TestDrive/layers.svg" -GroupBy Layer | Get-Content -Raw | Should -Match 'Layer = Household'
        $runs | Get-EpiCurve -GroupBy age | Export-EpiPlot "$TestDrive/ages.svg" | Get-Content -Raw | Should -Match '(?s)age = adult.*age = child'
    }
}

Describe 'A schedule' {
    It 'takes dates and time spans on the clock of the graph' {
        $dated = $model | New-SirModel -TransmissionSchedule @{ Household = New-EpiSchedule 2025-03-03, 2025-03-06 1, 0 -Period 7.00:00:00 }
        $dated.Parameters['Time1', 'Time2', 'Period' -replace '^', 'TransmissionSchedule.Household.'] | Should -Be 2, 5, 7
    }

    It 'is swept by a grid, and fitted' {
        $mixed = New-SirModel -NodeCount 5000 -WellMixed -ReproductionNumber 2.5 -RecoveryRate 0.25 -InitialInfected 30 -MaxTime 20 `
            -TransmissionSchedule (New-EpiSchedule 8 0.3)
        $sizes = (0, 0.3, 2 | ForEach-Object { @{ 'TransmissionSchedule.Value1' = $_ } } | Invoke-SirSimulation -Model $mixed -Runs 20 -Summary -Seed 1).MeanFinalSize
        $sizes | Should -Be ($sizes | Sort-Object -Unique)
        $prior = @{ 'TransmissionSchedule.Value1' = 'Uniform(0, 2)'; 'TransmissionSchedule.Time1' = 'Uniform(2, 15)' }
        $fit = Invoke-AbcFit $mixed ($mixed | Get-EpiCurve -Runs 1 -Step 1 -Seed 2) -Prior $prior -ParticleCount 100 -MaxSimulations 3000 -Seed 1
        0, 1 | ForEach-Object { (8, 0.3)[$_] | Should -BeGreaterThan $fit.Estimates[$_].Lower; (8, 0.3)[$_] | Should -BeLessThan $fit.Estimates[$_].Upper }
        $fit.Estimates[1].Upper | Should -BeLessThan 0.6
    }

    It 'is refused if it is <Why>' -ForEach @(
        @{ Why = 'negative'; Given = @{ Time = 1; Value = -1 }; Words = '0 or more' }
        @{ Why = 'unsorted'; Given = @{ Time = 5, 3; Value = 1, 1 }; Words = 'rising order' }
        @{ Why = 'short of values'; Given = @{ Time = 1, 2; Value = 1 }; Words = 'one value for each time' }
        @{ Why = 'longer than its period'; Given = @{ Time = 0, 7; Value = 1, 0; Period = 7 }; Words = 'one period only' }
        @{ Why = 'negative in summer'; Given = @{ Seasonal = $true; Amplitude = 1.5 }; Words = 'from 0 to 1' }
    ) {
        { New-EpiSchedule @Given } | Should -Throw "*$Words*"
    }
}
