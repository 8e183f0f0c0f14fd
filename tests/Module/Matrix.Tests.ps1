# Every pairing of model, network, intervention and fit method works, or is refused as docs/models.md says.
BeforeDiscovery {
    $refused = @{
        Degrees   = 'Targeted', 'Acquaintance', 'Ring', 'Tracing'
        WellMixed = 'Targeted', 'Acquaintance', 'Ring', 'Tracing'
        Growth    = 'Acquaintance', 'Ring', 'Tracing', 'Isolation'
    }
    $settings = foreach ($network in 'Static', 'Instants', 'Intervals', 'Layers', 'Degrees', 'WellMixed', 'Growth') {
        $diseases = $network -eq 'Growth' ? 'Growth' : $network -in 'Degrees', 'WellMixed' ? ('SIR', 'SEIR', 'Own') : ('SIR', 'SEIR', 'SIS', 'SIRS', 'SI', 'Own')
        foreach ($disease in $diseases) { @{ Network = $network; Disease = $disease; Refused = $refused[$network] } }
    }
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $random = @{ ErdosRenyi = $true; NodeCount = 60; MeanDegree = 6; Seed = 1 }
    $timed = @{ ContactsPerEdge = 'Poisson(8)'; Span = 8 }
    $networks = @{
        Static    = @{ Graph = New-ContactGraph @random; TransmissionRate = 0.4 }
        Instants  = @{ Graph = New-ContactGraph @random @timed; TransmissionProbability = 0.4 }
        Intervals = @{ Graph = New-ContactGraph @random @timed -DurationDistribution 0.5; TransmissionRate = 1 }
        Layers    = @{
            Graph     = New-ContactGraph @random | Add-ContactLayer Town -WellMixed -PerCapita
            LayerRate = @{ Contact = 0.35; Town = 0.3 }
        }
        Degrees   = @{ NodeCount = 60; DegreeDistribution = 'Poisson(6)'; TransmissionRate = 0.4 }
        WellMixed = @{ NodeCount = 60; WellMixed = $true; TransmissionRate = 0.04 }
    }
    $diseases = @{
        SIR  = @{ RecoveryRate = 0.7 }
        SEIR = @{ RecoveryRate = 0.7; LatentPeriod = 'Gamma(mean=0.5, sd=0.2)' }
        SIS  = @{ RecoveryRate = 0.7; Dynamics = 'SIS' }
        SIRS = @{ RecoveryRate = 0.7; Dynamics = 'SIRS'; ImmunePeriod = 1 }
        SI   = @{ Dynamics = 'SI' }
    }
    $measures = [ordered] @{
        Mass         = New-EpiIntervention -MassVaccination -Coverage 0.6
        Targeted     = New-EpiIntervention -TargetedVaccination -Coverage 0.6
        Acquaintance = New-EpiIntervention -AcquaintanceVaccination -Coverage 0.6
        Ring         = New-EpiIntervention -RingVaccination -Coverage 1 -Delay 0.3
        Isolation    = New-EpiIntervention -Isolation -Delay 0.1
        Tracing      = New-EpiIntervention -ContactTracing -Delay 0.1 -Coverage 0.8 -QuarantinePeriod 2
        Reduction    = New-EpiIntervention -ContactReduction -Reduction 0.9
    }

    function New-Model($Network, $Disease, $More = @{}) {
        $start = $More + @{ InitialInfected = 3; MaxTime = 5 }
        $on, $stages = $networks[$Network], $diseases[$Disease]
        switch ($Disease) {
            Growth {
                New-ContactGraph -Population -NodeCount 200 -Seed 1 |
                    New-GrowthModel @start -PartnerRetention 0.2 -ContactRate 2 -InfectionProbability 0.5 -DetectionRate 0.4
            }
            Own {
                $people = $on.Clone()
                'TransmissionRate', 'TransmissionProbability' | ForEach-Object { $people.Remove($_) }
                $strength = @{ Instants = 'with 0.6'; WellMixed = 'at 0.06'; Layers = 'at 1.5' }[$Network] ?? 'at 0.6'
                New-CompartmentModel @people @start -Transition "S -> I by I $strength", 'I -> H at 0.7', 'H -> R after 1'
            }
            default { New-SirModel @on @stages @start }
        }
    }
}

