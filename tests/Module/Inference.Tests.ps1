BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $model = New-SirModel -NodeCount 200 -WellMixed -TransmissionRate 0.006 -RecoveryRate 0.4 -InitialInfected 5
    $series = $model | Invoke-SirSimulation -Seed 1 -MaxTime 15 | Get-EpiCurve -Step 1 | Select-Object Time, @{ Name = 'Count'; Expression = 'Infectious' }
    $quick = @{ Observed = $series; Measure = 'Prevalence'; Prior = @{ RecoveryRate = 'Uniform(0, 2)' }; ParticleCount = 60; MaxSimulations = 900; Seed = 1 }
    $fit = $model | Invoke-AbcFit @quick
}

Describe 'Measure-GraphDistance' {
    It 'gives the matching by id' {
        $first = 'Source,Target', 'hub,a', 'hub,b', 'hub,c' | ConvertFrom-Csv | New-ContactGraph
        $second = 'Source,Target', 'x,centre', 'y,centre' | ConvertFrom-Csv | New-ContactGraph
        $result = $second | Measure-GraphDistance -ReferenceGraph $first -Padding 0
        $result.Distance | Should -Be 0.2
        ($result.Matching | Where-Object Reference -EQ hub).Difference | Should -Be 'centre'
        { $second | Measure-GraphDistance $first -LabelWeight 0.5 } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
    }
}

