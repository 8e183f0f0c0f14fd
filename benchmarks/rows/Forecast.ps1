# A forecast from 100 counts alone.
foreach ($step in 1, 7) {
    $rows = 0..99 | ForEach-Object { @{ Time = $step * $_; Count = [Math]::Round(200 + 150 * [Math]::Sin($_ / 9)) } }
    Write-Time "Forecast from 100 counts, steps of $step" (Measure-Median { $rows | Get-EpiForecast -GenerationInterval 'Gamma(mean=5, sd=2)' -Seed 1 }) -Must 1 -Goal 0.2
}
