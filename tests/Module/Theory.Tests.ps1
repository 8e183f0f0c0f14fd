BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Theory' {
    It 'gives rows that compare with runs, nearer for Volz than for mass action' {
        $large = New-ContactGraph -ErdosRenyi -NodeCount 20000 -MeanDegree 5 -Seed 1 | New-SirModel -TransmissionRate 0.6 -RecoveryRate 1 -InitialInfected 200
        $runs = $large | Invoke-SirSimulation -Runs 10 -Seed 1
        ($large | Invoke-EpiOde | Compare-EpiCurve -Reference $runs).NormalizedError | Should -BeLessThan 0.02
        ($large | Invoke-EpiOde -Method MassAction | Compare-EpiCurve -Reference $runs).NormalizedError | Should -BeGreaterThan 0.2
    }

    It 'takes a grid, and warns of a clustered graph' {
        (@{ TransmissionRate = 1 }, @{ TransmissionRate = 3 } | Get-EpiThreshold -DegreeDistribution 5 -RecoveryRate 1).ReproductionNumber.ForEach({ [Math]::Round($_, 9) }) | Should -Be 2, 3
        $null = New-ContactGraph -Complete -NodeCount 9 | Get-EpiThreshold -TransmissionProbability 0.1 -WarningVariable warning -WarningAction SilentlyContinue
        $warning | Should -BeLike '*clustered*'
    }
}
