# A long table of 1,000 days by region: picking one region, and adding all up.
foreach ($regions in 1000, 10000) {
    [string] $path = Join-Path $Scratch long.csv
    [string] $day = (0..($regions - 1) | ForEach-Object { "DAY,R$_,$($_ % 17)`n" }) -join ''
    [IO.File]::WriteAllText($path, "date,region,cases`n")
    0..999 | ForEach-Object { [IO.File]::AppendAllText($path, $day.Replace('DAY', ([datetime] '2020-01-01').AddDays($_).ToString('yyyy-MM-dd'))) }
    foreach ($choice in @{ Where = @{ region = 'R7' } }, @{ Sum = $true }) {
        Write-Figure "$($regions * 1000) rows, -$($choice.Keys)" (Format-Seconds (Measure-Median { Import-EpiIncidence $path @choice -WarningAction Ignore }))
    }
}
