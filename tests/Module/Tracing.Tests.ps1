BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'

    function New-Tracing($More = @{}) {
        $given = @{ Coverage = 1; QuarantinePeriod = 5; Delay = 1; TracingDelay = 1 }
        $More.Keys | ForEach-Object { $given[$_] = $More[$_] }
        New-EpiIntervention -ContactTracing @given
    }

    function Get-Quarantine($Model, $Tracing) {
        ($Model | Invoke-SirSimulation -Intervention $Tracing -Seed 1 | Get-EpiEvent | Where-Object Event -EQ Quarantine).ForEach({ "$($_.Node)@$($_.Time)" }) | Sort-Object
    }

    # Nobody is infected but a, so only tracing happens.
    $still = @{ TransmissionRate = 0; InfectiousPeriod = 20; InitialNode = 'a' }
    $chain = 'from,to', 'a,b', 'b,c', 'c,d' | ConvertFrom-Csv | Import-ContactGraph | New-SirModel @still
    $town = 0..199 | ForEach-Object { [pscustomobject] @{ id = "P$_"; home = [Math]::Floor($_ / 4); class = $_ % 11 } } | Import-ContactGraph -Format LineList |
        Add-ContactLayer Home -GroupBy home | Add-ContactLayer School -GroupBy class | Add-ContactLayer Street -WellMixed |
        New-SirModel -LayerRate @{ Home = 0.2; School = 0.02; Street = 0.001 } -LatentPeriod 'Gamma(mean=3, sd=1)' -RecoveryRate 0.2 -InitialInfected 3
}

