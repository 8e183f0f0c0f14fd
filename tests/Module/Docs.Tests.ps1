BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"
    # What each page says of its snippets. A check sees their variables, and their output as $output.
    $pages = @(
        @{ Page = 'README.md'; Check = {
                Get-Content -Raw forecast.svg | Should -Match 'per week'
                $output.Where({ $_.Horizon }).Horizon | Should -Be (1..7)
            }
        }
        @{ Page = 'docs/forecasts.md'; Check = {
                $output.Where({ $_.RelativeScore }).RelativeScore | Should -BeLessThan 1
                Get-Content -Raw vaccine.svg | Should -Match '(?s)Baseline.*Intervention'
                $output[-1].Date | Should -Be $nowcast[-1].Date
            }
        }
        @{ Page = 'docs/measures.md'; Check = {
                $choices.CasesAvertedLower | ForEach-Object { $_ | Should -BeGreaterThan 0 }
                $choices[1].Doses | Should -BeLessOrEqual 1500
                $cost.QuarantineTimePerCaseAverted | Should -BeGreaterThan 0
                $output.Where({ $_.ClosureTime }).CasesAverted | Should -BeGreaterThan 0
            }
        }
        @{ Page = 'docs/tutorial.md'; Check = {
                $observed.NodeCount | Should -Be 210
                ($output.Where({ $_ -is [EpiPS.Simulation.GrowthRun] }).Removed | Measure-Object -Maximum).Maximum | Should -BeLessThan 105
                $fit.Estimates.Parameter | Should -Be 'DetectionRate', 'InfectionProbability'
                0, 1 | ForEach-Object { (0.02, 0.2)[$_] | Should -BeGreaterThan $fit.Estimates[$_].Lower; (0.02, 0.2)[$_] | Should -BeLessThan $fit.Estimates[$_].Upper }
                $check.Coverage | Should -BeGreaterOrEqual 0.9
                (Import-Csv forecast.csv)[-1].Time | Should -Be (60 + 3 * 7)
                $output.Where({ $_.Scenario -eq 'Averted' }).Lower | Should -BeGreaterThan 0
                (Import-AbcFit outbreak.epifit).Estimates.Mean | Should -Be $fit.Estimates.Mean
            }
        }
        @{ Page = 'docs/models.md'; Check = {
                $last = $output.Where({ $null -ne $_.H })[-1]
                $last.I, $last.H, ($last.S + $last.R) | Should -Be 0, 0, 2000
                $aged.Parameters['ByGroup2.InfectiousPeriod'] | Should -Be 8
                $byLayer.Layer | Select-Object -Unique | Should -Contain Community
                $lockdown.Parameters['TransmissionSchedule.Community.Value2'] | Should -Be 1.1
                $sizes = [double[]] (Import-Csv results.csv).MeanFinalSize
                $sizes | Should -HaveCount 3
                $sizes | Should -Be ($sizes | Sort-Object)
            }
        }
        @{ Page = 'docs/fitting.md'; Check = {
                0, 1 | ForEach-Object { (6, 0.2)[$_] | Should -BeGreaterThan $fit.Estimates[$_].Lower; (6, 0.2)[$_] | Should -BeLessThan $fit.Estimates[$_].Upper }
                $output.Where({ $null -ne $_.Traced })[-1].Time | Should -Be 57
                $output[-1].IsApproximate | Should -BeExactly $false
            }
        }
        @{ Page = 'docs/linelists.md'; Check = {
                $cases.NodeCount | Should -Be 82
                [Math]::Abs($interval.Mean - 8) | Should -BeLessThan 1
                0..2 | ForEach-Object { (0.12, 0.008, 0.001)[$_] | Should -BeGreaterThan $rates[$_].Lower; (0.12, 0.008, 0.001)[$_] | Should -BeLessThan $rates[$_].Upper }
            }
        }
        @{ Page = 'docs/charts.md'; Check = {
                Get-Content -Raw theory.svg | Should -Match 'Equations'
                Get-Content -Raw cases.svg | Should -Match 'Observed'
                Get-Content -Raw vaccination.html | Should -Match '(?s)Random.*Hubs'
            }
        }
    )
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    Copy-Item "$ProjectRoot/examples" $TestDrive -Recurse
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe 'The manual' {
    It 'has snippets in <Page> that run in order and give what it says' -ForEach $pages {
        $claims = $Check
        $snippets = [regex]::Matches((Get-Content -Raw "$ProjectRoot/$Page"), '(?s)```powershell\n(.*?)```').ForEach({ $_.Groups[1].Value })
        $output = @(. ([scriptblock]::Create(($snippets -join "`n").Replace('./module/EpiPS.psd1', "'$Manifest'"))))
        . $claims
    }

    It 'has a cmdlet reference that is up to date (./build.sh Docs writes it)' {
        & "$ProjectRoot/build/Write-CmdletReference.ps1" -Manifest $Manifest -Path "$TestDrive/cmdlets.md"
        Get-Content "$ProjectRoot/docs/cmdlets.md" | Should -Be (Get-Content "$TestDrive/cmdlets.md")
    }

    It 'links only to files and headings that exist' {
        foreach ($page in Get-ChildItem "$ProjectRoot/*.md", "$ProjectRoot/docs/*.md", "$ProjectRoot/examples/*.md") {
            foreach ($link in [regex]::Matches((Get-Content -Raw $page), '\]\((?!https?:)([^)#]*)#?([^)]*)\)')) {
                $target = $link.Groups[1].Value ? (Join-Path $page.DirectoryName $link.Groups[1].Value) : $page.FullName
                $target | Should -Exist -Because "$($page.Name) links to it"
                if ($link.Groups[2].Value) { @(Get-Content $target) -match '^#' -replace '^#+ |[^\w -]' -replace ' ', '-' | Should -Contain $link.Groups[2].Value }
            }
        }
    }

    It 'does not promise one result on every system' {
        Get-Content -Raw "$ProjectRoot/README.md" | Should -Match 'last digits of `exp` and `log`'
    }

    It 'has an about topic that names only real cmdlets' {
        $named = [regex]::Matches((Get-Help about_EpiPS | Out-String), '\b[A-Z][a-z]+-[A-Z]\w+').Value
        $named | Should -Contain Invoke-AbcFit
        $named | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) } | Should -BeNullOrEmpty
    }
}

