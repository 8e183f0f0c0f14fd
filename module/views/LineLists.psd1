@{
    'EpiPS.TransmissionLink'              = 'Infector:14', 'Infectee:14', 'SerialInterval:14:0.##', 'Problem:32'
    'EpiPS.Inference.OffspringEstimate'   = 'Group:8', 'Cases:6:0', 'Mean:22 = "{0:G3} ({1:G2} to {2:G3})" -f $_.Mean, $_.MeanLower, $_.MeanUpper',
        'Dispersion:26 = "{0:G3} ({1:G2} to {2:G3})" -f $_.Dispersion, $_.DispersionLower, $_.DispersionUpper', 'ShareBehind80:13:0.000'
    'EpiPS.Inference.DelayEstimate'       = 'Distribution:36', 'Mean:6:G4', 'MeanLower:9:G4', 'MeanUpper:9:G4', 'Aic:8:0.0', 'Count:6:0'
    'EpiPS.Inference.LayerRateEstimate'   = 'Layer:20', 'Rate:10:G4', 'Lower:10:G4', 'Upper:10:G4', 'Cases:9:0.0'
    'EpiPS.Inference.InfectionRisk'       = 'Layer:10', 'Risk:7:0.0000', 'Lower:7:0.0000', 'Upper:7:0.0000', 'EscapeProbability:17:0.0000'
    'EpiPS.Inference.SecondaryAttackRate' = 'Layer:24', 'Contacts:8:0', 'Cases:6:0', 'Rate:6:0.000', 'Lower:6:0.000', 'Upper:6:0.000'
    'EpiPS.Inference.PossibleInfector'    = 'Infectee:14', 'Infector:14', 'Probability:11:0.000', 'Layer:14', 'SerialInterval:14:0.##'
    'EpiPS.Inference.CaseReproduction'    = 'Id:14', 'Time:8:G6', 'Date:10:yyyy-MM-dd', 'ReproductionNumber:18:0.00', 'Completeness:12:0.00'
}
