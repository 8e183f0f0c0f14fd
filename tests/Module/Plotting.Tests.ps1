BeforeDiscovery {
    $charts = @(
        @{ Title = 'Epidemic curve'; Text = 'Time (days)'; Draw = { $runs | Get-EpiCurve -Step 0.25 | Export-EpiPlot $args[0] -TimeUnit days } }
        @{ Title = 'Epidemic curve'; Text = 'Share of people'; Draw = { $model | Invoke-EpiOde | Export-EpiPlot $args[0] } }
        @{ Title = 'Epidemic curve'; Text = 'Equations'; Draw = { $runs | Export-EpiPlot $args[0] -Overlay ($model | Invoke-EpiOde) } }
        @{ Title = 'Epidemic curve'; Text = 'New cases per day'; Draw = { $runs | Export-EpiPlot $args[0] -Overlay $cases } }
        @{ Title = 'Epidemic curve'; Text = '2025-03-01 00:00'; Draw = { $model | Invoke-SirSimulation -MaxTime 1 -Seed 1 | Export-EpiPlot $args[0] -StartDate 2025-03-01 } }
        @{ Title = 'Epidemic curves'; Text = 'RecoveryRate = 2, TransmissionRate = 0.5'; Draw = { $sweep | Get-EpiCurve | Export-EpiPlot $args[0] } }
        @{ Title = 'Detections by type'; Text = 'Traced'; Draw = { $observed | Export-EpiPlot $args[0] Detections } }
        @{ Title = 'Outbreak sizes'; Text = 'Share of runs'; Draw = { $runs | Export-EpiPlot $args[0] Size } }
        @{ Title = 'Outbreak sizes'; Text = 'RecoveryRate = 1, TransmissionRate = 0.2'; Draw = { $sweep | Measure-EpiOutbreak | Export-EpiPlot $args[0] } }
        @{ Title = 'FinalSize by RecoveryRate and TransmissionRate'; Text = '0.5'; Draw = { $sweep | Export-EpiPlot $args[0] HeatMap } }
        @{ Title = 'MeanFinalSize by RecoveryRate and TransmissionRate'; Text = '0.5'; Draw = { $grid | Invoke-SirSimulation -Graph $graph -Runs 9 -Seed 1 -Summary | Export-EpiPlot $args[0] } }
        @{ Title = 'Scenarios against the baseline'; Text = 'Isolation'; Draw = { $model | Compare-EpiScenario -Intervention (New-EpiIntervention -Isolation -Delay 0.2) -Runs 20 -Seed 1 | Export-EpiPlot $args[0] } }
        @{ Title = 'Posteriors against priors'; Text = 'Prior'; Draw = { $fit | Export-EpiPlot $args[0] } }
        @{ Title = 'Pairs of parameters'; Text = 'RecoveryRate'; Draw = { $fit | Export-EpiPlot $args[0] Pairs } }
        @{ Title = 'Tolerance by generation of the pilot'; Text = 'Generation'; Draw = { $fit | Export-EpiPlot $args[0] Tolerance } }
        @{ Title = 'MCMC traces'; Text = 'Chain 4'; Draw = { $fit | Export-EpiPlot $args[0] Trace } }
        @{ Title = 'Forecast against the data'; Text = 'End of the fitted data'; Draw = { $fit | Export-EpiPlot $args[0] Forecast -MaxTime 10 -Runs 50 } }
        @{ Title = 'Predictions against the data'; Text = 'Observed'; Draw = { $fit | Test-AbcFit -Runs 50 -Seed 1 | Export-EpiPlot $args[0] } }
        @{ Title = 'Contact network by Sex'; Text = 'F'; Draw = { $observed | Export-EpiPlot $args[0] -ColorBy sex } }
        @{ Title = 'Contact network by Community'; Text = 'Community 2'; Draw = { $graph | Find-ContactCommunity -Seed 1 | Export-EpiPlot $args[0] } }
        @{ Title = 'Run 1 at time 0'; Text = 'Infectious (5)'; Draw = { $runs[0] | Export-EpiPlot $args[0] Network -Time 0 } }
        @{ Title = 'Transmission tree'; Text = 'Generation'; Draw = { $runs[0] | Get-TransmissionTree | Export-EpiPlot $args[0] } }
        @{ Title = 'Matched graphs'; Text = 'Unmatched'; Draw = { $graph | Measure-GraphDistance -ReferenceGraph $observed | Export-EpiPlot $args[0] } }
        @{ Title = 'Degree distribution'; Text = 'Degree (contacts)'; Draw = { $graph | Export-EpiPlot $args[0] Degree -MinimumDegree 3 } }
    )
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Chromium.ps1"
    $WarningPreference = 'SilentlyContinue'
    $graph = New-ContactGraph -BarabasiAlbert -NodeCount 150 -EdgesPerNode 3 -Seed 1
    $model = $graph | New-SirModel -TransmissionRate 0.5 -RecoveryRate 1 -InitialInfected 5
    $runs = $model | Invoke-SirSimulation -Runs 30 -Seed 1
    $grid = foreach ($rate in 0.2, 0.5) { foreach ($recovery in 1, 2) { @{ TransmissionRate = $rate; RecoveryRate = $recovery } } }
    $sweep = $grid | Invoke-SirSimulation -Graph $graph -Runs 10 -Seed 1
    $cases = Import-EpiIncidence "$ProjectRoot/examples/data/daily.csv"
    $observed = Import-ContactGraph "$ProjectRoot/examples/data/contacts.csv" -NodePath "$ProjectRoot/examples/data/cases.csv" -DetectionTimeColumn reported
    $fit = $model | Invoke-AbcFit -Observed $cases -Method Mcmc -MaxSimulations 2000 -Seed 1 -Prior @{
        TransmissionRate = 'LogUniform(0.01, 1)'; RecoveryRate = 'Uniform(0.1, 2)'
    }

    function Get-Text($File) { ([xml] (Get-Content -LiteralPath $File -Raw)).GetElementsByTagName('text').InnerText }
}

