BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $weeks = Import-EpiIncidence "$ProjectRoot/examples/data/weekly.csv" -GroupBy region
    $north = $weeks | Where-Object Series -EQ North
    $settings = @{ GenerationInterval = 'Gamma(mean=15, sd=9)'; Seed = 1 }
}

Describe 'Get-EpiForecast' {
    It 'dates the steps after the last count of each series' {
        $rows = $weeks | Get-EpiForecast @settings -Horizon 2
        $rows.ForEach({ '{0} {1} {2:yyyy-MM-dd} {3}' -f $_.Series, $_.Time, $_.Date, $_.Horizon }) |
            Should -Be 'North 140 2024-05-20 1', 'North 147 2024-05-27 2', 'South 140 2024-05-20 1', 'South 147 2024-05-27 2'
        ($north | Get-EpiForecast @settings -Horizon 2 -QuantileLevel 0.025, 0.975).Value | Should -Be $rows[0].Lower, $rows[0].Upper, $rows[1].Lower, $rows[1].Upper
    }

    It 'takes gaps, and rows with only dates' {
        $gappy = $north | Where-Object Time -NE 70 | Select-Object Date, Count | Get-EpiForecast @settings
        $gappy[0].Date | Should -Be ([datetime] '2024-05-20')
        $gappy[0].Median / ($north | Get-EpiForecast @settings)[0].Median | ForEach-Object { [Math]::Abs($_ - 1) } | Should -BeLessThan 0.15
    }

    It 'goes on from a saved filter to the same forecast, and begins again where counts were revised' {
        $saved = @{ CheckpointPath = "$TestDrive/nightly.filter"; Verbose = $true }
        $null = $north[0..14] | Get-EpiForecast @settings @saved
        $note, $rows = $north | Get-EpiForecast @settings @saved 4>&1
        "$note" | Should -BeLike '*went on after 15 steps*'
        $rows | ConvertTo-Csv | Should -Be ($north | Get-EpiForecast @settings | ConvertTo-Csv)
        "$(@($north[1..19] | Get-EpiForecast @settings @saved 4>&1)[0])" | Should -BeLike '*began again*'
    }

    It 'says what too few counts, all zeros and a far horizon lack' {
        { 1, 2, 3 | Get-EpiForecast @settings } | Should -Throw '*at least 4*'
        { 0, 0, 0, 0, 0 | Get-EpiForecast @settings } | Should -Throw '*Every count*is 0*'
        { $north | Get-EpiForecast } | Should -Throw '*-GenerationInterval*'
        { $north | Get-EpiForecast @settings -IncludeHidden } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
        $null = $north | Get-EpiForecast @settings -Horizon 30 -WarningVariable warnings
        "$warnings" | Should -BeLike '*about 6 steps*'
    }

    It 'continues a traced graph from what was seen, on any number of threads' {
        $observed = Import-ContactGraph "$ProjectRoot/examples/data/contacts.csv" -NodePath "$ProjectRoot/examples/data/cases.csv" -DetectionTimeColumn reported -TimeOrigin 2025-01-01
        $truth = Import-PowerShellDataFile "$ProjectRoot/examples/data/truth.psd1"
        $fit = New-ContactGraph -Population -NodeCount 5000 -Seed 1 | New-GrowthModel @truth |
            Invoke-AbcFit -Observed $observed -MaxTime 45 -Prior @{ DetectionRate = 'Uniform(0.01, 0.04)' } -ParticleCount 50 -MaxSimulations 500 -Seed 1
        $one, $two = 1, 2 | ForEach-Object { , ($fit | Get-EpiForecast -Step 14 -Horizon 1 -Runs 200 -IncludeHidden -Seed 1 -ThrottleLimit $_) }
        $one | ConvertTo-Csv | Should -Be ($two | ConvertTo-Csv)
        $one[0].Date | Should -Be ([datetime] '2025-02-16')
        $before, $after = $observed | Measure-ContactGraph -Time 45, 59
        foreach ($pair in @{ Detections = $after.NodeCount - $before.NodeCount; Edges = $after.EdgeCount; LargestComponent = $after.LargestComponent }.GetEnumerator()) {
            $row = $one | Where-Object Series -EQ $pair.Key
            $row.Lower -le $pair.Value -and $pair.Value -le $row.Upper | Should -BeTrue -Because $pair.Key
        }
        ($one | Where-Object Series -EQ Edges).Lower | Should -BeGreaterOrEqual $before.EdgeCount
        $one.Series | Should -Contain 'Infectious (hidden)'
    }

    It 'forecasts complete counts from a fit to incomplete ones' {
        $rows = 0..9 | ForEach-Object { @{ Time = $_; Count = $_ -lt 8 ? 20 : 0 } }
        $forecast = New-SirModel -NodeCount 100000 -WellMixed -TransmissionRate 0 -RecoveryRate 1 -ImportRate 0.0002 -InitialInfected 0 |
            Invoke-AbcFit -Observed (New-EpiObservation $rows -ReportingDelay 2 -AsOf 10 -CountDispersion 100) -Prior @{ RecoveryRate = 'Uniform(1, 2)' } -MaxSimulations 400 -Seed 1 |
            Get-EpiForecast -Horizon 1 -Runs 100 -Seed 1
        $forecast.Lower -le 20 -and 20 -le $forecast.Upper -and $forecast.Lower -gt 5 | Should -BeTrue
    }
}

