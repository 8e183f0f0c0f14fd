# Results that could be wrong without a word: lists, paired scenarios, curves, roles, and what a fit reads and draws.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $graph = New-ContactGraph -ErdosRenyi -NodeCount 500 -MeanDegree 8 -Seed 1
    $sir = $graph | New-SirModel -TransmissionRate 0.1 -InfectiousPeriod 'Gamma(mean=4, sd=2)' -InitialInfected 10
    $quick = @{ ParticleCount = 50; MaxSimulations = 1000; Seed = 1 }
    $curve = $sir | Invoke-SirSimulation -MaxTime 20 -Seed 1 | Get-EpiCurve -Step 2
    $fit = Invoke-AbcFit $sir $curve -Prior @{ TransmissionRate = 'Uniform(0, 0.3)'; 'InfectiousPeriod.mean' = 'Uniform(2, 8)' } @quick

    function Get-Warning($Script) { & { $WarningPreference = 'Continue'; & $Script } 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } | Out-String -Width 999 }
}

Describe 'A list in a result' {
    It 'can be indexed, in every public type' {
        $runs = $sir | Invoke-SirSimulation -Runs 3 -Seed 1
        $observed = Import-ContactGraph "$PSScriptRoot/Release/fixtures/traced.epigraph"
        $dated = Import-AbcFit "$PSScriptRoot/Release/fixtures/dated.epifit"
        $measures = (New-EpiIntervention -Isolation), (New-EpiIntervention -ContactReduction -Reduction 0.5)
        $varied = ($sir | New-SirModel -Intervention $measures -InitialNode 1, 2 -ImmuneNode 3, 4).With('Isolation.Delay', 1)
        $table = @{ Parameter = 'ContactRate'; Factor = 2 }
        $results = ($graph | Add-ContactLayer Town -WellMixed), (New-EpiSchedule 1, 2 3, 4), $fit, $observed, $varied, ($fit | Test-AbcFit -Runs 5), ($runs | Measure-EpiOutbreak), ($runs | Measure-EpiTransmission),
            (Import-AbcFit "$PSScriptRoot/Release/fixtures/Model choice.epifit"), ($fit | Test-AbcFit -Calibration -DataSetCount 2),
            [EpiPS.Simulation.EpiCurve]::new([EpiPS.Simulation.SimulationRun[]] ($dated | Invoke-SirSimulation -Runs 2), $null, $null),
            (Measure-GraphDistance $observed $observed -Time 1, 2), (Import-EpiSurrogate "$PSScriptRoot/Release/fixtures/Ode.surrogate"),
            (New-EpiIntervention -ContactReduction -Reduction 1 -Layer a, b), (New-EpiIntervention -ContactTracing -Coverage 1 -QuarantinePeriod 1 -Layer a),
            (New-EpiIntervention -VaccinationCampaign -DosesPerDay 1 -Priority @{ a = 1 }),
            ($observed | New-SirModel -TransmissionRate 1 -RecoveryRate 1 -ByGroup @{ Sex = 'F'; Susceptibility = 2 }),
            ($sir | Get-EpiThreshold), (New-EpiSlurmOption $TestDrive -ArgumentList '--qos=a', '--nice'),
            ($graph | Measure-ContactGraph -Eigenvector), ($observed | Find-ContactCommunity -Attribute Sex),
            ($graph | New-CompartmentModel -Transition 'S -> I by I at 1', 'I -> R at 1'),
            (New-ContactGraph -Population -NodeCount 50 | New-GrowthModel -PartnerRetention 0 -ContactRate 1 -InfectionProbability 1 -DetectionRate 1 -RateTable $table),
            (Invoke-EpiOde -DegreeDistribution 'Poisson(3)' -TransmissionRate 1 -RecoveryRate 1 -Method Measure)[1],
            [EpiPS.Inference.ObservedData]::Of((New-SirModel -NodeCount 9 -WellMixed -TransmissionRate 1 -RecoveryRate 1 | Invoke-SirSimulation -Seed 1))
        $isList = { $args[0].PropertyType.Name -like 'IReadOnlyList*' }
        $seen = [Collections.Generic.HashSet[string]]::new()
        function Test-List($List, $Name) {
            $items = @($List.GetEnumerator())
            foreach ($place in 0, ($items.Count - 1) | Where-Object { $items.Count }) { [object]::Equals($List[$place], $items[$place]) | Should -BeTrue -Because $Name }
            if ($items) { Test-Lists $items[0] }
        }
        function Test-Lists($Result) {
            foreach ($property in $Result.GetType().GetProperties().Where({ (& $isList $_) -and -not $_.GetIndexParameters() -and $null -ne $_.GetValue($Result) })) {
                $null = $seen.Add("$($property.DeclaringType.Name).$($property.Name)")
                Test-List $property.GetValue($Result) $property.Name
            }
        }
        $results | ForEach-Object { $_ } | ForEach-Object { Test-Lists $_.PSObject.BaseObject }
        Test-List $runs[0].GetEvents() 'GetEvents'

        # What is left holds only lists that the caller made.
        $all = [EpiPS.EpiException].Assembly.ExportedTypes.ForEach({ $_.GetProperties('Public, Instance, DeclaredOnly') }).Where({ & $isList $_ })
        $all.ForEach({ "$($_.DeclaringType.Name).$($_.Name)" }).Where({ $_ -notin $seen }) | Sort-Object |
            Should -Be 'BackTest.Forecasts', 'FinalSizes.Sizes', 'IncidenceReadOptions.GroupBy', 'IncidenceSeries.Rows', 'MatchingOptions.Label', 'MatchingOptions.Time', 'Series.DayOfWeek', 'SeriesSet.Members'
    }
}

