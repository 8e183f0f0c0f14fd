BeforeAll { . "$PSScriptRoot/ClusterSetup.ps1" }

Describe 'Options for clusters' {
    It 'refuses <Why>' -ForEach @(
        @{ Why = 'memory without a unit'; Given = @{ Memory = 4GB }; Id = 'InvalidSlurmOption' }
        @{ Why = 'no tasks'; Given = @{ TaskCount = 0 }; Id = 'ValueOutOfRange' }
        @{ Why = 'a time that Slurm reads as no limit'; Given = @{ TaskTime = '00:00:00' }; Id = 'ValueOutOfRange' }
        @{ Why = 'polling without a pause'; Given = @{ PollInterval = '00:00:00' }; Id = 'ValueOutOfRange' }
        @{ Why = 'a word that sbatch would run as the script'; Given = @{ ArgumentList = '--qos', 'long' }; Id = 'InvalidSlurmOption' }
        @{ Why = 'an option of its own, even abbreviated'; Given = @{ ArgumentList = '--arr=1-9' }; Id = 'InvalidSlurmOption' }
    ) {
        { New-EpiSlurmOption $TestDrive @Given } | Should -Throw -ErrorId "$Id,*"
    }

    It 'refuses a parameter that could have no effect' {
        $slurm = New-EpiSlurmOption "$TestDrive/unused"
        { $Model | Invoke-SirSimulation -Slurm $slurm -ThrottleLimit 2 } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
        { $Model | Invoke-SirSimulation -Slurm $slurm -CheckpointPath "$TestDrive/unused" -Seed 1 } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
        { $Model | Invoke-SirSimulation -TimeLimit 00:01:00 -Seed 1 } | Should -Throw -ErrorId 'ParameterHasNoEffect,*'
        { $Model | Invoke-SirSimulation -CheckpointPath "$TestDrive/unused" } | Should -Throw -ErrorId 'MissingSeed,*'
        "$TestDrive/unused" | Should -Not -Exist
    }

    It 'says so where there is no Slurm' {
        $before, $env:PATH = $env:PATH, "$TestDrive"
        try { { $Model | Invoke-SirSimulation -Slurm (New-EpiSlurmOption "$TestDrive/work") } | Should -Throw -ErrorId 'SlurmNotFound,*' }
        finally { $env:PATH = $before }
    }
}

Describe 'A distance that is to travel' {
    BeforeAll { function Get-Gap { 1 } }

    It 'is refused before submission if it uses <Outside>' -ForEach @(
        @{ Outside = 'the variable $weight'; Distance = { param($x, $y) $weight * $x[0] } }
        @{ Outside = 'the variable $using:weight'; Distance = { param($x, $y) $using:weight } }
        @{ Outside = 'the variable $script:weight'; Distance = { param($x, $y) $script:weight = 1; 1 } }
        @{ Outside = 'the variable $sum'; Distance = { param($x, $y) $sum = $sum + 1; $sum } }
        @{ Outside = 'the variable $total'; Distance = { param($x, $y) $total += 1; 1 } }
        @{ Outside = 'the variable $inner'; Distance = { param($x, $y) & { $inner = 1 }; $inner } }
        @{ Outside = 'the variable $unit'; Distance = { param($x, $y) "1$unit" } }
        @{ Outside = 'the command Get-Gap'; Distance = { param($x, $y) Get-Gap } }
        @{ Outside = 'the type `[Pester.Factory`]'; Distance = { param($x, $y) [Pester.Factory].Name.Length } }
    ) {
        { Invoke-AbcFit @Households -Distance $Distance -Slurm (New-EpiSlurmOption "$TestDrive/unused") } |
            Should -Throw -ErrorId 'CannotTravel,*' -ExpectedMessage "*uses $Outside,*"
        "$TestDrive/unused" | Should -Not -Exist
    }

    It 'gives the same result in a runspace of its own if it is self-contained' {
        $fit = Invoke-AbcFit @Households -MaxSimulations 60 -Distance {
            param([double[]] $x, $y)
            function square($value) { $value * $value }
            [double] $sum, $scale = 0, 2
            for ($i = 0; $i -lt $x.Count; $i++) { $sum += square ($x[$i] - $y[$i]) }
            [Math]::Sqrt($sum) / $scale + ($x | % { $_ / 7 } | Measure-Object -Sum).Sum
        }
        $fit | Test-AbcFit -Calibration -DataSetCount 3 -Seed 1 -CheckpointPath "$TestDrive/kept" | Get-Json |
            Should -Be ($fit | Test-AbcFit -Calibration -DataSetCount 3 -Seed 1 | Get-Json)
    }
}

