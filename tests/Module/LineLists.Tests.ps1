BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Import-Mers {
        Import-ContactGraph (Get-RealData mers_korea_2015_contacts.csv) -NodePath (Get-RealData mers_korea_2015_linelist.csv) -DetectionTimeColumn dt_onset
    }

    function Import-Text($Text) { $Text -split ' ' | ConvertFrom-Csv | Import-ContactGraph -DetectionTimeColumn onset }

    function Get-Arrow($Graph) { ($Graph | Get-TransmissionLink).ForEach({ "$($_.Infector)>$($_.Infectee)" }) }

    function Assert-Near($Actual, $Expected, $Within) {
        $Actual.Count | Should -Be $Expected.Count
        foreach ($place in 0..($Expected.Count - 1)) {
            [Math]::Abs($Actual[$place] / $Expected[$place] - 1) | Should -BeLessThan $Within -Because "$Actual should be $Expected"
        }
    }
}

Describe 'Links' {
    It 'keep their direction and columns through .<_>' -ForEach 'csv', 'epigraph', 'graphml', 'gexf' {
        $graph = 'infector,infectee,place', 'z,a,home', 'a,m,"<work>, =1"', 'z,m,bus' | ConvertFrom-Csv | Import-ContactGraph -LinkKind Infection
        $graph | Export-ContactGraph "$TestDrive/links.$_"
        $back = Import-ContactGraph "$TestDrive/links.$_"
        Get-Arrow $back | Should -Be 'z>a', 'a>m', 'z>m'
        ($back | Get-TransmissionLink).place | Should -Be 'home', '<work>, =1', 'bus'
    }

    It 'are reported where impossible, and kept' {
        $graph = Import-Text 'id,infector,onset a,,0 b,a,5 c,b,10 d,d,3 e,f,1 f,e,2 g,c,1'
        ($graph | Get-TransmissionLink -WarningVariable warnings).Problem |
            Should -Be $null, $null, 'a case is its own source', 'part of a cycle', 'part of a cycle', "onset long before the source's"
        "$warnings" | Should -BeLike '*impossible*cycle: 2*'
    }

    It 'warn of people who may never have been ill, with a remedy that leaves them out' {
        $graph = Import-Text 'id,infector,onset a,,0 b,a,5 c,a,6 d,b,9 x,, y,,'
        ($graph | Measure-EpiOffspring -AsOf 50 -WarningVariable warnings).Mean | Should -BeLessThan 0.501
        "$warnings" | Should -BeLike '*neither a date nor a link: 2*Select-ContactGraph -From 0*'
        $cases = $graph | Select-ContactGraph -From 0 | Measure-EpiOffspring -AsOf 50 -WarningVariable warnings
        Assert-Near ($cases.Cases, $cases.Mean) (4, 0.75) 0.001
        $warnings | Should -BeNullOrEmpty
    }

    It 'give generations, descendants and intervals' {
        $graph = Import-Text 'id,infector,onset c,b,9 b,a,5 a,,0 d,a,7'
        ($graph | Get-TransmissionTree | Get-ContactNode | Sort-Object Id).ForEach({ "$($_.Generation)/$($_.Offspring)/$($_.Descendants)" }) |
            Should -Be '0/2/3', '1/1/1', '2/0/0', '1/0/0'
        ($graph | Measure-EpiTransmission).MeanGenerationInterval | Should -BeGreaterThan 5.333
        ($graph | Measure-EpiTransmission).MeanGenerationInterval | Should -BeLessThan 5.334
        Get-Arrow ($graph | Select-ContactGraph -Node a, b, d) | Should -Be 'a>b', 'a>d'
    }

    It 'of a run are its events, also in its observed graph' {
        $run = New-ContactGraph -Complete -NodeCount 30 | Invoke-SirSimulation -TransmissionRate 0.2 -RecoveryRate 1 -InitialInfected 3 -Seed 1
        $expected = ($run | Get-EpiEvent | Where-Object Source).ForEach({ "$($_.Source)>$($_.Node)" }) | Sort-Object
        $expected.Count | Should -BeGreaterThan 10
        Get-Arrow $run | Sort-Object | Should -Be $expected
        Get-Arrow ($run | Get-ObservedGraph -LinkKind Infection) | Sort-Object | Should -Be $expected
    }

    It 'are refused of a graph that has no directions' {
        { New-ContactGraph -Complete -NodeCount 4 | Measure-EpiOffspring } | Should -Throw -ErrorId 'MissingLinks,*'
    }
}