Describe 'Invoke-AbcFit' {
    It 'keeps the dates of a series in its forecasts, also once saved' {
        $dated = $series | Select-Object -Skip 2 *, @{ Name = 'Date'; Expression = { ([datetime] '2024-03-01').AddDays($_.Time) } }
        $model | Invoke-AbcFit @quick -Observed $dated | Export-AbcFit "$TestDrive/dated.epifit"
        $curve = Import-AbcFit "$TestDrive/dated.epifit" | Invoke-SirSimulation -MaxTime 20 -Seed 1 | Get-EpiCurve -Step 10
        $curve.Date | Should -Be ([datetime[]] ('2024-03-01', '2024-03-11', '2024-03-21'))
    }

    It 'gives the same fit on one thread and on two, with flat particles' {
        $one, $two = 1, 2 | ForEach-Object { ($model | Invoke-AbcFit @quick -ThrottleLimit $_).Particles | ConvertTo-Csv | Out-String }
        $one | Should -BeLike '"RecoveryRate","Weight","Distance"*'
        $two | Should -Be $one
    }

    It 'runs a script block as the distance, with the caller''s variables' {
        $power = 2
        $own = $model | Invoke-AbcFit @quick -Distance {
            param($simulated, $observed)
            $sum = 0
            for ($i = 0; $i -lt $observed.Count; $i++) { $sum += [Math]::Pow($simulated[$i] - $observed[$i], $power) }
            [Math]::Sqrt($sum)
        }
        $own.Particles.RecoveryRate | Should -Be ($model | Invoke-AbcFit @quick -Distance Euclidean).Particles.RecoveryRate
        { $model | Invoke-AbcFit @quick -Distance { 'far' } } | Should -Throw -ErrorId 'InvalidDistance,*'
    }

    It 'takes the rows of a curve as they are' {
        $curve = $model | Invoke-SirSimulation -Seed 1 -MaxTime 15 | Get-EpiCurve -Step 1
        $arguments = $quick.Clone()
        $arguments.Observed = $curve
        ($model | Invoke-AbcFit @arguments).Particles.RecoveryRate | Should -Be $fit.Particles.RecoveryRate
        $arguments.Measure = 'Incidence'
        (($model | Invoke-AbcFit @arguments | Test-AbcFit -Runs 2).Statistics | Measure-Object Observed -Sum).Sum | Should -Be (200 - $curve[-1].Susceptible)
    }

    It 'saves and reads a fit, and resumes from a checkpoint through the provider' {
        $fit | Export-AbcFit TestDrive:/saved.epifit
        (Import-AbcFit TestDrive:/saved.epifit).Particles | ConvertTo-Csv | Should -Be ($fit.Particles | ConvertTo-Csv)
        { $model | Invoke-AbcFit @quick -CheckpointPath TestDrive:/fit.checkpoint -TimeLimit '0:0:0' } | Should -Throw -ErrorId 'TimeLimit,*'
        ($model | Invoke-AbcFit @quick -CheckpointPath TestDrive:/fit.checkpoint).Particles | ConvertTo-Csv | Should -Be ($fit.Particles | ConvertTo-Csv)
        { $model | Invoke-AbcFit @quick -TimeLimit 30 } | Should -Throw '*has no unit*'
    }

    It 'compares piped models under one table of priors' {
        $choice = $model, ($model | New-SirModel -TransmissionRate 0) | Invoke-AbcFit @quick
        $choice.Models.Probability.ForEach({ [Math]::Round($_, 9) }) | Should -Be 1, 0
    }

    It 'forecasts past the data, with each run''s draw and with interventions' {
        ($fit | Invoke-SirSimulation -Runs 5 | Get-EpiCurve -Step 5)[-1].Time | Should -Be 15
        $runs = $fit | Invoke-SirSimulation -Runs 30 -MaxTime 40
        $runs.RecoveryRate | Where-Object { $_ -notin $fit.Particles.RecoveryRate } | Should -BeNullOrEmpty
        ($runs | Get-EpiCurve -Step 20).Time | Should -Be 0, 20, 40
        ($fit | Compare-EpiScenario -Intervention (New-EpiIntervention -Isolation) -Runs 10).ScenarioCases | Should -Be 5
        ($fit | Invoke-SirSimulation -RecoveryRate 1e9).Duration | Should -BeLessThan 1e-6
    }

    It 'refuses <Id> before any work' -ForEach @(
        @{ Id = 'UnknownParameter'; Change = @{ Prior = @{ Gamma = 'Uniform(0, 1)' } } }
        @{ Id = 'PriorOutOfRange'; Change = @{ Prior = @{ RecoveryRate = 'Normal(0.4, 0.2)' } } }
        @{ Id = 'InvalidDistribution'; Change = @{ Prior = @{ RecoveryRate = 'Gamma(2, 10)' } } }
        @{ Id = 'InvalidPrior'; Change = @{ Prior = @{} } }
        @{ Id = 'InvalidInput'; Change = @{ Observed = 'cases.csv' } }
        @{ Id = 'InvalidDistance'; Change = @{ Distance = 'Manhattan' } }
        @{ Id = 'ParameterHasNoEffect'; Change = @{ ChainCount = 2 } }
        @{ Id = 'ParameterHasNoEffect'; Change = @{ Padding = 0 } }
    ) {
        $arguments = $quick.Clone()
        $Change.GetEnumerator().ForEach({ $arguments[$_.Key] = $_.Value })
        { $model | Invoke-AbcFit @arguments } | Should -Throw -ErrorId "$Id,*"
    }

    It 'stops on Ctrl+C in the middle of <Name>, and leaves no thread at work' -ForEach @(
        @{ Name = 'a fit'; Script = '$m | Invoke-AbcFit -Observed 9 -Prior @{ RecoveryRate = ''Uniform(0, 1)'' } -Method Rejection -MaxSimulations 1e12' }
        @{ Name = 'one run'; Script = '$m | Invoke-SirSimulation -Dynamics SIS -MaxTime 1e12 -Runs 2' }
    ) {
        $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; `$m = New-SirModel -NodeCount 5000 -WellMixed -TransmissionRate 0.001 -RecoveryRate 1 -InitialInfected 50; $Script")
        $null = $shell.BeginInvoke()
        while ($shell.Streams.Progress.Count -eq 0 -and $shell.InvocationStateInfo.State -eq 'Running') { Start-Sleep -Milliseconds 20 }

        # Stop returns only once the cmdlet has joined its workers. Left alone, this work would take years.
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        $shell.Streams.Error | Should -BeNullOrEmpty
        $shell.Dispose()
    }
}

Describe 'The main job' {
    It 'goes from the MERS line list to a posterior and a forecast' {
        $observed = Import-ContactGraph (Get-RealData mers_korea_2015_contacts.csv) -NodePath (Get-RealData mers_korea_2015_linelist.csv) -DetectionTimeColumn dt_report
        $observed.NodeCount, $observed.EdgeCount, $observed.Span | Should -Be 162, 98, 28
        $june5 = $observed | Get-ObservedGraph -Time ([datetime] '2015-06-05' - $observed.StartDate).Days
        $june5.NodeCount, $june5.EdgeCount | Should -Be 42, 37
        $growth = New-ContactGraph -Population -NodeCount 5000 -Seed 1 |
            New-GrowthModel -InitialInfected 20 -PartnerRetention 0.5 -ContactRate 1 -InfectionProbability 0.1 -DetectionRate 0.1 -TracingRate 0.2 -TracingStart 0 -TracingEnd 14
        $mers = Invoke-AbcFit -Model $growth -Observed $observed -Prior @{ DetectionRate = 'Gamma(mean=0.1, sd=0.1)'; InfectionProbability = 'Uniform(0, 0.5)' } -ParticleCount 100 -MaxSimulations 3000 -Seed 1
        $mers.Estimates | ForEach-Object { $_.Upper - $_.Lower | Should -BeLessThan (($_.PriorUpper - $_.PriorLower) / 2) }
        $atEnd = ($mers | Invoke-SirSimulation -Runs 200 -Seed 1 | Get-EpiCurve)[-1]
        $atEnd.RemovedLower -le 162 -and $atEnd.RemovedUpper -ge 162 | Should -BeTrue
    }
}
