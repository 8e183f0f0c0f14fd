BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $vital = @{ BirthRate = 0.05; DeathRate = 0.04; MaxTime = 20 }
    $partners = New-EpiPartnership -MeanDegree 1.5 -MeanDuration 1
    $people = New-ContactGraph -Population -NodeCount 400 -Seed 1
    $model = $people | New-SirModel -Partnership $partners -Dynamics SIS -TransmissionRate 1.5 -RecoveryRate 0.5 -InitialInfected 20 -DiseaseDeathRate 0.02 @vital
    $growth = $people | New-GrowthModel -InitialInfected 20 -PartnerRetention 0.5 -ContactRate 3 -InfectionProbability 0.2 -DetectionRate 0.2 `
        -TracingRate 1 -TracingStart 0 -TracingEnd 2 @vital
    $run = $model | Invoke-SirSimulation -Seed 1
}

Describe 'A run with births and deaths' {
    It 'accounts for everyone' {
        $run.Population | Should -Be (400 + $run.Births - $run.Deaths)
        $run.Population | Should -Be ($run.Susceptible + $run.Infectious)
        ($run | Get-EpiEvent | Where-Object Event -EQ DiseaseDeath).Count | Should -Be $run.DiseaseDeaths
        $run.PSObject.Properties.Name | Should -Not -Contain Absent
    }

    It 'has a curve with rates by person-time' {
        $rows = $model | New-SirModel -DiseaseDeathRate 0 | Get-EpiCurve -Runs 60 -Step 2 -Seed 1 -RateUnit 1000
        [Math]::Abs(($rows[1..10].MortalityRate | Measure-Object -Average).Average - 40) | Should -BeLessThan 1
        $rows[5].IncidenceRate - 1000 * $rows[5].Incidence / ($rows[4].AtRisk + $rows[5].AtRisk) | ForEach-Object { [Math]::Abs($_) } | Should -BeLessThan 1e-9
        $bySex = $run | Get-EpiCurve -GroupBy Sex -Step 20 | Where-Object Time -EQ 20
        ($bySex.Population | Measure-Object -Sum).Sum | Should -Be $run.Population
    }

    It 'gives newcomers an id and the attributes of their site, in trees and observed graphs' {
        $sexes = @{}
        $people | Get-ContactNode | ForEach-Object { $sexes[$_.Id] = $_.Sex }
        $grown = $growth | Invoke-SirSimulation -Seed 1
        foreach ($graph in ($run | Get-TransmissionTree), ($run | Get-ObservedGraph -LinkKind Infection), ($grown | Get-ObservedGraph)) {
            $newcomers = $graph | Get-ContactNode | Where-Object Id -Like '*+*'
            $newcomers | Should -Not -BeNullOrEmpty
            $newcomers.Sex | Should -Be $newcomers.ForEach({ $sexes[$_.Id.Split('+')[0]] })
        }
        ($grown | Get-ObservedGraph).EdgeCount | Should -Be $grown.ObservedEdges
    }

    It 'can be drawn, reported and summed up' {
        $runs = $model | Invoke-SirSimulation -Runs 3 -Seed 1
        $runs | Export-EpiPlot "$TestDrive/open.svg"
        Get-Content "$TestDrive/open.svg" -Raw | Should -Not -Match 'Births|Absent'
        $runs | Export-EpiReport "$TestDrive/open.html"
        Get-Content "$TestDrive/open.html" -Raw | Should -Not -Match 'Absent'
        ($runs | Measure-EpiOutbreak).Nodes | Should -HaveCount 400
        ($runs | Measure-EpiTransmission).Cases | Should -Be ($runs.Infections | Measure-Object -Sum).Sum
    }

    It 'frees the place of someone in a compartment whose role is Dead' {
        $own = New-CompartmentModel -NodeCount 200 -WellMixed -Transition 'S -> I by I at 0.02', 'I -> Dead at 1' -InitialInfected 10 -Role @{ Dead = 'Dead' } -BirthRate 0.1 -MaxTime 9 |
            Invoke-SirSimulation -Seed 1
        $own.Dead, $own.Deaths | Should -Be $own.DiseaseDeaths, $own.DiseaseDeaths
        $own.Population | Should -Be ($own.S + $own.I)
        (New-CompartmentModel -NodeCount 9 -WellMixed -Transition 'S -> Dead by Dead at 0', 'Dead -> Deaths at 1' | Invoke-SirSimulation).Deaths | Should -Be 1
    }
}

Describe 'Measures in a changing population' {
    It 'reach newcomers' {
        $events = $model | Invoke-SirSimulation -Seed 1 -Intervention (New-EpiIntervention -VaccinationCampaign -DosesPerDay 100 -Efficacy 0.5) | Get-EpiEvent
        $events.Where({ $_.Event -eq 'Vaccination' -and $_.Node -like '*+*' }).Count | Should -BeGreaterThan 100
    }

    It 'trace just those who were partners within the window: <_>' -ForEach 0, 1.5 {
        $traced = $model | New-SirModel -Intervention (New-EpiIntervention -ContactTracing -DetectionProbability 0.3 -Delay 0.5 -Coverage 1 -QuarantinePeriod 0 -LookBack $_) -BirthRate 0 -DeathRate 0 -DiseaseDeathRate 0 -MaxTime 4
        $spells = $traced | Get-PartnershipGraph -Seed 1 | Get-ContactEdge
        $events = $traced | Invoke-SirSimulation -Seed 1 | Get-EpiEvent
        foreach ($case in $events.Where({ $_.Event -eq 'Isolation' -and $_.Time -gt 1.5 }) | Select-Object -First 15) {
            $window = $_
            $recent = $spells.Where({ $case.Node -in $_.Source, $_.Target -and $_.Time -le $case.Time -and $_.Time + $_.Duration -ge $case.Time - $window })
            $named = $events.Where({ $_.Event -eq 'Trace' -and $_.Source -eq $case.Node -and $_.Time -eq $case.Time }).Node
            "$($named | Sort-Object)" | Should -Be "$(@($recent.Source) + $recent.Target | Where-Object { $_ -and $_ -ne $case.Node } | Sort-Object -Unique)"
        }
        $case | Should -Not -BeNullOrEmpty
    }

    It 'leave each seeded run as it was if they have no strength' {
        $idle = (New-EpiIntervention -Screening -Interval 1 -TestSensitivity 0), (New-EpiIntervention -ContactTracing -Coverage 1 -QuarantinePeriod 1 -From 99)
        ($model | Invoke-SirSimulation -Intervention $idle -Runs 3 -Seed 1).Infections | Should -Be ($model | Invoke-SirSimulation -Runs 3 -Seed 1).Infections
    }
}

Describe 'Partners by layer' {
    It 'form in well-mixed layers and swap in layers of edges' {
        $layered = New-ContactGraph -ErdosRenyi -NodeCount 1000 -MeanDegree 1 -Seed 1 | Add-ContactLayer Casual -WellMixed |
            New-SirModel -LayerRate @{ Contact = 1; Casual = 1 } -RecoveryRate 1 -InitialInfected 20 -MaxTime 20 -PartnerChangeRate @{ Contact = 0 } `
                -Partnership @{ Casual = New-EpiPartnership -MeanDegree 0.3 -MeanDuration 0.1 }
        $rows = $layered | Measure-EpiPartnership -Seed 1
        $rows.Layer | Select-Object -Unique | Should -Be Casual
        $rows | ForEach-Object { [Math]::Abs($_.Realized - $_.Target) | Should -BeLessThan 0.01 }
        foreach ($name in 'PartnerChangeRate.Contact', 'Partnership.Casual.MeanDegree') {
            $low, $high = $name, 0.1, 3 | ConvertFrom-Csv | Invoke-SirSimulation -Model $layered -MaxTime 5 -Runs 20 -Summary -Seed 1
            $high.MeanFinalSize | Should -BeGreaterThan (1.2 * $low.MeanFinalSize)
        }
    }
}

