BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $model = New-SirModel -NodeCount 300 -WellMixed -TransmissionRate 0.002 -RecoveryRate 0.25 -InitialInfected 5
    $cases = 7, 3, 6, 7, 11, 13, 17, 21, 24, 23, 22, 20, 17, 14, 12, 9, 8, 6, 4, 4, 3, 2, 2, 1, 1
    function ConvertTo-Rows($Counts) { 0..($Counts.Count - 1) | ForEach-Object { @{ Time = $_; Count = $Counts[$_]; Date = ([datetime] '2024-03-01').AddDays($_) } } }
    $rows = ConvertTo-Rows $cases
    $prior = @{ TransmissionRate = 'Uniform(0, 0.006)'; RecoveryRate = 'Uniform(0, 1)' }
    $quick = @{ ParticleCount = 100; MaxSimulations = 6000; Seed = 1 }
    $fit = Invoke-AbcFit $model $rows -Prior $prior @quick
}

Describe 'The default fit' {
    It 'learns its summaries, spends its budget, and is the same on one thread' {
        $fit.Distance, $fit.Simulations | Should -Be 'Learned', 6000
        (Invoke-AbcFit $model $rows -Prior $prior @quick -ThrottleLimit 1).Particles | ConvertTo-Csv | Should -Be ($fit.Particles | ConvertTo-Csv)
    }

    It 'derives the reproduction number and the doubling time from each draw' {
        $numbers = $fit.Particles | Measure-Object { $_.Weight * 299 * $_.TransmissionRate / ($_.RecoveryRate + $_.TransmissionRate) } -Sum
        $times = $fit.Particles | Measure-Object { $_.Weight * [Math]::Log(2) / (298 * $_.TransmissionRate - $_.RecoveryRate) } -Sum
        $fit.Derived.Parameter | Should -Be 'ReproductionNumber', 'DoublingTime'
        [Math]::Abs($fit.Derived[0].Mean / $numbers.Sum - 1) | Should -BeLessThan 1e-6
        [Math]::Abs($fit.Derived[1].Mean / $times.Sum - 1) | Should -BeLessThan 1e-6
    }

    It 'dates a fitted measure, which can then be taken away' {
        $measured = $model | New-SirModel -TransmissionRate 0.003 -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.9 -From 1) |
            Invoke-AbcFit -Observed $rows[0..7] -Prior @{ 'ContactReduction.From' = 'Uniform(0, 8)' } @quick
        $from = $measured.Derived | Where-Object Parameter -EQ ContactReduction.From
        ($from.MedianDate - [datetime] '2024-03-01').TotalDays - $measured.Estimates[0].Median | ForEach-Object { [Math]::Abs($_) } | Should -BeLessThan 1e-6
        $without = $measured | Invoke-SirSimulation -Intervention @() -Runs 50 -Seed 1 -MaxTime 60
        $plain = $model | Invoke-SirSimulation -TransmissionRate 0.003 -Runs 50 -Seed 1 -MaxTime 60
        $without.FinalSize | Should -Be $plain.FinalSize
    }
}

