BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $sizes = 'Empirical(1=30, 2=35, 3=15, 4=14, 5=6)'
    $mixing = Import-ContactMatrix "$ProjectRoot/examples/data/mixing.csv"
    $small = @{ NodeCount = 2000; AgeDistribution = @{ 0 = 22; 20 = 52; 60 = 26 }; HouseholdSize = $sizes; ContactMatrix = $mixing; Seed = 1 }

    function Import-Text($Text, $Options = @{}) {
        Set-Content "$TestDrive/matrix.csv" ($Text -split '\|')
        Import-ContactMatrix "$TestDrive/matrix.csv" @Options
    }
}

Describe 'Import-ContactMatrix' {
    It 'reads <Text>' -ForEach @(
        @{ Text = 'age,0-17,18+|0-17,4,2.5|18+,1,3' }
        @{ Text = '"","[0,18)","18+"|"[0,18)",4,2.5|"18+",1,3' }
        @{ Text = '0-17,18+|4,2.5|1,3' }
        @{ Text = '0,18|4,2.5|1,3' }
        @{ Text = ',0,18|0,4,2.5|18,1,3' }
        @{ Text = 'age;0-17;18+|0-17;4;2,5|18+;1;3' }
        @{ Text = '4,2.5|1,3'; Options = @{ AgeFrom = 0, 18 } }
        @{ Text = '"","X1","X2"|"1",4,2.5|"2",1,3'; Options = @{ AgeFrom = 0, 18 } }
        @{ Text = 'age,00-17,18+|00-17,4,1|18+,2.5,3'; Options = @{ ParticipantsInColumns = $true } }
        @{ Text = 'contact_age,age,contacts|18+,0-17,2.5|0-17,0-17,4|0-17,18+,1|18+,18+,3' }
        @{ Text = 'iso3c,setting,location_contact,age_contactor,age_cotactee,mean_number_of_contacts|A,overall,home,0 to 17,0 to 17,4|A,overall,home,0 to 17,18+,2.5|' +
            'A,overall,home,18+,0 to 17,1|A,overall,home,18+,18+,3|B,overall,home,18+,18+,9'; Options = @{ Where = @{ iso3c = 'A' } } }
    ) {
        $matrix = Import-Text $Text ($Options ?? @{})
        $matrix.GetContacts(17, 0), $matrix.GetContacts(17, 18), $matrix.GetContacts(90, 5), $matrix.GetContacts(18, 18) | Should -Be 4, 2.5, 1, 3
    }

    It 'refuses <Text>' -ForEach @(
        @{ Text = '4,2.5|1,3'; Says = '*-AgeFrom*' }
        @{ Text = '18+,0-17|4,2|1,3'; Says = '*start at 0 and rise*' }
        @{ Text = 'age,0-4,09-May|0-4,4,2|09-May,1,3'; Says = '*no age band*' }
        @{ Text = 'age,0-17,18+|0-19,4,2|20+,1,3'; Says = '*different age bands*' }
        @{ Text = 'age,0-17,18+|0-17,4,-2|18+,1,3'; Says = '*line 2*at least 0*' }
        @{ Text = 'age,0-17,18+|0-17,4,|18+,1,3'; Says = '*line 2*' }
        @{ Text = 'age,contact_age,contacts|0,0,1|0,0,2'; Says = '*repeats*-Where*' }
        @{ Text = 'age,contact_age,contacts|0,0,1|0,5,2'; Says = '*lacks*' }
        @{ Text = 'age,contact_age,contacts|0-4,0-4,1|0-4,09-May,2'; Says = '*09-May*age band*' }
    ) {
        { Import-Text $Text } | Should -Throw $Says
    }
}

Describe 'New-ContactPopulation' {
    It 'comes within 5% of each setting in the United Kingdom' {
        $matrices = Import-ContactMatrix (Get-RealData prem2021_gbr_contacts.csv)
        [Math]::Round(($matrices | Where-Object Setting -EQ all).LeadingEigenvalue, 5) | Should -Be 14.38089
        $town = New-ContactPopulation 50000 -AgeDistribution (Import-Csv (Get-RealData gbr_population.csv)) -HouseholdSize $sizes -ContactMatrix $matrices -Seed 1
        $town.Agreement | Should -HaveCount 4
        $town.Agreement | ForEach-Object { $_.Error | Should -BeLessThan 0.05 -Because "$_" }
    }

    It 'has the ages and households asked for, with an adult in each' {
        $people = New-ContactPopulation @small | Get-ContactNode
        $people.Where({ $_.Age -lt 20 }).Count, $people.Where({ $_.Age -ge 60 }).Count | Should -Be 440, 520
        $households = $people | Group-Object Household
        [Math]::Abs($households.Where({ $_.Count -eq 1 }).Count / $households.Count - 0.3) | Should -BeLessThan 0.05
        $households.Where({ -not ($_.Group.Age -ge 18) }) | Should -BeNullOrEmpty
    }

    It 'has the contacts by age that it reports' {
        $town = New-ContactPopulation @small
        $ages = @{}
        $town | Get-ContactNode | ForEach-Object { $ages[$_.Id] = $_.Age }
        $edges = $town | Select-ContactGraph -Layer School | Get-ContactEdge
        $town.Agreement[1].Contacts | Should -Be (2 * $edges.Count / 2000)
        [Math]::Abs(2 * $edges.Where({ $ages[$_.Source] -lt 20 -and $ages[$_.Target] -lt 20 }).Count / 440 - 6) | Should -BeLessThan 0.2
        $town.Layers.Name | Should -Be Household, Home, School, Work
        (New-ContactPopulation @small).Layers.PairCount | Should -Be $town.Layers.PairCount
    }

    It 'says where it cannot fit' {
        $given = $small.Clone()
        $given.HouseholdSize = 5
        $null = New-ContactPopulation @given -WarningVariable warnings
        "$warnings" | Should -BeLike '*misses*Household and Home*'
        $given.HouseholdSize = 'Poisson(2)'
        { New-ContactPopulation @given } | Should -Throw '*HouseholdSize*1*'
        $given.AgeDistribution = @{ 0 = 1; 18 = 4 }
        { New-ContactPopulation @given } | Should -Throw '*band from age 20*'
    }
}
