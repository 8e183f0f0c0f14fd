@{
    'EpiPS.Randomness.Distribution' = 'Text:31', 'Mean:9:G4', 'StandardDeviation:17:G5', 'Minimum:9:G4', 'Maximum:9:G4'
}