Describe 'Reference values' {
    It 'for MERS in Korea' {
        $mers = Import-Mers
        $offspring = $mers | Measure-EpiOffspring -WarningVariable warnings
        Assert-Near ($offspring.Mean, $offspring.Dispersion) (0.6049, 0.0204) 0.003
        "$warnings" | Should -BeLike '*not had time to infect*several possible sources*'
        ($mers | Get-TransmissionTree | Get-ContactNode | Measure-Object Offspring -Maximum).Maximum | Should -Be 38
        $delay = ($mers | Get-TransmissionLink).diff_dt_onset | Measure-EpiDelay
        Assert-Near ($delay.SampleMean, $delay.SampleDeviation) (14.469, 5.200) 0.0002
        Assert-Near ($delay.Mean, $delay.StandardDeviation) (14.469, 5.200) 0.02
    }

    It 'for the sizes of MERS clusters' {
        $sizes = Import-Csv (Get-RealData mers_cluster_sizes.csv) | Where-Object dataset -EQ Poletto | ForEach-Object { , $_.size * $_.clusters }
        $offspring = Measure-EpiOffspring -ChainSize $sizes
        Assert-Near ($offspring.Mean, $offspring.Dispersion) (0.4712, 0.2573) 0.001
    }

    It 'for the links of Hagelloch' {
        $village = Import-ContactGraph (Get-RealData measles_hagelloch_1861.csv)
        $people = $village | Get-ContactNode | Group-Object Id -AsHashTable
        $settings = ($village | Get-TransmissionLink).ForEach({
                $source, $case = $people[$_.Infector][0], $people[$_.Infectee][0]
                $source.family_ID -eq $case.family_ID ? 'family' : ($case.class -gt 0 -and $source.class -eq $case.class ? 'class' : 'other')
            })
        ($settings | Group-Object).ForEach({ "$($_.Name) $($_.Count)" }) | Should -Be 'class 68', 'family 77', 'other 39'
    }

    It 'for households in <Outbreak>' -ForEach @(
        @{ Outbreak = 'Tecumseh'; Escapes = 0.8684, 0.8391 }
        @{ Outbreak = 'Seattle B'; Escapes = 0.8332, 0.8728 }
    ) {
        $risks = Import-Csv (Get-RealData household_final_sizes.csv) | Where-Object outbreak -Like "$Outbreak*" | Measure-LayerRate
        Assert-Near $risks.EscapeProbability $Escapes 0.0001
    }

    It 'for the rates in Hagelloch' {
        $first = @{ Name = 'first'; Expression = { $_.CL -eq '1st class' ? 'in' : $null } }
        $second = @{ Name = 'second'; Expression = { $_.CL -eq '2nd class' ? 'in' : $null } }
        $rates = Import-Csv (Get-RealData hagelloch_twinsir.csv) | Select-Object PN, x.loc, y.loc, tI, tR, $first, $second |
            Import-ContactGraph -Format LineList -IdColumn PN | Add-ContactLayer Household -GroupBy x.loc, y.loc |
            Add-ContactLayer First -GroupBy first | Add-ContactLayer Second -GroupBy second | Add-ContactLayer Community -WellMixed |
            Measure-LayerRate -InfectionTimeColumn tI -RecoveryTimeColumn tR -StartTime 0

        # Housemates meet in the community too.
        Assert-Near (@($rates[0].Rate + $rates[3].Rate) + $rates[1..4].Rate) (0.02686, 0.02388, 0.002932, 0.000831, 0.000634) 0.002
        Assert-Near @($rates[0].LogLikelihood) @(-619.43) 0.00001
    }
}

