BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $graph = New-ContactGraph -ErdosRenyi -NodeCount 300 -MeanDegree 8 -Seed 1
    $rates = @{ TransmissionRate = 0.4; RecoveryRate = 1; InitialInfected = 3 }
    $model = $graph | New-SirModel @rates
    $growth = New-ContactGraph -Population -NodeCount 800 -Seed 1 |
        New-GrowthModel -InitialInfected 30 -PartnerRetention 0.5 -ContactRate 0.3 -InfectionProbability 0.2 -DetectionRate 0.03 -MaxTime 40
}

Describe 'Invoke-SirSimulation' {
    It 'gives the same runs from a graph or a model, piped or named, on one thread or two' {
        $expected = $graph | Invoke-SirSimulation @rates -Runs 50 -Seed 1 -ThrottleLimit 1 | ConvertTo-Csv
        $expected.Count | Should -Be 51
        Invoke-SirSimulation -Graph $graph @rates -Runs 50 -Seed 1 -ThrottleLimit 2 | ConvertTo-Csv | Should -Be $expected
        $model | Invoke-SirSimulation -Runs 50 -Seed 1 | ConvertTo-Csv | Should -Be $expected
        Invoke-SirSimulation -Model $model -Runs 50 -Seed 1 | ConvertTo-Csv | Should -Be $expected
    }

    It 'shows the seed that it drew, which gives the run again' {
        $run = $model | Invoke-SirSimulation
        ($model | Invoke-SirSimulation -Seed $run.Seed).Duration | Should -Be $run.Duration
    }

    It 'gives flat records that survive JSON and remoting' {
        $run = $growth | Invoke-SirSimulation -Seed 1
        $copies = ($run | ConvertTo-Json -Depth 1 | ConvertFrom-Json), [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($run))
        foreach ($copy in $copies) { $copy.FinalSize, $copy.ObservedEdges, $copy.PeakTime | Should -Be $run.FinalSize, $run.ObservedEdges, $run.PeakTime }
    }

    It 'streams, so that taking the first few of very many runs ends' {
        ($model | Invoke-SirSimulation -Runs 2000000000 | Select-Object -First 3).Run | Should -Be 1, 2, 3
    }

    It 'takes a CSV of scenarios and gives a CSV of results, also under de-DE' {
        $results = Use-Culture de-DE {
            'Scenario,TransmissionRate,InfectiousPeriod,Runs', 'slow,0.05,2,30', 'fast,0.5,"Gamma(mean=2, sd=1)",40' | ConvertFrom-Csv |
                Invoke-SirSimulation -Graph $graph -Seed 1 -Summary
        }
        $results.Scenario + $results.TransmissionRate + $results.Runs | Should -Be 'slow', 'fast', 0.05, 0.5, 30, 40
        $results[0].MeanFinalSize | Should -Be ($graph | Invoke-SirSimulation -TransmissionRate 0.05 -InfectiousPeriod 2 -Runs 30 -Seed 1 -Summary).MeanFinalSize
        ($results | ConvertTo-Csv)[0] | Should -BeLike '*"TransmissionRate"*"MeanFinalSize"*'
    }

    It 'sweeps the numbers of interventions and of growth models, and keeps their curves apart' {
        $vaccinated = $model | New-SirModel -Intervention (New-EpiIntervention -MassVaccination -Coverage 0)
        $runs = @{ 'MassVaccination.Coverage' = 0.1 }, @{ 'MassVaccination.Coverage' = 0.5 } | Invoke-SirSimulation -Model $vaccinated -Runs 2
        $runs.Doses | Where-Object { $_ -notin 27..30 + 147..150 } | Should -BeNullOrEmpty
        ($runs | Get-EpiCurve -Step 100 | Where-Object Time -EQ 0).'MassVaccination.Coverage' | Should -Be 0.1, 0.5
        ([pscustomobject] @{ ContactRate = 0 } | Invoke-SirSimulation -Model $growth).FinalSize | Should -Be 30
    }

    It 'warns once of a column that is no parameter' {
        $null = @{ RecoveryRat = 2 }, @{ RecoveryRat = 3 } | Invoke-SirSimulation -Model $model -WarningVariable warnings -WarningAction SilentlyContinue
        @($warnings).Count | Should -Be 1
        $warnings | Should -BeLike '*RecoveryRat*'
    }

    It 'lets a parameter replace the model''s other way of saying the same' {
        $run = $model | Invoke-SirSimulation -InitialNode 7 -InfectiousPeriod 2.5 -TransmissionDelay 9
        $run.FinalSize, $run.Duration, ($run | Get-EpiEvent)[0].Node | Should -Be 1, 2.5, '7'
    }

    It 'says which method ran' {
        "$($model | Invoke-SirSimulation -Dynamics SIS -MaxTime 1 -Verbose 4>&1)" | Should -BeLike '*CompositionRejection*'
    }

    It 'refuses <Id> before any work' -ForEach @(
        @{ Id = 'ValueOutOfRange'; Command = { $model | Invoke-SirSimulation -TransmissionRate -1 } }
        @{ Id = 'ValueOutOfRange'; Command = { $growth | New-GrowthModel -InfectionProbability 1.5 } }
        @{ Id = 'ValueOutOfRange'; Command = { $model | Invoke-SirSimulation -ThrottleLimit 0 } }
        @{ Id = 'MoreInfectedThanPeople'; Command = { $model | Invoke-SirSimulation -InitialInfected 301 } }
        @{ Id = 'UnknownNode'; Command = { $graph | New-SirModel -TransmissionRate 1 -RecoveryRate 1 -InitialNode ann } }
        @{ Id = 'MissingGraph'; Command = { Invoke-SirSimulation @rates } }
        @{ Id = 'MissingParameter'; Command = { $growth.Graph | New-GrowthModel -ContactRate 1 } }
        @{ Id = 'MissingMaxTime'; Command = { $model | Invoke-SirSimulation -Dynamics SIS } }
        @{ Id = 'ParameterHasNoEffect'; Command = { $growth | Invoke-SirSimulation -RecoveryRate 1 } }
        @{ Id = 'InvalidValue'; Command = { @{ RecoveryRate = '0,5' } | Invoke-SirSimulation -Model $model } }
        @{ Id = 'ConflictingParameters'; Command = { @{ RecoveryRate = 1 } | Invoke-SirSimulation -Model $model -RecoveryRate 2 } }
        @{ Id = 'InvalidInput'; Command = { 'graph.csv' | Invoke-SirSimulation @rates } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Details of runs' {
    It 'gives a curve that ends in the run''s own counts, and bands for many' {
        $runs = $model | Invoke-SirSimulation -Runs 20 -Seed 1
        $curve = $runs[0] | Get-EpiCurve
        $curve[-1].Removed, ($curve | Measure-Object Incidence -Sum).Sum | Should -Be $runs[0].FinalSize, $runs[0].FinalSize
        $last = ($runs | Get-EpiCurve -Step 1)[-1]
        $last.Removed, $last.RemovedUpper, $last.Runs | Should -Be @(($runs | Measure-Object FinalSize -Average -Maximum) | ForEach-Object { $_.Average, $_.Maximum, 20 })
    }

    It 'begins a curve before a negative start' {
        $curve = $model | Invoke-SirSimulation -StartTime -2.5 -TransmissionRate 0 -InfectiousPeriod 1 | Get-EpiCurve -Step 1
        $curve.Time + $curve.Infectious | Should -Be -3, -2, -1, 0, 0, 3, 0, 0
    }

    It 'measures the outbreaks of a model or of its runs alike, and explains what cannot be replayed' {
        $fromRuns = $model | Invoke-SirSimulation -Runs 40 -Seed 1 | Measure-EpiOutbreak
        ($model | Measure-EpiOutbreak -Runs 40 -Seed 1).Nodes | ConvertTo-Csv | Should -Be ($fromRuns.Nodes | ConvertTo-Csv)
        { $model | Invoke-SirSimulation -Summary | Get-EpiCurve } | Should -Throw '*Leave -Summary out*'
        { $model | Invoke-SirSimulation | ConvertTo-Csv | ConvertFrom-Csv | Get-EpiEvent } | Should -Throw '*Simulate again with its Seed*'
    }

    It 'gives dates back where the graph came with them' {
        $dated = 'Source,Target,Time', 'a,b,2024-03-01', 'b,c,2024-03-03' | ConvertFrom-Csv | New-ContactGraph
        $run = $dated | Invoke-SirSimulation -Dynamics SI -TransmissionProbability 1 -InitialNode b
        ($run | Get-EpiEvent)[-1].Date | Should -Be ([datetime] '2024-03-03')
        ($run | Get-EpiCurve -Step 1)[1].Date | Should -Be ([datetime] '2024-03-02')
    }

    It 'uses the user''s own compartments and names' {
        $own = $graph | New-CompartmentModel -Transition 'Well -> Ill by Ill at spread', 'Ill -> Gone after 2' -Parameter @{ spread = 0 } -InitialInfected 4
        $run = @{ spread = 50 } | Invoke-SirSimulation -Model $own -Seed 1
        $run.Gone, $run.Well, $run.spread | Should -Be $run.FinalSize, (300 - $run.FinalSize), 50
        ($run | Get-EpiCurve)[0].Ill | Should -Be 4
        ($run | Get-EpiEvent)[-1].Event | Should -Be 'Ill -> Gone'
    }

    It 'reads a rate table from CSV' {
        $table = 'Parameter,Sex,PartnerSex,Factor', 'InfectionProbability,,F,0' | ConvertFrom-Csv
        $infected = $growth | New-GrowthModel -RateTable $table | Invoke-SirSimulation -Seed 1 | Get-TransmissionTree | Get-ContactNode | Where-Object Generation -GT 0
        $infected.Sex | Sort-Object -Unique | Should -Be 'M'
    }

    It 'gives the observed graph at several times' {
        $run = $growth | Invoke-SirSimulation -Seed 1
        ($run | Get-ObservedGraph -Time 0, 20, 40).NodeCount | Should -Be ($run | Get-EpiCurve -Step 20).Removed
    }

    It 'compares named scenarios of interventions and of models' {
        $scenarios = [ordered] @{ All = New-EpiIntervention -MassVaccination -Coverage 1; Same = $model }
        $all, $same = $model | Compare-EpiScenario -Scenario $scenarios -Runs 20 -Seed 1
        $all.ScenarioCases, $all.Doses, $same.CasesAverted, $same.Scenario | Should -Be 3, 297, 0, 'Same'
    }
}

Describe 'New-CompartmentModel' {
    It 'changes a piped model, and asks for transitions where there is none' {
        $graph = New-ContactGraph -Complete -NodeCount 5
        $changed = $graph | New-CompartmentModel -Transition 'S -> I by I at 1', 'I -> R at 1' | New-CompartmentModel -InitialInfected 2
        $changed.Transition.Count, $changed.InitialInfected | Should -Be 2, 2
        { $graph | New-CompartmentModel } | Should -Throw '*-Transition needs*'
    }
}