Describe 'Scenarios' {
    BeforeAll {
        $sis = $graph | New-SirModel -Dynamics SIS -TransmissionRate 0.2 -RecoveryRate 1 -InitialInfected 5 -MaxTime 10
        $late = New-EpiIntervention -ContactReduction -Reduction 0.5 -From 9
    }

    It 'are paired under reinfection, as with the event-driven method' {
        $default, $named = $sis, ($sis | New-SirModel -Method EventDriven) | Compare-EpiScenario -Intervention $late -Seed 1
        $default.CasesAverted | Should -Be $named.CasesAverted
        $default.CasesAvertedLower | Should -BeGreaterThan 60
        $default.CasesAvertedUpper | Should -BeLessThan 80
    }

    It 'warn when <Why>' -ForEach @(
        @{ Why = 'the arms have other methods'; Change = @{ Method = 'Gillespie' }; Words = 'not paired' }
        @{ Why = 'the arms stop at other times'; Change = @{ MaxTime = 5 }; Words = 'stop at different times' }
        @{ Why = 'nothing changes'; Change = @{}; Words = 'changed none' }
    ) {
        Get-Warning { $sis | Compare-EpiScenario -Scenario @{ Other = $sis | New-SirModel @Change } -Runs 3 -Seed 1 } | Should -Match $Words
    }

    It 'lose the latent stage when an SEIR model is run as SIR' {
        ($sir | New-SirModel -Dynamics SEIR -LatentPeriod 3 | Invoke-SirSimulation -Dynamics SIR -Seed 1).PeakTime | Should -Be ($sir | Invoke-SirSimulation -Seed 1).PeakTime
    }

    It 'warn when the rows of a grid are not paired' {
        $sweep = { 0, 0.5 | ForEach-Object { @{ 'ContactReduction.Reduction' = $_ } } | Invoke-SirSimulation -Model $sis -Intervention $late @args }
        Get-Warning $sweep | Should -Match 'not paired'
        Get-Warning { & $sweep -Method EventDriven } | Should -BeNullOrEmpty
    }

    It 'warn of a measure that begins after the data of a fit end' {
        Get-Warning { $fit | Compare-EpiScenario -Intervention (New-EpiIntervention -ContactReduction -Reduction 1 -From 25) -Runs 3 } | Should -Match 'stop at 20'
    }
}

