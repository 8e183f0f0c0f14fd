BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Chromium.ps1"
    $WarningPreference = 'SilentlyContinue'

    # Were any of these read as markup, it would add an element, ask for a file or set a flag.
    $awkward = '</script><script>window.ran=1</script>', '<img src="x.png" onerror="window.ran=1">', '"><b id="bold">', "'&lt;</svg><!--"
    $ids = $awkward + (5..60).ForEach({ "P$_" })
    $graph = New-ContactGraph -BarabasiAlbert -NodeCount 60 -EdgesPerNode 2 -Seed 7 | Get-ContactEdge |
        ForEach-Object { [pscustomobject] @{ Source = $ids[[int] $_.Source]; Target = $ids[[int] $_.Target] } } | New-ContactGraph
    $model = $graph | New-SirModel -TransmissionRate 0.875 -RecoveryRate 1 -InitialNode $awkward[0, 1]
    $runs = $model | Invoke-SirSimulation -Runs 100 -Seed 4242
    $study = @{
        Baseline = $model
        Scenario = [ordered] @{ $awkward[1] = New-EpiIntervention -MassVaccination -Coverage 0.375; Slower = $model | New-SirModel -TransmissionRate 0.125 }
    }
    $comparison = Compare-EpiScenario @study -Runs 100 -Seed 777
    $fit = $model | Invoke-AbcFit -Observed (Import-EpiIncidence "$ProjectRoot/examples/data/daily.csv") -ParticleCount 30 -MaxSimulations 600 -Seed 99 `
        -Prior @{ TransmissionRate = 'Uniform(0, 2)'; RecoveryRate = 'Uniform(0.1, 2)' }
    $reports = @{
        Runs       = $runs | Export-EpiReport "$TestDrive/runs.html" -Title $awkward[0] -TimeUnit $awkward[2]
        Comparison = $comparison | Export-EpiReport "$TestDrive/comparison.html"
        Fit        = $fit | Export-EpiReport "$TestDrive/fit.html" -MaxTime 8 -Runs 50
    }

    # The page's words, with a bar between the cells of a table.
    function Get-Words($File) {
        [Net.WebUtility]::HtmlDecode(((Get-Content $File -Raw) -replace '(?s)<(svg|style|script).*?</\1>' -replace '</t[hd]>', '|' -replace '<[^>]*>'))
    }
}

AfterAll { Stop-Chromium }

Describe 'Export-EpiReport' {
    It 'says what runs found, and how to repeat them' {
        $words = Get-Words $reports.Runs
        $words | Should -Match "on average $([Math]::Round(($runs.FinalSize | Measure-Object -Average).Average, 1)) "
        "EpiPS version|$((Get-Module EpiPS).Version)|", 'Seed|4242|', 'Runs|100|', 'TransmissionRate|0.875|', "InitialNode|$($awkward[0]), $($awkward[1])|" |
            Where-Object { -not $words.Contains($_) } | Should -BeNullOrEmpty
    }

    It 'gives a fit''s estimates, warnings, priors and forecast' {
        $words = Get-Words $reports.Fit
        $fit.Warnings | Should -Not -BeNullOrEmpty
        $fit.Warnings + 'Seed|99|', 'ParticleCount|30|', 'TransmissionRate|fitted|', 'RecoveryRate = Uniform(min=0.1, max=2)', 'The forecast for 2024-03-09' |
            Where-Object { -not $words.Contains($_) } | Should -BeNullOrEmpty
        foreach ($estimate in $fit.Estimates) {
            $words -match "$($estimate.Parameter)\|([\d.]+)\|" | Should -BeTrue
            [Math]::Abs([double] $Matches[1] / $estimate.Median - 1) | Should -BeLessThan 0.005
        }
    }

    It 'gives the settings of the fit that runs were drawn from' {
        $words = Get-Words ($fit | Invoke-SirSimulation -Runs 5 -Seed 31 | Export-EpiReport "$TestDrive/drawn.html")
        'Seed|31|', 'TransmissionRate|drawn from the posterior|', 'Seed|99|', 'MaxSimulations|600|', "From the fit: $($fit.Warnings[0])" |
            Where-Object { -not $words.Contains($_) } | Should -BeNullOrEmpty
    }

    It 'gives a comparison''s effects, and the settings of each scenario' {
        $words = Get-Words $reports.Comparison
        $words -match 'Slower averts ([\d.]+) infections' | Should -BeTrue
        [double] $Matches[1] | Should -Be ([Math]::Round($comparison[1].CasesAverted, 1))
        'Seed|777|', 'MassVaccination(Coverage=0.375, Efficacy=1)', 'TransmissionRate|0.125|' | Where-Object { -not $words.Contains($_) } | Should -BeNullOrEmpty
    }

    It 'keeps the baselines of several comparisons apart' {
        $other = $model | New-SirModel -TransmissionRate 0.625 | Compare-EpiScenario -Intervention (New-EpiIntervention -Isolation -Delay 0.5) -Runs 20 -Seed 1
        Get-Words ($comparison[1], $other | Export-EpiReport "$TestDrive/two.html") | Should -Match '(?s)Baseline 1.*TransmissionRate\|0\.875.*Baseline 2.*TransmissionRate\|0\.625'
    }

    It 'warns of few, unfinished, picked and approximate runs' {
        $few = $model | Invoke-SirSimulation -Runs 9 -MaxTime 1 -Method TimeStep -TimeStep 0.1 -Seed 1 | Select-Object -First 5
        Get-Words ($few | Export-EpiReport "$TestDrive/few.html") | Should -Match 'Only 5 runs.*still infected.*5 of the 9 runs.*approximate'
    }

    It 'reports on several scenarios of a model without a graph' {
        $sweep = 0.001, 0.004 | ForEach-Object { @{ TransmissionRate = $_ } } |
            Invoke-SirSimulation -NodeCount 600 -WellMixed -RecoveryRate 1 -InitialInfected 5 -Runs 10 -Seed 1
        Get-Words ($sweep | Export-EpiReport "$TestDrive/sweep.html" -Legend Low, High) | Should -Match 'Low had the smallest outbreaks on average, and High the largest'
    }

    It 'gives the same bytes on one thread and in another culture' {
        $again = Use-Culture de-DE { $fit | Export-EpiReport "$TestDrive/again.html" -MaxTime 8 -Runs 50 -ThrottleLimit 1 }
        (Get-FileHash $again).Hash | Should -Be (Get-FileHash $reports.Fit).Hash
    }

    It 'refuses what it cannot use' {
        { $graph | Export-EpiReport "$TestDrive/a.html" } | Should -Throw -ErrorId 'InvalidInput,*'
        { $runs | Export-EpiReport "$TestDrive/a.pdf" } | Should -Throw -ErrorId 'UnknownFormat,*'
        { $runs | Export-EpiReport "$TestDrive/a.html" -Seed 1 } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
    }

    It 'is the last step of the demo, which says where it is' {
        $lines = & "$ProjectRoot/examples/Demo.ps1" -MaxSimulations 400 -ReportPath "$TestDrive/new/demo.html"
        $lines[-1] | Should -Be (Convert-Path "$TestDrive/new/demo.html")
        Get-Words $lines[-1] | Should -Match 'The forecast for 2024-12-02'
    }
}

Describe 'A report in Chromium' {
    It 'renders <_> from a file, with no request, error or clipped label, and with ids as text' -ForEach Runs, Comparison, Fit {
        $browser = Get-Chromium
        Open-Page $browser $reports[$_]
        Get-PageTrouble $browser | Should -BeNullOrEmpty
        Get-ClippedText $browser | Should -BeNullOrEmpty
        Invoke-PageScript $browser '[...document.querySelectorAll("svg")].filter(svg => svg.getBoundingClientRect().height > 200).length' | Should -BeGreaterOrEqual 3
        Invoke-PageScript $browser 'getComputedStyle(document.querySelector("main")).maxWidth' | Should -Be 800px
        Invoke-PageScript $browser '[window.ran ?? 0, document.scripts.length, document.querySelectorAll("b, [src], [href]").length]' | Should -Be 0, 1, 0
        $tips = Invoke-PageScript $browser '[...document.querySelector(".player").querySelectorAll("circle title")].map(tip => tip.textContent)'
        $tips -replace ': \w+$' | Should -BeExactly ($graph | Get-ContactNode).Id
    }

    It 'moves from the first cases to the end of the run with the slider, and plays' {
        $browser = Get-Chromium
        function Get-State { Invoke-PageScript $browser '[...document.querySelectorAll(".states li")].map(item => item.textContent)' }
        function Get-Picture {
            $clip = Invoke-PageScript $browser '(box => ({ x: box.x, y: box.y + scrollY, width: box.width, height: box.height, scale: 1 }))(document.querySelector(".player svg").getBoundingClientRect())'
            (Send-Chromium $browser Page.captureScreenshot @{ clip = $clip; captureBeyondViewport = $true }).data
        }
        function Send-Key($Key, $Code) { $null = Send-Chromium $browser Input.dispatchKeyEvent @{ type = 'rawKeyDown'; key = $Key; windowsVirtualKeyCode = $Code } }

        Open-Page $browser $reports.Runs
        $run = $runs[[int] ((Invoke-PageScript $browser 'document.querySelector(".player title").textContent') -replace '\D') - 1]
        Invoke-PageScript $browser 'document.querySelector(".player input").focus()'
        Get-State | Should -Be 'Susceptible: 58', 'Infectious: 2', 'Removed: 0'
        $first = Get-Picture

        Send-Key End 35
        Get-State | Should -Be "Susceptible: $($run.Susceptible)", 'Infectious: 0', "Removed: $($run.FinalSize)"
        (Get-Picture) -ceq $first | Should -BeFalse
        Send-Key Home 36
        (Get-Picture) -ceq $first | Should -BeTrue

        Invoke-PageScript $browser @'
new Promise(done => {
  document.querySelector('.player button').click();
  setInterval(() => document.querySelector('.player input').value >= 3 && done(document.querySelector('.player button').textContent), 20);
})
'@ | Should -Be Pause
        Get-PageTrouble $browser | Should -BeNullOrEmpty
    }

    It 'would notice a request' {
        Set-Content "$TestDrive/control.html" '<!DOCTYPE html><img src="missing.png">'
        $browser = Get-Chromium
        Open-Page $browser "$TestDrive/control.html"
        @(Get-PageTrouble $browser)[0] | Should -BeLike 'file:*/missing.png'
    }
}

Describe 'The words of charts and reports' {
    It 'give a fit''s reproduction number, dates, forecast and standing, and name what its series counts' {
        $weeks = Import-EpiIncidence "$ProjectRoot/examples/data/weekly.csv" -Where @{ region = 'North' }
        $fit = New-SirModel -NodeCount 2000 -WellMixed -ReproductionNumber 2 -LatentPeriod 'Exponential(mean=5)' -RecoveryRate 0.15 -InitialInfected 3 `
            -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.5 -From 1) |
            Invoke-AbcFit -Observed (New-EpiObservation $weeks -Compartment Infectious -CountDispersion 10) -MaxSimulations 1000 -Seed 1 -WarningAction Ignore `
                -Prior @{ ReproductionNumber = 'Uniform(1, 4)'; 'ContactReduction.From' = 'Uniform(20, 100)' }
        $page = $fit | Export-EpiReport "$TestDrive/words.html" -Runs 30 | Get-Content -Raw
        $finding = [regex]::Match($page, '<section id="finding">.*?</section>').Value
        $finding | Should -BeLike "*infected about $($fit.Derived[0].Median.ToString('G2', [cultureinfo]::InvariantCulture)) others*"
        $finding | Should -BeLike "*reduction began about <time>$($fit.Derived[-1].MedianDate.ToString('yyyy-MM-dd'))</time>*The forecast for <time>20*Onsets per week*ranges hold*"
        $finding | Should -Not -Match 'ContactReduction|ReproductionNumber'
        $page | Should -Not -BeLike '*Infectious (people)*'
    }

    It 'show a clock in seconds as days, from runs and from their rows' {
        $runs = 'from,to,time', 'a,b,0', 'a,b,90000', 'b,c,700000' | ConvertFrom-Csv | Import-ContactGraph |
            Invoke-SirSimulation -TransmissionProbability 1 -InfectiousPeriod 650000 -InitialNode a
        foreach ($drawn in $runs, ($runs | Get-EpiCurve)) {
            $picture = $drawn | Export-EpiPlot "$TestDrive/days.svg" | Get-Content -Raw
            $picture | Should -BeLike '*Time (days)*'
            $picture | Should -Not -Match '>\d+,000<'
        }
    }

    It 'draw a fitted tail as its graph does' {
        $graph = New-ContactGraph -BarabasiAlbert -NodeCount 500 -EdgesPerNode 2 -Seed 1
        $graph | Measure-DegreeTail -All | Export-EpiPlot "$TestDrive/tail.svg" | Get-Content |
            Should -Be ($graph | Export-EpiPlot "$TestDrive/graph.svg" -Chart Degree | Get-Content)
    }
}