Describe 'Theory with changing partners' {
    It 'needs no number of people, and gives the rate for a reproduction number' {
        $given = @{ DegreeDistribution = 'Poisson(10)'; RecoveryRate = 1; PartnerChangeRate = 0.5 }
        [Math]::Round((Get-EpiThreshold @given -TransmissionRate 0.3).ReproductionNumber, 6) | Should -Be 2.583333
        [Math]::Round((Invoke-EpiOde @given -ReproductionNumber (31 / 12) -InitialFraction 0.01)[-1].Susceptible, 5) | Should -Be 0.12796
    }
}

Describe 'A fit of a long epidemic' {
    It 'finds the rate, is saved whole, and forecasts by <_>' -ForEach 'Smc', 'Particle' {
        $short = $model | New-SirModel -Graph (New-ContactGraph -Population -NodeCount 100 -Seed 1) -InitialInfected 10 -MaxTime 5
        $counts = $short | Invoke-SirSimulation -Seed 5 | Get-EpiCurve -Step 1
        $settings = $_ -eq 'Particle' ? @{ Method = $_; FilterSize = 12; ParticleCount = 40; MaxSimulations = 400 } : @{ MaxSimulations = 800; ParticleCount = 50 }
        $fit = Invoke-AbcFit $short (New-EpiObservation $counts -CountDispersion 50) -Prior @{ TransmissionRate = 'Uniform(0.2, 5)' } -Seed 1 @settings
        $fit.Estimates[0].Lower | Should -BeLessThan 1.5
        $fit.Estimates[0].Upper | Should -BeGreaterThan 1.5
        $fit | Export-AbcFit "$TestDrive/$_.epifit"
        $ahead = Import-AbcFit "$TestDrive/$_.epifit" | Get-EpiForecast -Horizon 2 -Runs 8 -Seed 1
        $ahead.Median | Should -Be ($fit | Get-EpiForecast -Horizon 2 -Runs 8 -Seed 1).Median
        $ahead[0].Median / $counts[-1].Incidence | Should -BeGreaterThan 0.6
    }
}