Describe 'Times of measures' {
    BeforeAll {
        $day = 86400
        $recording = New-ContactGraph -ErdosRenyi -NodeCount 100 -MeanDegree 8 -ContactsPerEdge 'Poisson(20)' -Span (21 * $day) -Seed 1
        $model = $recording | New-SirModel -TransmissionProbability 0.1 -InfectiousPeriod (4 * $day) -InitialInfected 3
        function Get-Averted($Baseline, $From, $To) {
            ($Baseline | Compare-EpiScenario -Intervention (New-EpiIntervention -ContactReduction -Reduction 1 -From $From -To $To) -Runs 20 -Seed 1).CasesAverted
        }
    }

    It 'are warned of when they are days on a clock in seconds, and the advice gives the right result' {
        Get-Warning { Get-Averted $model 7 14 } | Should -Match 'next to no effect.*7\.00:00:00'
        Get-Warning { Get-Averted $model 7.00:00:00 14.00:00:00 } | Should -BeNullOrEmpty
        Get-Averted $model 7.00:00:00 (New-TimeSpan -Days 14) | Should -Be (Get-Averted $model (7 * $day) (14 * $day))
        Get-Averted $model 7.00:00:00 14.00:00:00 | Should -BeGreaterThan 10
    }

    It 'are dates or time spans after a fit to dated counts' {
        $dated = Import-AbcFit "$PSScriptRoot/Release/fixtures/dated.epifit"
        Get-Averted $dated 2025-03-02 72:00:00 | Should -Be (Get-Averted $dated 1 3)
        ($dated | Invoke-SirSimulation -MaxTime 2025-03-11 -Seed 1 | Get-EpiCurve -Step 2.00:00:00).Time | Should -Be 0, 2, 4, 6, 8, 10
    }

    It 'wait for the dates of the data that a model is fitted to' {
        $rows = 0..5 | ForEach-Object { @{ Time = $_; Count = 9; Date = ([datetime] '2025-03-01').AddDays($_) } }
        $means = '2025-03-04', 3 | ForEach-Object {
            $closed = $sir | New-SirModel -Intervention (New-EpiIntervention -ContactReduction -Reduction 1 -From $_)
            (Invoke-AbcFit $closed $rows -Prior @{ TransmissionRate = 'Uniform(0, 1)' } @quick).Estimates.Mean
        }
        $means[0] | Should -Be $means[1]
    }

    It 'are refused as dates or time spans where there is no clock' {
        { Get-Averted $sir 7.00:00:00 14 } | Should -Throw -ErrorId 'UnknownTimeUnit,*'
        { Get-Averted $model 2025-01-01 14 } | Should -Throw -ErrorId 'GraphHasNoDates,*'
        { $sir | Invoke-SirSimulation -MaxTime 7.00:00:00 } | Should -Throw -ErrorId 'UnknownTimeUnit,*'
        { $sir | Get-EpiThreshold -Intervention (New-EpiIntervention -Isolation -Delay 1.00:00:00) } | Should -Throw -ErrorId 'UnknownTimeUnit,*'
    }
}

Describe 'A model of your own' {
    BeforeAll {
        $hospital = $graph | New-CompartmentModel -InitialInfected 5 -Transition 'S -> I by I at 0.3', 'I -> R at 0.9', 'I -> H at 0.1', 'H -> D after 21'
    }

    It 'has a curve that goes on to the last death' {
        $run = $hospital | Invoke-SirSimulation -Seed 1
        $run.D | Should -BeGreaterThan 30
        ($run | Get-EpiCurve)[-1].D | Should -Be $run.D
    }

    It 'counts the exposed as infected even if a contact can cure them' {
        $model = New-ContactGraph -Complete -NodeCount 50 |
            New-CompartmentModel -InitialInfected 3 -Transition 'S -> E by I at 0.02', 'E -> I at 0.2', 'I -> D at 0.2', 'D -> R after 1', 'E -> R by D at 1'
        foreach ($run in $model | Invoke-SirSimulation -Runs 5 -Seed 1) { $run.FinalSize | Should -Be (50 - $run.S) }
        $model | Out-String | Should -Match 'S = Susceptible, E = Exposed, I = Infectious, D = Infectious'
    }

    It 'warns of a contact that counts as no infection, and takes the role that the user states' {
        $arguments = @{ Graph = $graph; Transition = 'S -> I by I at 0.3', 'S -> A by I at 0.3', 'I -> R at 1', 'A -> R at 1'; InitialInfected = 9 }
        Get-Warning { New-CompartmentModel @arguments } | Should -Match "'S -> A' does not count"
        Get-Warning { New-CompartmentModel @arguments -Role @{ a = 'Removed' } } | Should -BeNullOrEmpty
        $run = New-CompartmentModel @arguments -Role @{ a = 'exposed' } | Invoke-SirSimulation -Seed 1
        $run.FinalSize | Should -Be (500 - $run.S)
        { New-CompartmentModel @arguments -Role @{ A = 'Ill' } } | Should -Throw -ErrorId 'InvalidRole,*'
        { New-CompartmentModel @arguments -Role @{ Z = 'Exposed' } } | Should -Throw -ErrorId 'InvalidTransition,*'
    }

    It 'is saved with stated roles in a format that the first release refuses' {
        $stated = $hospital | New-CompartmentModel -Role @{ H = 'Exposed' }
        Invoke-AbcFit $stated 300 -Prior @{ InitialInfected = 'Uniform(1, 9)' } -ParticleCount 5 -MaxSimulations 10 | Export-AbcFit "$TestDrive/roles.epifit"
        Get-Content "$TestDrive/roles.epifit" -TotalCount 1 | Should -BeLike 'EpiPS fit 2 *'
        (Import-AbcFit "$TestDrive/roles.epifit" | Invoke-SirSimulation -MaxTime 15 -Seed 1) | ForEach-Object { $_.Exposed | Should -Be $_.H; $_.H | Should -BeGreaterThan 0 }
    }

    It 'keeps the parameters that are not given again, as long as a transition uses them' {
        $model = $graph | New-CompartmentModel -Transition 'S -> I by I at beta', 'I -> R at gamma' -Parameter @{ beta = 1; gamma = 2 }
        ($model | New-CompartmentModel -Parameter @{ BETA = 0 }).Parameters['beta', 'gamma'] | Should -Be 0, 2
        ($model | New-CompartmentModel -Transition 'S -> I by I at beta', 'I -> R at mu' -Parameter @{ mu = 3 }).Parameter.Keys | Sort-Object | Should -Be 'beta', 'mu'
        { $model | New-CompartmentModel -Parameter @{ betta = 0 } } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
    }

    It 'gives a forecast curve when some draws have nobody immune' {
        $immune = Invoke-AbcFit ($hospital | New-CompartmentModel -InitialImmune 1) 400 -Prior @{ InitialImmune = 'DiscreteUniform(0, 1)' } -ParticleCount 20 -MaxSimulations 20 -Seed 1
        $runs = $immune | Invoke-SirSimulation -Runs 20 -Seed 1
        $runs.InitialImmune | Sort-Object -Unique | Should -Be 0, 1
        ($runs | Get-EpiCurve)[-1].InitiallyImmune | Should -Be ($runs.InitialImmune | Measure-Object -Average).Average
    }
}

