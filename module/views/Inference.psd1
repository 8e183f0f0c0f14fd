@{
    'EpiPS.Matching.GraphDistance'          = 'Distance:10:0.000000', 'LowerBound:10:0.000000', 'Objective:10:0.000000', 'AlignedShare:12:0.000', 'SizeShare:9:0.000', 'Time:10:G6'
    'EpiPS.Inference.AbcFit list'           = 'Method', 'Distance', 'IsApproximate', 'Simulations', 'StopReason', 'Tolerance::G4', 'EffectiveSampleSize::0', 'Seed',
        'Estimates = $many = $_.Models.Count -gt 1; ($_.Estimates | Format-Table @{ n = "Parameter"; e = { $many ? "$($_.Model): $($_.Parameter)" : $_.Parameter } }, @{ n = "Lower"; e = "Lower"; f = "G4" }, @{ n = "Median"; e = "Median"; f = "G4" }, @{ n = "Upper"; e = "Upper"; f = "G4" } | Out-String -Width 58).Trim()',
        'Derived = $_.Derived.ForEach({ "{0} {1:G3} ({2:G3} to {3:G3})" -f $_.Parameter, $($_.MedianDate ? $_.MedianDate.ToString("yyyy-MM-dd") : $_.Median), $($_.LowerDate ? $_.LowerDate.ToString("yyyy-MM-dd") : $_.Lower), $($_.UpperDate ? $_.UpperDate.ToString("yyyy-MM-dd") : $_.Upper) }) -join "`n"',
        'Models = $_.Models.ForEach({ "{0}: {1:0.###}" -f $_.Model, $_.Probability }) -join ", "'
    'EpiPS.Inference.AbcEstimate'           = 'Parameter:28', 'Mean:9:G4', 'Lower:9:G4', 'Median:9:G4', 'Upper:9:G4', 'Model:5:0'
    'EpiPS.Inference.DerivedEstimate'       = 'Parameter:28', 'Lower:9:G4', 'Median:9:G4', 'Upper:9:G4', 'MedianDate:10:yyyy-MM-dd', 'Model:5:0'
    'EpiPS.Inference.ObservedData+Series'   = 'Name:14', 'Points:10 = "$($_.Points.Count) counts"', 'Counted:16 = $_.Compartment ?? $_.Transition', 'ReportingProbability:20:G3', 'CountDispersion:15:G3'
    'EpiPS.Inference.EpiSurrogate list'     = 'Kind', 'Structure', 'Measure', 'Step', 'MaxTime', 'HeldOutError::G3', 'BaselineError::G3', 'Runs', 'Seed'
    'EpiPS.Inference.SurrogateInput'        = 'Name:30', 'Minimum:12:G4', 'Maximum:12:G4'
    'EpiPS.AbcParticle'                     = 'Weight:10:G4', 'Distance:10:G4',
        'Values:57 = $_.PSObject.Properties.Where({ $_.Name -notin "Weight", "Distance" }).ForEach({ "{0}={1:G4}" -f $_.Name, $_.Value }) -join "  "'
    'EpiPS.Inference.AbcGeneration'         = 'Generation:10:0', 'Tolerance:10:G4', 'Simulations:11:0', 'AcceptanceRate:14:0.0000', 'EffectiveSampleSize:19:0'
    'EpiPS.Inference.AbcCorrelation'        = 'Parameter:30', 'Other:30', 'Correlation:11:0.00', 'Model:5:0'
    'EpiPS.Inference.ModelProbability'      = 'Model:5:0', 'Probability:11:0.0000', 'LogEvidence:11:0.00', 'Particles:9:0', 'Description:39'
    'EpiPS.Inference.PredictiveCheck'       = 'Coverage:8:0.000', 'ShareAlike:10:0.000', 'Statistics:10 = "$($_.Statistics.Count) rows"', 'Runs:8:0', 'Seed:10:0'
    'EpiPS.Inference.PredictedStatistic'    = 'Statistic:16', 'Time:8:G5', 'Observed:8:G7', 'Lower:8:G7', 'Median:8:G7', 'Upper:8:G7', 'Rank:6:0.000', 'Covered:7'
    'EpiPS.Inference.CalibrationResult'     = 'Parameter:16', 'Level:5:0.00', 'Coverage:8:0.00', 'RelativeWidth:13:0.00', 'RankDeciles:33 = "$($_.RankDeciles)"'
}