AfterAll { Stop-Chromium }

Describe 'The chart <Title>, with <Text>' -ForEach $charts {
    It 'is written as SVG' {
        $texts = Get-Text (& $Draw "$TestDrive/chart.svg")
        $texts[0] | Should -BeExactly $Title
        $texts | Should -Contain $Text
    }

    It 'is written as a PDF that Poppler reads without complaint' {
        $lines = & (Get-TestTool pdftotext) -raw (& $Draw "$TestDrive/chart.pdf") - 2>&1
        $lines | Should -BeOfType string
        $lines[0] | Should -BeExactly $Title
        "$lines".Contains($Text) | Should -BeTrue
    }
}

Describe 'Every chart' {
    It 'has no label that Chromium clips or sets over another' -ForEach @{ All = $charts } {
        $browser = Get-Chromium
        Set-Content "$TestDrive/all.html" '<meta charset="utf-8">', ($All | ForEach-Object { Get-Content (& $_.Draw "$TestDrive/one.svg") -Raw })
        Open-Page $browser "$TestDrive/all.html"
        Invoke-PageScript $browser 'document.querySelectorAll("svg").length' | Should -Be $All.Count
        Get-ClippedText $browser | Should -BeNullOrEmpty

        Invoke-PageScript $browser 'document.querySelector("text").setAttribute("x", 790)'
        Get-ClippedText $browser | Should -Be 'Epidemic curve: Epidemic curve' -Because 'the check must be able to fail'
    }
}