Describe 'Unattended work on one machine' {
    It 'stops at the time limit with an error, and the same command goes on and then tidies up' {
        $where = @{ Runs = 50; Seed = 1; CheckpointPath = "$TestDrive/limited" }
        { $Model | Invoke-SirSimulation @where -TimeLimit 00:00:00 } | Should -Throw -ErrorId 'TimeLimit,*'
        $Model | Invoke-SirSimulation @where -TimeLimit 01:00:00 | Get-Json | Should -Be ($Model | Invoke-SirSimulation -Runs 50 -Seed 1 | Get-Json)
        Get-ChildItem "$TestDrive/limited" | Should -BeNullOrEmpty
    }

    It 'keeps every row of a grid until the last is done, and runs that can be replayed' {
        $rows = 'TransmissionRate,Name', '0.2,low', '0.6,high' | ConvertFrom-Csv
        $given = @{ Graph = $Model.Graph; RecoveryRate = 1; Runs = 20; Seed = 1 }
        $runs = $rows | Invoke-SirSimulation @given -CheckpointPath "$TestDrive/grid" | Select-Object -First 40
        (Get-Part "$TestDrive/grid" | Split-Path | Select-Object -Unique).Count | Should -Be 2
        $local = $rows | Invoke-SirSimulation @given
        $runs | Get-Json | Should -Be ($local | Get-Json)
        $runs | Get-EpiCurve -Step 1 | Get-Json | Should -Be ($local | Get-EpiCurve -Step 1 | Get-Json)
    }

    It 'gives the same runs from a model that was written down, for <_>' -ForEach 'Complete', 'Degrees', 'Selection', 'Compartments', 'Layers' {
        $source = switch ($_) {
            'Complete' { New-ContactGraph -Complete -NodeCount 20 | New-SirModel -TransmissionRate 0.1 -RecoveryRate 1 }
            'Degrees' { New-ContactGraph -DegreeDistribution 'Poisson(4)' -NodeCount 200 -Seed 1 3>$null | New-SirModel -TransmissionRate 1 -InfectiousPeriod 'Gamma(mean=1, sd=0.3)' }
            'Layers' {
                $Model.Graph | Add-ContactLayer Town -WellMixed -PerCapita | New-SirModel -LayerRate @{ Contact = 1; Town = 2 } -ReproductionNumber 3 -RecoveryRate 1 `
                    -Dispersion 0.5 -ImportRate 0.001 -MaxTime 9 -TransmissionSchedule @{ Town = New-EpiSchedule -RandomWalk 0.2 }
            }
            'Selection' { $Model.Graph | Select-ContactGraph -Node (400..1) | New-SirModel -TransmissionProbability 0.4 }
            'Compartments' { $Model.Graph | New-CompartmentModel -Transition 'S -> I by I at Beta', 'I -> H at mu', 'H -> R after Stay' -Parameter @{ stay = 'Uniform(1, 2)'; MU = 1; beta = 0.5 } }
        }
        $source | Invoke-SirSimulation -Runs 30 -Seed 1 -CheckpointPath "$TestDrive/kinds" | Get-Json | Should -Be ($source | Invoke-SirSimulation -Runs 30 -Seed 1 | Get-Json)
    }
}

Describe 'The nightly refit' {
    BeforeAll {
        function Invoke-Nightly {
            $program, $options = Get-PwshCommand
            $script:Log = & $program @options "$ProjectRoot/examples/Update-NightlyFit.ps1" -OutputFolder "$TestDrive/out" -MaxSimulations 800 @args 2>&1 | Out-String
            $LASTEXITCODE
        }
    }

    It 'ends with 75 when time is up, finishes that fit although the list has grown, and then takes the new case' {
        $cases = Copy-Item "$ProjectRoot/examples/data/cases.csv" $TestDrive -PassThru
        $count = @(Import-Csv $cases).Count
        Invoke-Nightly -CasePath $cases -TimeLimit 00:00:00 | Should -Be 75
        "$TestDrive/out/estimates.csv" | Should -Not -Exist

        Add-Content $cases 'P9999,F,Heterosexual,Spontaneous,2025-03-03'
        Invoke-Nightly -CasePath $cases | Should -Be 0
        $Log | Should -Match "(?s)Going on.*Fitting $count cases"
        Invoke-Nightly -CasePath $cases | Should -Be 0
        $Log | Should -Match "(?m)^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d Fitting $($count + 1) cases"
        $Log | Should -Not -Match "`e"
        (Get-ChildItem "$TestDrive/out" -File).Name | Should -Be 'estimates.csv', 'fit.epifit', 'forecast.csv'
        (Import-Csv "$TestDrive/out/estimates.csv").Parameter | Should -Be 'DetectionRate', 'InfectionProbability'
    }

    It 'ends with 1 and the cause when the line list is missing' {
        Invoke-Nightly -CasePath "$TestDrive/missing.csv" | Should -Be 1
        $Log | Should -Match 'Failed: .*missing\.csv'
    }
}
