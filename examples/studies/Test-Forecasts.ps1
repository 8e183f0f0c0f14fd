<#
.SYNOPSIS
Forecasts from counts alone on nine real series, beside persistence; and nowcasts on two real line lists, beside the raw counts.
#>
param([switch] $Quick)
. "$PSScriptRoot/Common.ps1"

$tests = Import-Csv "$DataFolder/forecast_series.csv" | Group-Object Series | Select-Object -First ($Quick ? 1 : 9) | ForEach-Object {
    $_.Group | Test-EpiForecast -GenerationInterval "Gamma(mean=$($_.Group[0].GenerationMean), sd=$($_.Group[0].GenerationSd))" -Seed 1
}
$all = [pscustomobject] @{
    Series        = 'All'
    Origins       = ($tests | Measure-Object Origins -Sum).Sum
    RelativeScore = [Math]::Exp(($tests | Measure-Object { [Math]::Log($_.RelativeScore) } -Average).Average)
    Coverage90    = ($tests.Forecasts | Measure-Object { [int] $_.Covered90 } -Average).Average
}
@($tests) + $all | Select-Object Series, Origins, BaselineScore, RelativeScore, Coverage90 | Write-Table

$lists = [ordered] @{
    'HUS, Germany 2011'        = @{ File = 'hus_germany_2011.csv'; Event = 'dHosp'; Report = 'dReport'; From = '2011-05-28'; Every = 2; Count = 10 }
    'Ebola, Sierra Leone 2014' = @{ File = 'ebola_sierraleone_2014.csv.gz'; Event = 'date_of_onset'; Report = 'date_of_sample'; From = '2014-08-01'; Every = 14; Count = 20 }
}
$(foreach ($list in $lists.GetEnumerator()) {
        [hashtable] $case = $list.Value
        $final = Import-EpiIncidence "$DataFolder/$($case.File)" -LineList -TimeColumn $case.Event
        $scores = foreach ($place in 0..($Quick ? 0 : $case.Count - 1)) {
            [datetime] $day = ([datetime] $case.From).AddDays($place * $case.Every)
            Get-EpiNowcast "$DataFolder/$($case.File)" -EventColumn $case.Event -ReportColumn $case.Report -AsOf $day -Seed 1 | Select-Object -Last 7 | ForEach-Object {
                $score = $_ | Measure-EpiForecast -Observed $final
                [pscustomobject] @{ Raw = $score.Observed - $_.Reported; Error = [Math]::Abs($score.Observed - $_.Median); Covered = [int] $score.Covered90 }
            }
        }
        [double] $raw, [double] $nowcast, [double] $covered = ($scores | Measure-Object Raw, Error, Covered -Average).Average
        [pscustomobject] @{ 'Line list' = $list.Key; Days = $scores.Count; 'Error of raw counts' = $raw; 'Error of nowcast' = $nowcast; Coverage90 = $covered }
    }) | Write-Table
