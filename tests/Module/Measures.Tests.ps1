BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $people = 0..199 | ForEach-Object { [pscustomobject] @{ id = "P$_"; home = [Math]::Floor($_ / 4); class = $_ % 10; age = $_ % 80 } } |
        Import-ContactGraph -Format LineList | Add-ContactLayer Home -GroupBy home | Add-ContactLayer School -GroupBy class
    $town = $people | New-SirModel -LayerRate @{ Home = 0.2; School = 0.02 } -LatentPeriod 'Gamma(mean=3, sd=1)' -RecoveryRate 0.2 -InitialInfected 3

    # Nobody else is infected. The cases P0, P10, P20 of class 0 and P1 of class 1 are found at 1, 2, 10 and 3.
    $found = @{ 0 = 1; 10 = 2; 20 = 10; 1 = 3 }.GetEnumerator() |
        ForEach-Object { New-EpiIntervention -Isolation -Delay $_.Value -Group @{ age = $_.Key } }
    $still = $people | New-SirModel -LayerRate @{ Home = 0; School = 0 } -InfectiousPeriod 50 -InitialNode P0, P10, P20, P1 -MaxTime 30 -Intervention $found

    function Get-Event($Model, $Name) { $Model | Invoke-SirSimulation -Seed 1 | Get-EpiEvent | Where-Object Event -EQ $Name }
}

