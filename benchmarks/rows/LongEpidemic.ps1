# 100,000 people who are born and die, with an endemic infection: the time for 30 years, and the memory for those and for 300.
[string] $vital = '-NodeCount 100000 -BirthRate 0.025 -DeathRate 0.025 -InitialInfected 1000'
[double] $bare = Measure-Megabytes
foreach ($case in @(
        @{ Name = 'Partnerships'; Model = '-Partnership (New-EpiPartnership -MeanDegree 0.9 -MeanDuration 1.5) -Dynamics SI -TransmissionRate 0.5 -DiseaseDeathRate 0.01' }
        @{ Name = 'Swapped partners'; Model = '-DegreeDistribution ''Poisson(2)'' -PartnerChangeRate 1 -Dynamics SIS -TransmissionRate 1 -RecoveryRate 1' }
        @{ Name = 'Well mixed'; Model = '-WellMixed -ReproductionNumber 4 -RecoveryRate 1' })) {
    [string] $command = "New-SirModel $vital $($case.Model) | Get-EpiCurve -Runs 1 -Step 1 -Seed 1 -MaxTime"
    [double] $seconds = Measure-Median ([scriptblock]::Create("$command 30"))
    [double[]] $megabytes = 30, 300 | ForEach-Object { (Measure-Megabytes "$command $_") - $bare }
    [string] $text = '{0}; {1:0} MB above bare pwsh, and {2:0} MB for 300 years' -f (Format-Seconds $seconds), $megabytes[0], $megabytes[1]
    [bool] $isMet = $seconds -le 10 -and $megabytes[1] -le 2 * $megabytes[0]
    Write-Figure "$($case.Name), 30 years" $text $isMet $isMet
}