Describe 'Judging a forecast' {
    It 'scores rows alike, straight or through a file' {
        $levels = @(0.01, 0.025) + (1..19).ForEach({ $_ / 20 }) + 0.975, 0.99
        $straight = $north[0..11] | Get-EpiForecast @settings | Measure-EpiForecast -Observed $weeks
        $straight.Observed | Should -Be $north[12..15].ForEach({ $_.Count })
        $stored = $north[0..11] | Get-EpiForecast @settings -QuantileLevel $levels | ConvertTo-Csv | ConvertFrom-Csv
        ($stored | Measure-EpiForecast -Observed $weeks).Score | Should -Be $straight.Score
    }

    It 'writes a hub''s file, whose horizons count from the last day of the data' {
        $weeks | Get-EpiForecast @settings -Horizon 2 | Export-EpiForecast "$TestDrive/hub.csv" -Target 'wk, inc'
        $rows = Import-Csv "$TestDrive/hub.csv"
        $rows | Should -HaveCount (2 * 2 * 23)
        $rows[-1].PSObject.Properties.ForEach({ "$($_.Name)=$($_.Value)" })[0..6] |
            Should -Be 'reference_date=2024-05-19', 'target=wk, inc', 'horizon=2', 'target_end_date=2024-06-02', 'location=South', 'output_type=quantile', 'output_type_id=0.99'
    }

    It 'back-tests a fit by fitting it again' {
        $model = New-SirModel -NodeCount 2000 -WellMixed -ReproductionNumber 2 -RecoveryRate 0.2 -InitialInfected 10 -MaxTime 25
        $test = Invoke-AbcFit $model ($model | Invoke-SirSimulation -Seed 1) -Prior @{ ReproductionNumber = 'Uniform(1, 4)' } -ParticleCount 50 -MaxSimulations 600 -Seed 1 |
            Test-EpiForecast -OriginCount 2 -Runs 50 -Seed 1
        $test.Origins, $test.Forecasts.Count | Should -Be 2, 14
        $test.RelativeScore | Should -BeLessThan 1
    }

    It 'beats persistence on the nine real series, whose baseline is the reference''s' {
        $tests = Import-Csv (Get-RealData forecast_series.csv) | Group-Object Series | ForEach-Object {
            $_.Group | Test-EpiForecast -GenerationInterval "Gamma(mean=$($_.Group[0].GenerationMean), sd=$($_.Group[0].GenerationSd))" -Seed 1
        }
        $tests.Origins | Should -Be 9, 61, 26, 28, 25, 24, 11, 8, 6
        $reference = 13.1, 38.4, 8220, 4390, 7320, 3.44, 2.90, 9.5, 64.4
        0..8 | ForEach-Object { [Math]::Abs($tests[$_].BaselineScore / $reference[$_] - 1) | Should -BeLessThan 0.02 }
        [Math]::Exp(($tests | Measure-Object { [Math]::Log($_.RelativeScore) } -Average).Average) | Should -BeLessThan 0.85
        [Math]::Abs(($tests.Forecasts | Measure-Object { [int] $_.Covered90 } -Average).Average - 0.9) | Should -BeLessThan 0.05
    }
}