Describe 'Measure-EpiDelay' {
    It 'gives a distribution that a model takes' {
        $delay = Import-Csv "$ProjectRoot/examples/data/reports.csv" | Measure-EpiDelay -FromColumn onset -ToColumn reported
        (New-SirModel -NodeCount 10 -WellMixed -TransmissionRate 1 -InfectiousPeriod $delay.Distribution | Invoke-SirSimulation).FinalSize | Should -BeGreaterThan 0
    }

    It 'fits negative intervals by the one family that has them' {
        (-2, 0, 1, 3, 4, 4, 5, 9 | Measure-EpiDelay).Family | Should -Be Normal
        { -2, 0, 1, 3 | Measure-EpiDelay -Family Gamma } | Should -Throw '*negative*'
        { 3, 3, 3 | Measure-EpiDelay } | Should -Throw -ErrorId 'TooFewDelays,*'
    }
}

Describe 'Attack rates' {
    It 'count the contacts who fell ill after their source' {
        'id,onset', 'a,0', 'b,4', 'c,', 'd,', 'e,6' | Set-Content "$TestDrive/people.csv"
        $rates = 'from,to,place', 'a,b,home', 'a,c,home', 'a,d,work', 'e,b,work' | ConvertFrom-Csv |
            Import-ContactGraph -NodePath "$TestDrive/people.csv" -DetectionTimeColumn onset | Measure-LayerRate -SecondaryAttackRate -GroupBy place
        $rates.ForEach({ "$($_.Layer) $($_.Cases)/$($_.Contacts)" }) | Should -Be 'home 1/2', 'work 0/1'
    }
}

Describe 'Get-EpiInfector' {
    It 'weighs each source by the interval and the rates of the layers shared' {
        $graph = Import-Text 'id,infector,onset,home a,,0,x b,,2,y c,,6,x' | Add-ContactLayer Home -GroupBy home | Add-ContactLayer All -WellMixed
        $settings = @{ SerialInterval = 'Exponential(mean=4)'; LayerRate = @{ Home = 3; All = 1 } }
        $ofA = 4 * [Math]::Exp(-6 / 4) / (4 * [Math]::Exp(-6 / 4) + [Math]::Exp(-4 / 4))
        $sources = $graph | Get-EpiInfector @settings
        $sources.ForEach({ "$($_.Infector)>$($_.Infectee) $($_.Layer)" }) | Should -Be '>a ', 'a>b All', 'a>c Home', 'b>c All'
        Assert-Near $sources.Probability (1, 1, $ofA, (1 - $ofA)) 1e-6
        Assert-Near ($graph | Get-EpiInfector @settings -BySource)[0..1].ReproductionNumber ((1 + $ofA), (1 - $ofA)) 1e-6
    }
}

Describe 'A layered fit to a line list without links' {
    It 'finds the rates that made the example village' {
        $village = Import-ContactGraph "$ProjectRoot/examples/data/village.csv" -Format LineList -DetectionTimeColumn onset |
            Add-ContactLayer Household -GroupBy family | Add-ContactLayer School -GroupBy class | Add-ContactLayer Community -WellMixed
        $model = $village | New-SirModel -LatentPeriod 6 -InfectiousPeriod 5 -LayerRate @{ Household = 1; School = 1; Community = 0.001 }
        $prior = @{ 'LayerRate.Household' = 'LogUniform(0.001, 1)'; 'LayerRate.School' = 'LogUniform(0.001, 1)' }
        $household, $school = (Invoke-AbcFit $model $village -Prior $prior -Seed 1 -MaxSimulations 10000).Estimates
        $household.Lower, 0.12, $household.Upper | Sort-Object | Select-Object -Index 1 | Should -Be 0.12
        $school.Lower, 0.008, $school.Upper | Sort-Object | Select-Object -Index 1 | Should -Be 0.008
        $household.Lower | Should -BeGreaterThan $school.Upper
    }
}

Describe 'The situation report' {
    It 'has the curve, the chains and what is missing, with text as text' {
        Import-Text 'id,infector,onset <b>a,,0 b,<b>a,5 c,b,9 d,b,12 e,b, f,f,3' | Export-EpiReport "$TestDrive/situation.html"
        $page = Get-Content "$TestDrive/situation.html" -Raw
        [regex]::Matches($page, '<svg').Count | Should -BeGreaterOrEqual 2
        $page | Should -BeLike '*its own source*'
        $page | Should -BeLike '*&lt;b&gt;a*'
        $page | Should -Not -BeLike '*<b>a*'
    }
}