Describe 'New-EpiObservation' {
    It 'fits two series by <Method>, each with its own numbers, and keeps them through a file' -ForEach @{ Method = 'Smc' }, @{ Method = 'Particle' } {
        $fifth = ConvertTo-Rows ($cases | ForEach-Object { [Math]::Round($_ / 5) })
        $observed = (New-EpiObservation $rows -Name Cases -CountDispersion 50), (New-EpiObservation $fifth -Name Sample)
        $both = Invoke-AbcFit $model $observed -Prior @{ 'Sample.ReportingProbability' = 'Uniform(0, 1)' } -Method $Method @quick
        $both.Estimates[0].Lower | Should -BeLessThan 0.2
        $both.Estimates[0].Upper | Should -BeGreaterThan 0.2
        $both.Estimates[0].StandardDeviation | Should -BeLessThan 0.05
        $both | Export-AbcFit "$TestDrive/$Method.epifit"
        $check = Import-AbcFit "$TestDrive/$Method.epifit" | Test-AbcFit -Runs 50 -Seed 1
        $check.Statistics | ConvertTo-Csv | Should -Be (($both | Test-AbcFit -Runs 50 -Seed 1).Statistics | ConvertTo-Csv)
        Get-Content -Raw ($both | Export-EpiReport "$TestDrive/$Method.html" -Runs 20 -MaxTime 30) | Should -BeLike '*Sample per day*CountDispersion*'
    }

    It 'refuses <Settings.Keys>' -ForEach @(
        @{ Settings = @{ AsOf = 30 } }, @{ Settings = @{ DayOfWeek = 1, 2 } }, @{ Settings = @{ Transition = 'I -> R'; Compartment = 'R' } }
    ) {
        { New-EpiObservation $rows @Settings } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}

Describe 'A fit warns truly' {
    It 'of nothing but a trade-off where all is well' {
        $fit.Warnings -notlike '* trade off *' | Should -BeNullOrEmpty
        ($fit | Test-AbcFit -Runs 200 -Seed 1).Warning | Should -BeNullOrEmpty
    }

    It 'that the tolerance sets the width' {
        (Invoke-AbcFit $model $rows -Prior $prior @quick -Distance Summary -MaxGenerations 4).Warnings -like 'The tolerance, not the data*' | Should -HaveCount 1
    }

    It 'of a prior 1,000 times too wide, or recovers from it' {
        $wide = @{ TransmissionRate = 'Uniform(0, 0.006)'; RecoveryRate = 'Uniform(0, 1000)' }
        (Invoke-AbcFit $model $rows -Prior $wide @quick -Distance Summary).Warnings -like '*Priors that are far too wide*' | Should -HaveCount 1
        $recovered = (Invoke-AbcFit $model $rows -Prior $wide @quick -MaxSimulations 20000).Estimates[0]
        $recovered.Median | Should -BeGreaterThan $fit.Estimates[0].Lower
        $recovered.Median | Should -BeLessThan $fit.Estimates[0].Upper
    }

    It 'to narrow, not widen, a prior from 0 that is ten times too wide' {
        $warnings = (Invoke-AbcFit $model $rows -Prior @{ RecoveryRate = 'Uniform(0, 10)' } @quick -Distance Summary).Warnings
        $warnings -like '*Narrow it at the high end*' | Should -HaveCount 1
        $warnings -like '*widen*' | Should -BeNullOrEmpty
    }

    It 'of more cases than people, and of none at all, with <_>' -ForEach 'Learned', 'Summary' {
        $padded = ConvertTo-Rows (@($cases | ForEach-Object { 2 * $_ }) + @(0) * 200)
        (Invoke-AbcFit $model $padded -Prior $prior @quick -Distance $_).Warnings -like '*adds up to 514*' | Should -HaveCount 1
        $none = Invoke-AbcFit $model (ConvertTo-Rows (@(0) * 30)) -Prior $prior @quick -Distance $_
        $none.Warnings -like '*adds up to 0*' | Should -HaveCount 1
        $none.Estimates[0].StandardDeviation | Should -BeGreaterThan 0.1
    }

    It 'of counts that are far noisier than the model''s, by <_>' -ForEach 'Smc', 'Particle' {
        $noisy = ConvertTo-Rows (0..24 | ForEach-Object { [Math]::Round($cases[$_] * ($_ % 3 -eq 0 ? 1.2 : 0.1)) })
        $settings = $_ -eq 'Particle' ? @{ Method = $_; FilterSize = 50 } : @{}
        (Invoke-AbcFit $model $noisy -Prior $prior -ReportingProbability 0.5 @quick @settings).Warnings -like '*CountDispersion*' | Should -Not -BeNullOrEmpty
    }

    It 'of a fall in transmission that the model lacks, <Case>' -ForEach @(
        @{ Case = 'in a large outbreak'
            Cut = 15, 7, 10, 21, 22, 31, 52, 77, 81, 118, 50, 46, 37, 26, 27, 31, 33, 29, 17, 16, 15, 16, 23, 17, 8, 9, 16, 16, 12, 8, 10, 5, 2 }
        @{ Case = 'where it could pass for the depletion of the susceptible'
            Cut = 16, 5, 7, 5, 7, 12, 15, 33, 58, 54, 23, 25, 20, 19, 19, 8, 10, 13, 6, 9, 10, 8, 8, 6, 11, 13, 8, 17, 7, 7, 12, 7, 7, 5, 3, 5, 5, 2, 1, 6 }
    ) {
        $plain = New-SirModel -NodeCount 2000 -WellMixed -ReproductionNumber 2.5 -RecoveryRate 0.25 -InitialInfected 10
        $wide = @{ ReproductionNumber = 'Uniform(1, 5)'; RecoveryRate = 'Uniform(0.05, 1)' }
        (Invoke-AbcFit $plain (ConvertTo-Rows $Cut) -Prior $wide @quick).Warnings -like '*If transmission changed*' | Should -HaveCount 1
    }

    It 'that a band from extinction to a large outbreak shows no good fit' {
        $lucky = $model | New-SirModel -InitialInfected 3 -Dispersion 0.15 | Invoke-AbcFit -Observed $rows -Prior @{ TransmissionRate = 'Uniform(0, 0.006)' } @quick
        $check = $lucky | Test-AbcFit -Runs 300 -Seed 1 -WarningVariable warnings
        $check.Coverage | Should -BeGreaterThan 0.9
        $check.ShareAlike | Should -BeLessThan 0.5
        "$warnings" | Should -BeLike '*too wide for their coverage*'
    }

    It 'that counts were taken as infections where there is a latent stage' {
        $arguments = @{ Model = $model | New-SirModel -LatentPeriod 2; Observed = $rows; Prior = $prior; MaxSimulations = 400 }
        $null = Invoke-AbcFit @arguments -WarningVariable unnamed
        $null = Invoke-AbcFit @arguments -Compartment Infectious -WarningVariable named
        $unnamed -like '*If they are onsets, give -Compartment Infectious*' | Should -HaveCount 1
        $named -like '*If they are onsets*' | Should -BeNullOrEmpty
    }
}

Describe 'Links of infection' {
    It 'are what a line list has, also through <_>' -ForEach 'epigraph', 'graphml', 'gexf', 'gml' {
        Set-Content "$TestDrive/list.csv" 'id,infector,onset', 'a,,0', 'b,a,3', 'c,a,4'
        Import-ContactGraph "$TestDrive/list.csv" -DetectionTimeColumn onset | Export-ContactGraph "$TestDrive/list.$_"
        (Import-ContactGraph "$TestDrive/list.$_").LinkKind | Should -Be 'Infection'
    }
}