Describe 'Measure-EpiReproduction' {
    It 'gives EpiEstim''s values' {
        $expected = Import-Csv (Get-RealData flu2009_expected_rt.csv)
        $ours = Import-EpiIncidence (Get-RealData flu2009_incidence.csv) | Measure-EpiReproduction -GenerationWeight (Import-Csv (Get-RealData flu2009_serial_interval.csv)).p
        $ours.Time | Should -Be $expected.ForEach({ $_.t_end - 1 })
        foreach ($pair in @{ Mean = 'Mean.R.'; Lower = 'Quantile.0.025.R.'; Median = 'Median.R.'; Upper = 'Quantile.0.975.R.' }.GetEnumerator()) {
            0..($ours.Count - 1) | ForEach-Object { [Math]::Abs($ours[$_].($pair.Key) - $expected[$_].($pair.Value)) | Should -BeLessThan 1e-6 }
        }
    }
}

Describe 'Get-EpiNowcast' {
    BeforeAll {
        $list = Import-Csv "$ProjectRoot/examples/data/reports.csv"
        $nowcast = $list | Get-EpiNowcast -AsOf 2024-04-10 -Seed 1
    }

    It 'uses no report after its day' {
        $list | Where-Object reported -LE '2024-04-10' | Get-EpiNowcast -Seed 1 | ConvertTo-Csv | Should -Be ($nowcast | ConvertTo-Csv)
        $nowcast[-1].Date, $nowcast[-1].Horizon | Should -Be ([datetime] '2024-04-10'), 0
    }

    It 'keeps late reports from looking like a decline' {
        $raw = $nowcast | Select-Object Time, @{ Name = 'Count'; Expression = 'Reported' }
        $interval = @{ GenerationInterval = 'Gamma(mean=5, sd=2)' }
        ($raw | Measure-EpiReproduction @interval -Window 4)[-1].Upper | Should -BeLessThan 1
        ($nowcast | Measure-EpiReproduction @interval -Window 4)[-1].Median | Should -BeGreaterThan 1
        ($nowcast | Get-EpiForecast @interval -Seed 1)[0].Median | Should -BeGreaterThan (2 * ($raw | Get-EpiForecast @interval -Seed 1)[0].Median)
    }

    It 'warns where a backlog looks like an explosion' {
        $null = Get-EpiNowcast (Get-RealData hus_germany_2011.csv) -AsOf 2011-05-26 -WarningVariable warnings
        "$warnings" | Should -BeLike '*backlog*'
    }
}

Describe 'Charts' {
    It 'draw <Title>' -ForEach @(
        @{ Title = 'Forecast'; Make = { $weeks | Get-EpiForecast @settings } }
        @{ Title = 'Forecasts from earlier origins'; Make = { $north | Test-EpiForecast @settings } }
        @{ Title = 'Reproduction number'; Make = { $weeks | Measure-EpiReproduction @settings -Method Filter } }
        @{ Title = 'Nowcast'; Make = { Get-EpiNowcast "$ProjectRoot/examples/data/reports.csv" -Step 7 } }
    ) {
        ([xml] (Get-Content -Raw (& $Make | Export-EpiPlot "$TestDrive/chart.svg"))).DocumentElement.InnerText | Should -BeLike "*$Title*95%*"
    }
}
