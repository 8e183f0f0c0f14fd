@{
    'EpiPS.Inference.ForecastRow'          = 'Series:35 = $_.Scenario ? "$($_.Series), $($_.Scenario)" : $_.Series', 'When:10 = $_.Date ? $_.Date.ToString("yyyy-MM-dd") : $_.Time.ToString("G6")', 'Horizon:7:0', 'Lower:7:0.#', 'Median:7:0.#', 'Upper:7:0.#'
    'EpiPS.Inference.NowcastRow'           = 'Time:6:G6', 'Date:10:yyyy-MM-dd', 'Reported:8:0', 'Completeness:12:0.00', 'Lower:8:0', 'Median:8:0', 'Upper:8:0'
    'EpiPS.Inference.ForecastQuantile'     = 'Series:35 = $_.Scenario ? "$($_.Series), $($_.Scenario)" : $_.Series', 'When:10 = $_.Date ? $_.Date.ToString("yyyy-MM-dd") : $_.Time.ToString("G6")', 'Horizon:7:0', 'Level:6:0.###', 'Value:9:0.#'
    'EpiPS.Inference.ForecastDraw'         = 'Series:35 = $_.Scenario ? "$($_.Series), $($_.Scenario)" : $_.Series', 'When:10 = $_.Date ? $_.Date.ToString("yyyy-MM-dd") : $_.Time.ToString("G6")', 'Horizon:7:0', 'Draw:6:0', 'Value:9:0.#'
    'EpiPS.Inference.ReproductionEstimate' = 'Series:20', 'Time:6:G6', 'Date:10:yyyy-MM-dd', 'Mean:7:0.00', 'Lower:7:0.00', 'Median:7:0.00', 'Upper:7:0.00'
    'EpiPS.Inference.ForecastScore'        = 'Series:18', 'Time:6:G6', 'Horizon:7:0', 'Observed:9:0.#', 'Score:9:0.##', 'Bias:6:0.00', 'Covered90:9'
    'EpiPS.Inference.BackTest list'        = 'Series', 'Origins', 'Score::G4', 'BaselineScore::G4', 'RelativeScore::0.00', 'Coverage90::0.00', 'Verdict'
}