Describe 'The data of a fit' {
    BeforeAll {
        $markov = $graph | New-SirModel -TransmissionRate 0.1 -RecoveryRate 0.25 -InitialInfected 10 -MaxTime 20
        $own = $graph | New-CompartmentModel -Transition 'S -> I by I at beta', 'I -> D at 0.25' -Parameter @{ beta = 0.1 } -InitialInfected 10 -MaxTime 20
        $rows = $markov | Invoke-SirSimulation -Seed 2 | Get-EpiCurve -Step 2
        $ownRows = $own | Invoke-SirSimulation -Seed 2 | Get-EpiCurve -Step 2
        function Get-Seen($Model, $Observed) {
            $name = $Model.Transition ? 'beta' : 'TransmissionRate'
            (Invoke-AbcFit $Model $Observed -Prior @{ $name = 'Uniform(0, 0.5)' } -ParticleCount 5 -MaxSimulations 5 @args | Test-AbcFit -Runs 2).Statistics
        }
    }

    It 'are the column of a curve that -Compartment names' {
        (Get-Seen $markov $rows -Measure Prevalence -Compartment Removed).Observed | Should -Be $rows.Removed
        (Get-Seen $own $ownRows -Measure Prevalence -Compartment d).Observed | Should -Be $ownRows.D
        (Get-Seen $own $ownRows -Measure Prevalence).Observed | Should -Be $ownRows.I
        (Get-Seen $own $ownRows -Compartment D).Observed | Should -Be (1..10 | ForEach-Object { $ownRows[$_].D - $ownRows[$_ - 1].D })
        (Get-Seen $markov $rows -Compartment Infectious).Observed | Should -Be (Get-Seen $markov $rows).Observed
        { Get-Seen ($markov | New-SirModel -LatentPeriod 1) $rows -Compartment Infectious } | Should -Throw '*-Measure Prevalence*'
    }

    It 'are warned of if their dates start elsewhere than those of the contacts' {
        $contacts = 1..5 | ForEach-Object { @{ Source = 'a'; Target = 'b'; Time = "2025-03-0$_" } } | New-ContactGraph
        $model = $contacts | New-SirModel -TransmissionProbability 0.5 -RecoveryRate 0.1
        $fitFrom = { (Invoke-AbcFit $model @{ Time = 0; Count = 1; Date = $args[0] } -Prior @{ RecoveryRate = 'Uniform(0, 1)' } @quick).Warnings -match 'out of step' }
        & $fitFrom 2025-03-03 | Should -HaveCount 1
        & $fitFrom 2025-03-01 | Should -BeNullOrEmpty
    }

    It 'count the compartment that their rows name' {
        $deaths = 0..3 | ForEach-Object { [pscustomobject] @{ Time = $_; Count = 2; Compartment = 'D' } }
        (Get-Seen $own $deaths).Statistic | Should -Be 'D', 'D', 'D', 'D'
    }

    It 'are refused if their rows differ in <Column>' -ForEach @(@{ Column = 'Compartment'; Values = 'I', 'D' }, @{ Column = 'Measure'; Values = 'Incidence', 'Prevalence' }) {
        { Get-Seen $own (0, 1 | ForEach-Object { @{ Time = $_; Count = 2; $Column = $Values[$_] } }) } | Should -Throw "*differ in $Column*"
    }
}