Describe 'Export-EpiPlot' {
    It 'draws one picture from runs, from their rows, and from those rows in a CSV file, in any culture' {
        $expected = Get-Content ($sweep | Export-EpiPlot "$TestDrive/runs.svg" -Step 0.5) -Raw
        Get-Content ($sweep | Get-EpiCurve -Step 0.5 | Export-EpiPlot "$TestDrive/rows.svg") -Raw | Should -BeExactly $expected
        $rows = $sweep | Get-EpiCurve -Step 0.5 | ConvertTo-Csv | ConvertFrom-Csv
        Use-Culture de-DE { Get-Content ($rows | Export-EpiPlot "$TestDrive/csv.svg") -Raw } | Should -BeExactly $expected
    }

    It 'names curves in the order in which they come' {
        $texts = Get-Text (@($model | Invoke-EpiOde; $model | Invoke-EpiOde -Method MassAction) | Export-EpiPlot "$TestDrive/a.svg" -Overlay $runs -Legend Volz, Mixed, Runs)
        $texts[2..4] | Should -Be Volz, Mixed, Runs
        ([xml] (Get-Content "$TestDrive/a.svg" -Raw)).svg.path[0..2].ForEach({ $_.HasAttribute('stroke-dasharray') }) | Should -Be $true, $true, $false
    }

    It 'keeps awkward ids as text in SVG and PDF' {
        $ids = '<script>', 'a) Tj (b\', 'x_{1} & β', '東京', '"]]>'
        $odd = 1..4 | ForEach-Object { [pscustomobject] @{ Source = $ids[0]; Target = $ids[$_] } } | New-ContactGraph
        Get-Text ($odd | Export-EpiPlot "$TestDrive/odd.svg") | Select-Object -Last 5 | Should -BeExactly $ids
        $pdf = $odd | Export-EpiPlot "$TestDrive/odd.pdf" -WarningVariable warnings
        $warnings | Should -Match 'lack 2 characters'
        & (Get-TestTool pdftotext) -raw -enc UTF-8 $pdf "$TestDrive/odd.txt"
        $ids | Where-Object { -not (Get-Content "$TestDrive/odd.txt" -Raw).Contains($_) } | Should -BeNullOrEmpty
    }

    It 'takes a title and a size, and emits the file' {
        $file = $graph | Export-EpiPlot -LiteralPath 'TestDrive:/a[1].svg' -Title Ward -Width 500 -Height 400
        $file | Should -BeOfType IO.FileInfo
        $svg = ([xml] (Get-Content -LiteralPath $file -Raw)).svg
        $svg.title, $svg.width, $svg.height | Should -Be Ward, 500, 400
    }

    It 'writes nothing under -WhatIf or -NoClobber, and keeps the old file when drawing fails' {
        $graph | Export-EpiPlot "$TestDrive/none.svg" -WhatIf | Should -BeNullOrEmpty
        "$TestDrive/none.svg" | Should -Not -Exist
        Set-Content "$TestDrive/old.svg" old
        { $graph | Export-EpiPlot "$TestDrive/old.svg" -NoClobber } | Should -Throw -ErrorId 'FileExists*'
        { $graph | Export-EpiPlot "$TestDrive/old.svg" -ColorBy Age } | Should -Throw -ErrorId 'UnknownAttribute*'
        Get-Content "$TestDrive/old.svg" | Should -Be old
    }

    It 'refuses with <Id>: <Draw>' -ForEach @(
        @{ Id = 'UnknownFormat'; Draw = { $graph | Export-EpiPlot "$TestDrive/a.png" } }
        @{ Id = 'InvalidInput'; Draw = { @() | Export-EpiPlot $path } }
        @{ Id = 'InvalidInput'; Draw = { $model | Export-EpiPlot $path } }
        @{ Id = 'InvalidInput'; Draw = { $graph, $graph | Export-EpiPlot $path } }
        @{ Id = 'InvalidInput'; Draw = { $graph, (New-ContactGraph -Complete -NodeCount 3) | Measure-DegreeTail | Export-EpiPlot $path } }
        @{ Id = 'WrongChart'; Draw = { $runs | Export-EpiPlot $path Tree } }
        @{ Id = 'WrongChart'; Draw = { $runs | Export-EpiPlot $path Detections } }
        @{ Id = 'ParameterHasNoEffect'; Draw = { $fit | Export-EpiPlot $path -MaxTime 9 } }
        @{ Id = 'ParameterHasNoEffect'; Draw = { $cases | Export-EpiPlot $path -Step 2 } }
        @{ Id = 'ParameterHasNoEffect'; Draw = { $runs | Export-EpiPlot $path -NodeCount 9 } }
        @{ Id = 'MissingNodeCount'; Draw = { $model | Invoke-EpiOde | Export-EpiPlot $path -Overlay $cases } }
        @{ Id = 'AmbiguousSweep'; Draw = { $runs | Export-EpiPlot $path HeatMap } }
        @{ Id = 'InvalidCurve'; Draw = { $runs | Get-EpiCurve | Sort-Object Time -Descending | Export-EpiPlot $path } }
    ) {
        $path = "$TestDrive/refused.svg"
        $Draw | Should -Throw -ErrorId "$Id,*"
        $path | Should -Not -Exist
    }
}

Describe 'Show-EpiPlot' {
    It 'shows the peak of a curve within the width' {
        $curve = $runs[0] | Get-EpiCurve -Step 0.5
        $lines = $curve | Show-EpiPlot -Width 50 -Height 4
        $lines[0] | Should -BeLike "Infectious: peak $(($curve.Infectious | Measure-Object -Maximum).Maximum) at time *"
        $lines[1] | Should -Match '█'
        $lines.Count | Should -Be 8
        ($lines.ForEach('Length') | Measure-Object -Maximum).Maximum | Should -Be 50
    }

    It 'shows each posterior, in ASCII if asked' {
        $lines = $fit | Show-EpiPlot -Ascii
        $lines -match '^\w+Rate: ' | Should -HaveCount 2
        $lines -match '[^ -~]' | Should -BeNullOrEmpty
    }

    It 'sends no control character of a label to the terminal' {
        $named = "red`e[31m", 'plain' | ForEach-Object { @{ Name = $_ } } | Invoke-SirSimulation -Model $model -Seed 1
        ($named | Show-EpiPlot)[0] | Should -Match '^red \[31m: Infectious'
    }
}