Describe 'Tracing in Haslemere' {
    It 'gives the final size of a naive simulator: <Name>' -ForEach @(
        @{ Name = 'isolation alone'; With = @{ Coverage = 0 }; Mean = 248.55; Uncertainty = 0.10 }
        @{ Name = 'tracing'; With = @{}; Mean = 46.00; Uncertainty = 0.15 }
        @{ Name = 'depth 2'; With = @{ Depth = 2 }; Mean = 21.01; Uncertainty = 0.05 }
        @{ Name = 'tests'; With = @{ TestSensitivity = 0.8 }; Mean = 35.65; Uncertainty = 0.11 }
        @{ Name = 'short quarantine'; With = @{ QuarantinePeriod = 5 }; Mean = 114.54; Uncertainty = 0.25 }
    ) {
        $given = @{ DetectionProbability = 0.6; Delay = 2; Coverage = 0.8; QuarantinePeriod = 14 }
        $With.Keys | ForEach-Object { $given[$_] = $With[$_] }
        $sizes = Import-ContactGraph (Get-RealData haslemere_edges.csv) -NodePath (Get-RealData haslemere_nodes.csv) |
            Invoke-SirSimulation -TransmissionRate 0.08 -LatentPeriod 'Gamma(mean=4, sd=2)' -InfectiousPeriod 'Gamma(mean=6, sd=2)' -InitialNode 1, 2, 3, 4, 5 `
                -Intervention (New-Tracing $given) -Runs 10000 -Seed 1 | Measure-Object FinalSize -Average -StandardDeviation
        [Math]::Abs($sizes.Average - $Mean) | Should -BeLessThan (3.5 * [Math]::Sqrt($Uncertainty * $Uncertainty + [Math]::Pow($sizes.StandardDeviation, 2) / $sizes.Count))
    }
}

Describe 'A trace' {
    It 'goes one step further after each delay, to its depth' {
        Get-Quarantine $chain (New-Tracing) | Should -Be 'b@2'
        Get-Quarantine $chain (New-Tracing @{ Depth = 3 }) | Should -Be 'b@2', 'c@3', 'd@4'
        Get-Quarantine $chain (New-Tracing @{ Adherence = 0 }) | Should -BeNullOrEmpty
        Get-Quarantine $chain (New-Tracing @{ From = 1.5 }) | Should -BeNullOrEmpty
        Get-Quarantine $chain (New-Tracing @{ To = 1 }) | Should -BeNullOrEmpty
    }

    It 'counts its tests, and each moment of quarantine once and only until the run stops' {
        # b is reached at 2, and again through c at 4.
        $cost = $chain | Compare-EpiScenario -Intervention (New-Tracing @{ Depth = 3; TestSensitivity = 0.5 }) -Runs 2
        $cost.Tests, $cost.QuarantineTime, $cost.TestsPerCaseAverted | Should -Be 4, (7 + 5 + 5), $null
        ($chain | Compare-EpiScenario -Intervention (New-Tracing) -MaxTime 3.5 -Runs 2).QuarantineTime | Should -Be 1.5
    }

    It 'reaches only timed contacts who were met before the detection, within the window' {
        $timed = 'from,to,time,duration', 'a,b,0,1', 'a,c,0,8', 'a,d,9,0.5', 'a,e,10.5,1' | ConvertFrom-Csv | Import-ContactGraph | New-SirModel @still
        Get-Quarantine $timed (New-Tracing @{ Delay = 10 }) | Should -Be 'b@11', 'c@11', 'd@11'
        Get-Quarantine $timed (New-Tracing @{ Delay = 10; LookBack = 3 }) | Should -Be 'c@11', 'd@11'
    }

    It 'follows the coverage of each layer, and a well-mixed one only when asked' {
        $quiet = $town | New-SirModel -LayerRate @{ Home = 0; School = 0; Street = 0 } -InitialNode P0
        $counts = @{}, @{ School = 0 }, @{ Street = 1 } | ForEach-Object { (Get-Quarantine $quiet (New-Tracing @{ Delay = 0; LayerCoverage = $_ })).Count }
        $counts | Should -Be (3 + 18), 3, 199
    }

    It 'stays within its layers and its daily limits' {
        $quiet = $town | New-SirModel -LayerRate @{ Home = 0; School = 0; Street = 0 } -InitialNode P0
        Get-Quarantine $quiet (New-Tracing @{ Delay = 0; Layer = 'Home' }) | Should -Be 'P1@1', 'P2@1', 'P3@1'
        Get-Quarantine $quiet (New-Tracing @{ Delay = 0; TraceLimit = 4 }) | Should -Be 'P1@1', 'P11@1', 'P2@1', 'P3@1'
        ($quiet | Compare-EpiScenario -Intervention (New-Tracing @{ Delay = 0; Depth = 2; TestSensitivity = 1; TestLimit = 5 }) -Runs 2).Tests | Should -Be 10
        { New-Tracing @{ TestLimit = 5 } } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
        { Get-Quarantine $quiet (New-Tracing @{ Layer = 'Home'; LayerCoverage = @{ School = 1 } }) } | Should -Throw '*leaves out*'
    }

    It 'keeps infection from outside out of quarantine' {
        $run = $chain | Invoke-SirSimulation -Intervention (New-Tracing @{ Delay = 0; TracingDelay = 0 }) -ImportRate 50 -MaxTime 6 -Seed 1
        ($run | Get-EpiEvent | Where-Object { $_.Node -eq 'b' -and $_.Event -eq 'Import' }).Time | Should -BeGreaterThan 5
    }
}

Describe 'Tracing as a measure' {
    It 'of no strength leaves each seeded run as it was' {
        function Get-Outcome($Measure) { ($town | Invoke-SirSimulation -Intervention $Measure -Runs 20 -Seed 1).ForEach({ "$($_.FinalSize) $($_.PeakTime)" }) }
        Get-Outcome (New-Tracing @{ DetectionProbability = 0 }) | Should -Be (Get-Outcome @())
        Get-Outcome (New-Tracing @{ Coverage = 0 }) | Should -Be (Get-Outcome (New-EpiIntervention -Isolation -Delay 1))
    }

    It 'gives its cost for each case averted' {
        $row = $town | Compare-EpiScenario -Intervention (New-Tracing @{ TestSensitivity = 0.5 }) -Runs 30 -Seed 1
        $row.TestsPerCaseAverted | Should -Be ($row.Tests / $row.CasesAverted)
        $row.QuarantineTimePerCaseAverted | Should -BeGreaterThan 0
    }

    It 'can be swept, fitted, and saved with the fit' {
        $model = $town | New-SirModel -Intervention (New-Tracing @{ Delay = 2; QuarantinePeriod = 14; LayerCoverage = @{ School = 0.5 } })
        $none, $all = 'ContactTracing.LayerCoverage.School', 0, 1 | ConvertFrom-Csv | Invoke-SirSimulation -Model $model -Runs 200 -Summary -Seed 1
        $all.MeanFinalSize | Should -BeLessThan $none.MeanFinalSize
        Invoke-AbcFit $model 4, 5, 6 -Prior @{ 'ContactTracing.Delay' = 'Uniform(0, 10)' } -MaxSimulations 1500 -Seed 1 | Export-AbcFit "$TestDrive/traced.epifit"
        $fit = Import-AbcFit "$TestDrive/traced.epifit"
        $fit.Estimates[0].Median | Should -BeLessThan 3
        ($fit | Invoke-SirSimulation -Runs 20 -Seed 1 | Get-EpiEvent).Event | Should -Contain Quarantine
    }

    It 'is refused where it cannot hold' {
        { $town | Invoke-SirSimulation -Intervention (New-Tracing), (New-Tracing) } | Should -Throw '*contradict*'
        { $town | Invoke-SirSimulation -Intervention (New-Tracing @{ LayerCoverage = @{ Work = 1 } }) } | Should -Throw '*Work*Home*'
        { $town | Invoke-SirSimulation -Intervention (New-Tracing @{ LookBack = 2 }) } | Should -Throw '*contact times*'
        { New-Tracing @{ Depth = 0 } } | Should -Throw '*from 1 to 4*'
        { New-Tracing @{ LayerCoverage = @{ Home = 2 } } } | Should -Throw '*LayerCoverage.Home*'
        $traced = $chain | New-SirModel -TransmissionRate 1 -RecoveryRate 1 -Intervention (New-Tracing)
        { $traced | Get-EpiThreshold } | Should -Throw '*tracing*'
        { $traced | Invoke-EpiOde } | Should -Throw -ErrorId 'NotCoveredByTheory,*'
        { $traced | Invoke-SirSimulation -Method Gillespie } | Should -Throw -ExceptionType ([EpiPS.EpiException])
    }
}

Describe 'A contact reduction in one layer' {
    It 'ends infection there from its start, and nowhere else' {
        $closure = New-EpiIntervention -ContactReduction -Reduction 1 -From 10 -Layer School
        $events = $town | Invoke-SirSimulation -Intervention $closure -Runs 10 -Seed 1 | Get-EpiEvent | Where-Object Layer
        $events.Where({ $_.Time -lt 10 }).Layer | Should -Contain School
        $events.Where({ $_.Time -ge 10 }).Layer | Sort-Object -Unique | Should -Be Home, Street
        { $chain | Invoke-SirSimulation -Intervention $closure } | Should -Throw -ErrorId 'UnknownLayer,*'
        { Invoke-SirSimulation -NodeCount 9 -WellMixed -TransmissionRate 1 -RecoveryRate 1 -Intervention $closure } | Should -Throw -ErrorId 'UnsuitableIntervention,*'
    }
}