Describe 'Runs from a fit' {
    It 'take a distribution that is given, in place of its fitted mean' {
        $events = $fit | Invoke-SirSimulation -InfectiousPeriod 'Gamma(mean=0.01, sd=0.001)' -Seed 1 | Get-EpiEvent
        ($events.Time | Measure-Object -Maximum).Maximum | Should -BeLessThan 0.1
    }

    It 'take a value that equals the model''s first guess, and still draw the others' {
        $runs = $fit | Invoke-SirSimulation -TransmissionRate 0.1 -Runs 4 -Seed 1
        foreach ($run in $runs) {
            $same = $sir.With('InfectiousPeriod.mean', $run.'InfectiousPeriod.mean') | Invoke-SirSimulation -MaxTime 20 -Runs 4 -Seed 1
            $run.PeakTime | Should -Be $same[$run.Run - 1].PeakTime
        }
    }

    It 'go without a fitted measure when it is taken away' {
        $measured = Import-AbcFit "$PSScriptRoot/Release/fixtures/Counts and measures as priors.epifit"
        $with, $without = @{}, @{ Intervention = @() } | ForEach-Object { $measured | Invoke-SirSimulation @_ -Runs 50 -Seed 1 -Summary }
        $without.MeanFinalSize | Should -BeGreaterThan $with.MeanFinalSize
    }
}

Describe 'Model choice' {
    BeforeAll { $pair = @{ NodeCount = 2; WellMixed = $true; TransmissionRate = 1; RecoveryRate = 1 } }

    It 'leaves each model its own MaxTime' {
        # The second person is infected with the chance (1 - exp(-2 t)) / 2: a half in the end, and 0.0906 by time 0.1.
        $models = (New-SirModel @pair), (New-SirModel @pair -MaxTime 0.1)
        $choice = Invoke-AbcFit $models 2 -Prior @{} -Method Rejection -TargetTolerance 0 -MaxSimulations 20000 -Seed 1
        [Math]::Abs($choice.Models.Probability[0] - 0.5 / 0.5906) | Should -BeLessThan (4 * [Math]::Sqrt(0.85 * 0.15 / 5900))
    }

    It 'gives equal models equal shares by <_> although a quarter of one''s prior is impossible' -ForEach 'Rejection', 'Smc' {
        $idle = New-SirModel @pair -Intervention (New-EpiIntervention -ContactReduction -Reduction 0 -From 0 -To 9)
        $window = @{ 'ContactReduction.From' = 'Empirical(0=51, 2=49)'; 'ContactReduction.To' = 'Empirical(1=49, 3=51)' }
        $arguments = $_ -eq 'Smc' ? @{ ParticleCount = 6000; MaxGenerations = 1 } : @{ Method = $_; TargetTolerance = 0; MaxSimulations = 12000 }
        $choice = Invoke-AbcFit ($idle, $idle) 2 -Prior $window, @{} @arguments -Seed 1
        [Math]::Abs($choice.Models.Probability[0] - 0.5) | Should -BeLessThan (4 * [Math]::Sqrt(0.25 / 6000))
    }

    It 'gives a forecast curve across models with other compartments' {
        $choice = Invoke-AbcFit ((New-SirModel @pair), (New-SirModel @pair -LatentPeriod 1)) 2 -Prior @{} -ParticleCount 20 -MaxSimulations 20 -Seed 1
        $rows = $choice | Invoke-SirSimulation -Runs 40 -Seed 1 | Get-EpiCurve -Step 0.5
        $rows[1].Exposed | Should -BeGreaterThan 0
        $rows | ForEach-Object { [Math]::Round($_.Susceptible + $_.Exposed + $_.Infectious + $_.Removed, 9) | Should -Be 2 }
    }
}