Describe '<Disease> on <Network>' -ForEach $settings {
    BeforeAll { $model = New-Model $Network $Disease }

    It 'has fewer cases under each intervention that it takes, and refuses the others' {
        foreach ($name in $measures.Keys) {
            $compare = { $model | Compare-EpiScenario -Intervention $measures[$name] -Runs 30 -Seed 1 }
            if ($name -in $Refused) { $compare | Should -Throw -ErrorId 'UnsuitableIntervention,*' -Because $name }
            else { (& $compare).CasesAvertedLower | Should -BeGreaterThan 0 -Because $name }
        }
    }

    It 'has fewer cases under a low schedule and with uneven spread, and more under a high one and with imports' {
        $low = @{ TransmissionSchedule = New-EpiSchedule 0 0.3 }
        $slow, $uneven, $fast, $importing = $low, @{ Dispersion = 0.05 }, @{ TransmissionSchedule = New-EpiSchedule 0 3 }, ($low + @{ ImportRate = 0.3 }) |
            ForEach-Object { New-Model $Network $Disease $_ }
        $fewer = $model | Compare-EpiScenario -Scenario @{ Low = $slow; Uneven = $uneven } -Runs 40 -Seed 1
        $more = @($model | Compare-EpiScenario -Scenario @{ High = $fast } -Runs 200 -Seed 1; $slow | Compare-EpiScenario -Scenario @{ Imports = $importing } -Runs 40 -Seed 1)
        $fewer | ForEach-Object { $_.CasesAvertedLower | Should -BeGreaterThan 0 -Because $_.Scenario }
        $more | ForEach-Object { $_.CasesAvertedUpper | Should -BeLessThan 0 -Because $_.Scenario }
    }

    It 'learns from small outbreaks that many were vaccinated, by every method' {
        $vaccinated = New-Model $Network $Disease @{ Intervention = $measures.Mass }
        foreach ($method in @{ Method = 'Smc'; ParticleCount = 50 }, @{ Method = 'Mcmc' }, @{ Method = 'Rejection'; ParticleCount = 50 }) {
            $fit = $vaccinated | Invoke-AbcFit -Observed 4, 3, 5 -Prior @{ 'MassVaccination.Coverage' = 'Uniform(0, 1)' } @method -MaxSimulations 600 -Seed 1
            $fit.Estimates[0].Median | Should -BeGreaterThan 0.6 -Because $method.Method
        }
    }
}

Describe '<Feature>' -ForEach @(
    @{ Feature = 'TransmissionSchedule'; Methods = 'Counts'; Theory = $false }
    @{ Feature = 'ImportRate'; Methods = 'Counts'; Theory = $false }
    @{ Feature = 'Dispersion'; Methods = 'ReedFrost'; Theory = $true }
    @{ Feature = 'LayerRate'; Methods = @(); Theory = $true }
) {
    BeforeAll {
        function Add-Feature($Arguments) {
            $given = $Arguments + @{ InitialInfected = 3; MaxTime = 5 }
            $given[$Feature] = @{ TransmissionSchedule = New-EpiSchedule 1 0.2; ImportRate = 0.3; Dispersion = 0.1; LayerRate = @{ Town = 1 } }[$Feature]
            if ($Feature -eq 'LayerRate' -and $given.Graph) { $given.Graph = $given.Graph | Add-ContactLayer Town -WellMixed }
            New-SirModel @given
        }
        $plain = $networks.Static + $diseases.SIR
    }

    It 'changes the runs of each method that takes it, and is refused by the others' {
        $homes = @{ ContactByContact = 'Instants'; RejectionGillespie = 'Intervals'; Snapshot = 'Intervals'; Counts = 'WellMixed' }
        foreach ($method in [Enum]::GetNames([EpiPS.Simulation.SimulationMethod])) {
            $arguments = $method -eq 'ReedFrost' ? @{ Graph = $plain.Graph; TransmissionProbability = 0.3 } : $networks[$homes[$method] ?? 'Static'] + $diseases.SIR
            $arguments += @{ Method = $method } + ($method -in 'TimeStep', 'Snapshot' ? @{ TimeStep = 0.1 } : @{})
            $without = (New-SirModel @arguments -InitialInfected 3 -MaxTime 5 | Invoke-SirSimulation -Runs 9 -Summary -Seed 1).MeanFinalSize
            $with = { (Add-Feature $arguments | Invoke-SirSimulation -Runs 9 -Summary -Seed 1).MeanFinalSize }
            if ($method -in @('Auto', 'EventDriven', 'PerPerson') + $Methods) { & $with | Should -Not -Be $without -Because $method }
            else { $with | Should -Throw -ExceptionType ([EpiPS.EpiException]) -Because $method }
        }
    }

    It 'changes the threshold or is refused by it, and is refused by the equations' {
        $model = Add-Feature $plain
        if ($Theory) { ($model | Get-EpiThreshold).ReproductionNumber | Should -Not -Be (Get-EpiThreshold @plain).ReproductionNumber }
        else { { $model | Get-EpiThreshold } | Should -Throw -ErrorId 'NotCoveredByTheory,*' }
        { $model | Invoke-EpiOde } | Should -Throw -ErrorId 'NotCoveredByTheory,*'
    }

    It 'is refused by a <_> surrogate that was made without it' -ForEach 'Volz', 'Arimax' {
        $prior = @{ RecoveryRate = 'Uniform(0.2, 1)' }
        $surrogate = New-SirModel @plain -InitialInfected 3 | New-EpiSurrogate -Kind $_ -Prior $prior -MaxTime 5 -Runs 30 -Seed 1
        $fit = { Invoke-AbcFit $args[0] @{ Time = 1; Count = 5 } -Prior $prior -Surrogate $surrogate -SurrogateMode Alone -ParticleCount 5 -MaxSimulations 5 }
        (& $fit (New-SirModel @plain -InitialInfected 3)).IsApproximate | Should -BeTrue
        { & $fit (Add-Feature $plain) } | Should -Throw -ExceptionType ([EpiPS.EpiException])
    }
}