Describe 'The examples' {
    It 'print the truth beside the estimates in the demo' {
        $printed = & "$TestDrive/examples/Demo.ps1" -MaxSimulations 1500 -Runs 50 -ReportPath "$TestDrive/report.html" | Out-String
        $printed | Should -Match '(?s)Household\s+0\.12\s+0\.\d+.*Baseline.*Averted.*report\.html'
    }

    It 'make the sample data again' {
        $null = & "$TestDrive/examples/New-SampleData.ps1" -Folder $TestDrive
        'cases.csv', 'contacts.csv' | ForEach-Object { Get-Content "$TestDrive/$_" | Should -Be (Get-Content "$ProjectRoot/examples/data/$_") }
    }

    It 'compare interventions' {
        & "$TestDrive/examples/Compare-Interventions.ps1" -Runs 5 | Out-String | Should -Match 'Hubs, 5%\s+\d'
    }

    It 'compare tracing, each step of which leaves fewer infected' {
        $shares = (& "$TestDrive/examples/Compare-Tracing.ps1" (Get-RealData '') -Runs 50).Infected
        $shares | Should -Be ($shares | Sort-Object -Descending -Unique)
    }

    It 'compare ways to keep a school open, where more of a measure costs more and averts more' {
        $one, $two, $null, $weekly, $twice = & "$TestDrive/examples/Compare-SchoolMeasures.ps1" (Get-RealData '') -Runs 100
        $one.CasesAverted, $one.DaysOut, $twice.CasesAverted, $twice.Tests | ForEach-Object -Begin { $place = 0 } {
            $_ | Should -BeGreaterThan ($two.CasesAverted, $two.DaysOut, $weekly.CasesAverted, $weekly.Tests)[$place++]
        }
    }

    It 'compare tracing over twenty years, where each wider policy averts more' {
        $averted = (& "$TestDrive/examples/Compare-LongTracing.ps1" -NodeCount 10000 -Runs 20).CasesAverted
        $averted | Should -Be ($averted | Sort-Object -Unique)
        $averted[0] | Should -BeGreaterThan 0
    }
}