Describe 'What cannot hold' {
    It 'is refused: <Message>' -ForEach @(
        @{ Message = 'Give -MaxTime'; Command = { Invoke-SirSimulation -NodeCount 9 -WellMixed -TransmissionRate 1 -RecoveryRate 1 -BirthRate 1 } }
        @{ Message = 'births and deaths'; Command = { New-SirModel -NodeCount 9 -WellMixed -TransmissionRate 1 -RecoveryRate 1 -BirthRate 1 -Method Counts } }
        @{ Message = 'needs edges'; Command = { New-SirModel -NodeCount 9 -WellMixed -TransmissionRate 1 -RecoveryRate 1 -PartnerChangeRate 1 } }
        @{ Message = 'makes the contacts'; Command = { New-ContactGraph -ErdosRenyi -NodeCount 9 -MeanDegree 3 | New-SirModel -Partnership $partners -TransmissionRate 1 -RecoveryRate 1 } }
        @{ Message = 'over twice that share'; Command = { New-EpiPartnership -MeanDegree 0.5 -Concurrency 0.3 -MeanDuration 1 } }
        @{ Message = '-PartnerChangeRate'; Command = { New-EpiPartnership -DegreeDistribution 2 -MeanDuration 1 } }
        @{ Message = 'shorter MeanDuration'; Command = { $model | New-SirModel -DeathRate 1 } }
        @{ Message = 'contacts that stay'; Command = { $model | New-SirModel -Intervention (New-EpiIntervention -RingVaccination -Coverage 1) } }
        @{ Message = 'only by tracing'; Command = { $run | Get-ObservedGraph } }
        @{ Message = 'does not cover'; Command = { $model | Get-EpiThreshold } }
        @{ Message = 'by -Method Volz'; Command = { Invoke-EpiOde -DegreeDistribution 'Poisson(3)' -TransmissionRate 1 -RecoveryRate 1 -PartnerChangeRate 1 -Method Pairwise } }
        @{ Message = 'no reproduction number'; Command = { Get-EpiThreshold -DegreeDistribution 'Poisson(3)' -TransmissionRate 1 -InfectiousPeriod 1 -PartnerChangeRate 1 } }
        @{ Message = 'no partnerships'; Command = { $growth | Measure-EpiPartnership } }
    ) {
        $Command | Should -Throw "*$Message*"
    }
}