Describe 'A trigger' {
    It 'closes for <Days> days with <Name>' -ForEach @(
        @{ Name = 'no end'; With = @{ TriggerCount = 2 }; Days = 28 }
        @{ Name = 'a duration, after which it counts anew'; With = @{ TriggerCount = 2; TriggerDuration = 4 }; Days = 4 }
        @{ Name = 'two spells'; With = @{ TriggerCount = 1; TriggerDuration = 4 }; Days = 8 }
        @{ Name = 'a window'; With = @{ TriggerCount = 2; TriggerWindow = 5 }; Days = 7 - 2 }
        @{ Name = 'a window and a release'; With = @{ TriggerCount = 3; TriggerWindow = 5; ReleaseCount = 0 }; Days = 8 - 3 }
        @{ Name = 'too short a window'; With = @{ TriggerCount = 2; TriggerWindow = 1 }; Days = 0 }
        @{ Name = 'each class apart'; With = @{ TriggerCount = 1; TriggerDuration = 4; TriggerBy = 'class' }; Days = 12 }
        @{ Name = 'two in one class'; With = @{ TriggerCount = 2; TriggerBy = 'class'; To = 20 }; Days = 18 }
        @{ Name = 'a group'; With = @{ TriggerCount = 1; Group = @{ class = 1 } }; Days = 27 }
        @{ Name = 'dates alone'; With = @{ From = 12; To = 40 }; Days = 18 }
    ) {
        $closure = New-EpiIntervention -ContactReduction -Reduction 1 -Layer School @With
        ($still | Compare-EpiScenario -Intervention $closure -Runs 2).ClosureTime | Should -Be $Days
    }

    It 'vaccinates only the class that has the cases' {
        $doses = New-EpiIntervention -MassVaccination -Coverage 1 -TriggerCount 2 -TriggerBy class
        $events = Get-Event ($still | New-SirModel -Intervention ($found + $doses)) Vaccination
        $events | Should -HaveCount 17
        $events | ForEach-Object { "$($_.Time) $($_.Node[-1])" } | Select-Object -Unique | Should -Be '2 0'
    }

    It 'counts the growth model''s own detections' {
        $model = New-ContactGraph -Population -NodeCount 500 -Seed 1 |
            New-GrowthModel -InitialInfected 20 -PartnerRetention 0.5 -ContactRate 0.5 -InfectionProbability 0.3 -DetectionRate 0.05 -MaxTime 60 `
                -Intervention (New-EpiIntervention -ContactReduction -Reduction 1 -TriggerCount 5)
        (Get-Event $model Infection)[-1].Time | Should -BeLessThan (Get-Event $model Detection)[4].Time
    }
}

Describe 'A campaign' {
    It 'gives its doses evenly, by priority' {
        $campaign = New-EpiIntervention -VaccinationCampaign -DosesPerDay 2 -From 5 -Priority @{ age = '70+' }, @{ age = '60-69' }
        $events = Get-Event ($still | New-SirModel -Intervention $campaign) Vaccination
        $events.Time | Should -Be (1..50).ForEach({ 5 + $_ / 2 })
        $decades = $events.ForEach({ [Math]::Max(5, [Math]::Floor([int] $_.Node.Substring(1) % 80 / 10)) })
        $decades | Should -Be (@(7) * 20 + @(6) * 20 + @(5) * 10)
    }

    It 'takes an attribute for its order, and a day on a clock in seconds' {
        $ward = 'from,to,time', 'a,b,0', 'b,c,9000' | ConvertFrom-Csv | Import-ContactGraph | New-SirModel -TransmissionProbability 0 -InfectiousPeriod 1e6
        (Get-Event ($ward | New-SirModel -Intervention (New-EpiIntervention -VaccinationCampaign -DosesPerDay 24 -Priority Degree)) Vaccination)[0..1].Time |
            Should -Be 3600, 7200
    }
}

Describe 'Screening' {
    It 'tests its group each round, apart from known cases, and starts a trace' {
        $screening = New-EpiIntervention -Screening -Interval 7 -Group @{ class = 0 }
        $plain = $still | New-SirModel -Intervention @()
        ($plain | Compare-EpiScenario -Intervention $screening -Runs 2).Tests | Should -Be (20 + 4 * 17)
        $tracing = New-EpiIntervention -ContactTracing -Coverage 1 -QuarantinePeriod 5 -Delay 20 -Layer Home
        (Get-Event ($plain | New-SirModel -Intervention $screening, $tracing) Quarantine | Where-Object Time -EQ 0) | Should -HaveCount 9
    }
}

Describe 'Any measure' {
    It 'isolates only in its layer' {
        $model = $town | New-SirModel -InitialInfected 20 -Intervention (New-EpiIntervention -Isolation -Layer School)
        (Get-Event $model Infection | Where-Object Layer).Layer | Select-Object -Unique | Should -Be Home
    }

    It 'of no strength leaves each seeded run as it was: <_>' -ForEach @(
        '-Screening -Interval 2 -TestSensitivity 0'
        '-VaccinationCampaign -DosesPerDay 5 -Efficacy 0 -Leaky'
        '-VaccinationCampaign -DosesPerDay 0'
        '-Isolation -RemainingTransmission 1 -Delay "Gamma(mean=2, sd=1)"'
        '-Isolation -TriggerCount 1000'
    ) {
        function Get-Outcome($Measure) { ($town | Invoke-SirSimulation -Intervention $Measure -Runs 20 -Seed 1).ForEach({ "$($_.FinalSize) $($_.PeakTime)" }) }
        Get-Outcome (& ([scriptblock]::Create("New-EpiIntervention $_"))) | Should -Be (Get-Outcome @())
    }

    It 'has numbers that can be swept, and is saved with a fit' {
        $measures = (New-EpiIntervention -Isolation -Delay 'Gamma(mean=2, sd=1)' -Layer School),
        (New-EpiIntervention -VaccinationCampaign -DosesPerDay 3 -Priority @{ age = '60+' } -Leaky -ProtectionPeriod 30 -TriggerCount 2),
        (New-EpiIntervention -Screening -Interval 7 -Coverage 0.2)
        $model = $town | New-SirModel -Intervention $measures -ByGroup @{ age = '0-9'; Susceptibility = 0.5 } -MaxTime 40
        foreach ($name in 'Isolation.Delay.mean', 'Screening.Interval', 'VaccinationCampaign.TriggerCount', 'ByGroup1.Susceptibility') {
            $low, $high = $name, 1, 30 | ConvertFrom-Csv | Invoke-SirSimulation -Model $model -Runs 300 -Summary -Seed 1
            $low.MeanFinalSize | Should -BeLessThan $high.MeanFinalSize -Because $name
        }
        $fit = Invoke-AbcFit $model 20, 30 -Prior @{ 'Screening.Coverage' = 'Uniform(0, 1)' } -MaxSimulations 400 -Seed 1
        $fit | Export-AbcFit "$TestDrive/measures.epifit"
        (Import-AbcFit "$TestDrive/measures.epifit" | Invoke-SirSimulation -Runs 20 -Seed 1).PeakTime | Should -Be ($fit | Invoke-SirSimulation -Runs 20 -Seed 1).PeakTime
    }

    It 'is refused where it cannot hold: <Message>' -ForEach @(
        @{ Message = 'no measure detects'; Given = @{ ContactReduction = $true; Reduction = 1; TriggerCount = 2 } }
        @{ Message = 'without -TriggerCount'; Given = @{ Isolation = $true; TriggerWindow = 2 } }
        @{ Message = 'below -TriggerCount'; Given = @{ Isolation = $true; TriggerCount = 2; TriggerWindow = 2; ReleaseCount = 2 } }
        @{ Message = 'at one time'; Given = @{ MassVaccination = $true; Coverage = 1; To = 2 } }
        @{ Message = 'one queue'; Given = @{ VaccinationCampaign = $true; DosesPerDay = 1; TriggerCount = 2; TriggerBy = 'class' } }
        @{ Message = 'Work*Home'; Given = @{ Screening = $true; Interval = 1; Layer = 'Work' } }
        @{ Message = 'nobody has'; Given = @{ Isolation = $true; Group = @{ class = 77 } } }
        @{ Message = 'can be negative'; Given = @{ Isolation = $true; Delay = 'Normal(mean=1, sd=1)' } }
        @{ Message = 'Screening.Interval'; Given = @{ Screening = $true; Interval = 0 } }
    ) {
        { $town | Invoke-SirSimulation -Intervention (New-EpiIntervention @Given) } | Should -Throw "*$Message*"
    }

    It 'is refused by theory and by methods that lack it' {
        $plain = New-SirModel -NodeCount 99 -DegreeDistribution 'Poisson(4)' -TransmissionRate 1 -RecoveryRate 1
        { $plain | Get-EpiThreshold -Intervention (New-EpiIntervention -Isolation -From 3) } | Should -Throw '*limited to a time*'
        { $plain | Get-EpiThreshold -Intervention (New-EpiIntervention -MassVaccination -Coverage 1 -Leaky) } | Should -Throw '*leak*'
        { $town | New-SirModel -ByGroup @{ age = 5; Susceptibilty = 2 } } | Should -Throw "*'Susceptibilty', which is neither*"
    }
}

Describe 'What tracing observes' {
    BeforeAll {
        $tracing = New-EpiIntervention -ContactTracing -DetectionProbability 0.5 -Delay 1 -Coverage 0.5 -QuarantinePeriod 0 -TestSensitivity 1
        $traced = $town | New-SirModel -Intervention $tracing -InitialInfected 20 -MaxTime 40
        $run = $traced | Invoke-SirSimulation -Seed 1
        $seen = $run | Get-ObservedGraph
    }

    It 'is the detected, and the links that were followed among them' {
        $events = $run | Get-EpiEvent
        $detected = ($events | Where-Object Event -EQ Isolation).Node
        ($seen | Get-ContactNode).Id | Should -Be $detected
        $followed = $events.Where({ $_.Event -eq 'Trace' -and $_.Node -in $detected }).ForEach({ "$(($_.Node, $_.Source) | Sort-Object)" })
        ($seen | Get-ContactEdge).ForEach({ "$(($_.Source, $_.Target) | Sort-Object)" }) | Sort-Object | Should -Be ($followed | Sort-Object -Unique)
        ($seen | Get-ContactNode).DetectionType | Sort-Object -Unique | Should -Be Spontaneous, Traced
    }

    It 'is not changed by tracing that only a forecast adds' {
        $plain = $town | New-SirModel -InitialInfected 20 -MaxTime 8
        $fit = Invoke-AbcFit $plain ($plain | Invoke-SirSimulation -Seed 1) -Prior @{ RecoveryRate = 'Uniform(0.1, 0.3)' } -MaxSimulations 400 -Seed 1
        $rows = $fit | Get-EpiForecast -Intervention $tracing -Step 7 -Horizon 1 -Runs 50 -Seed 1 | Where-Object Series -EQ Detections
        $rows[0].Mean | Should -Be ($fit | Get-EpiForecast -Step 7 -Horizon 1 -Runs 50 -Seed 1 | Where-Object Series -EQ Detections).Mean
    }

    It 'can be fitted for the coverage' {
        $estimate = (Invoke-AbcFit $traced $seen -Prior @{ 'ContactTracing.Coverage' = 'Uniform(0, 1)' } -MaxSimulations 2000 -Seed 1).Estimates[0]
        $estimate.Lower | Should -BeLessThan 0.5
        $estimate.Upper | Should -BeGreaterThan 0.5
        $estimate.StandardDeviation | Should -BeLessThan 0.1
    }
}

Describe 'A comparison' {
    BeforeAll {
        $scenarios = [ordered] @{
            Tests   = New-EpiIntervention -Screening -Interval 3
            Closure = New-EpiIntervention -ContactReduction -Reduction 1 -Layer School -From 5 -To 25
        }
        $rows = $town | Compare-EpiScenario -Scenario $scenarios -Runs 40 -Seed 1
    }

    It 'is the same from finished ranges' {
        $town | Compare-EpiScenario -Scenario $scenarios -Runs 40 -Seed 1 -CheckpointPath "$TestDrive/ranges" | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
        $rows[1].ClosureTimePerCaseAverted | Should -Be (20 / $rows[1].CasesAverted)
    }

    It 'draws a panel for each cost' {
        $rows | Export-EpiPlot "$TestDrive/costs.svg" -Chart TradeOff
        Get-Content "$TestDrive/costs.svg" -Raw | Should -BeLike '*Time of closure*Tests*'
        Get-Content "$TestDrive/costs.svg" -Raw | Should -Not -BeLike '*Doses*'
    }
}
