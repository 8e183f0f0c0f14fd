<#
.SYNOPSIS
Measles in Hagelloch with the recorded infectors hidden: who infected whom, and in which setting.

.DESCRIPTION
The data are Pfeilsticker's (1863), with the infectors that Oesterle (1992) worked out, as in the R package outbreaks.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$children = Import-Csv "$DataFolder/measles_hagelloch_1861.csv"
$first = @{ Name = 'first'; Expression = { $_.class -eq 1 ? 'in' : $null } }
$second = @{ Name = 'second'; Expression = { $_.class -eq 2 ? 'in' : $null } }
$dates = $children | Select-Object case_ID, date_of_prodrome, family_ID, $first, $second |
    Import-ContactGraph -Format LineList -IdColumn case_ID -DetectionTimeColumn date_of_prodrome
$village = $dates | Add-ContactLayer Household -GroupBy family_ID | Add-ContactLayer First -GroupBy first |
    Add-ContactLayer Second -GroupBy second | Add-ContactLayer Community -WellMixed

$(foreach ($known in @{ Name = 'Dates'; Graph = $dates }, @{ Name = 'Dates and layers'; Graph = $village }) {
        $sources = $known.Graph | Get-EpiInfector -SerialInterval 'Gamma(mean=11, sd=2.5)' -MinimumProbability 0 | Group-Object Infectee -AsHashTable
        $recorded = $children.Where({ $_.infector -ne 'NA' })
        [double[]] $chances = foreach ($child in $recorded) { $sources[$child.case_ID].Where({ $_.Infector -eq $child.infector })[0].Probability ?? 0 }
        [pscustomobject] @{
            'From'                             = $known.Name
            'Mean chance of the recorded source' = ($chances | Measure-Object -Average).Average
            'Its mean logarithm'               = ($chances.ForEach({ [Math]::Log([Math]::Max($_, 1e-6)) }) | Measure-Object -Average).Average
            'Ranked first, of 184'             = $recorded.Where({ $sources[$_.case_ID][0].Infector -eq $_.infector }).Count
        }
    }) | Write-Table

[hashtable] $rates = @{}
[hashtable] $prior = @{}
foreach ($layer in 'Household', 'First', 'Second', 'Community') { $rates[$layer], $prior["LayerRate.$layer"] = 0.01, 'LogUniform(0.0001, 1)' }
$model = $village | New-SirModel -LatentPeriod 'Gamma(mean=8, sd=2)' -InfectiousPeriod 6 -LayerRate $rates
[hashtable] $budget = $Quick ? @{ MaxSimulations = 1500 } : @{}
$fit = Invoke-AbcFit $model $village -Prior $prior -Seed 1 @budget
($village | Measure-LayerRate -LatentPeriod 8 -InfectiousPeriod 6)[0..3] | ForEach-Object {
    [pscustomobject] @{
        'Layer'             = $_.Layer
        'Invoke-AbcFit'     = Format-Interval ($fit.Estimates | Where-Object Parameter -EQ "LayerRate.$($_.Layer)")
        'Measure-LayerRate' = Format-Interval @{ Median = $_.Rate; Lower = $_.Lower; Upper = $_.Upper }
    }
} | Write-Table
