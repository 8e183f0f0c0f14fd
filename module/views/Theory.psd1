@{
    'EpiPS.Theory.OdePoint'          = 'Time:10:G7', 'Susceptible:11:0.000000', 'Exposed:9:0.000000', 'Infectious:10:0.000000', 'Removed:9:0.000000', 'Incidence:9:0.000000'
    'EpiPS.Theory.VolzPoint'         = 'Time:8:G6', 'Susceptible:11:0.000000', 'Infectious:10:0.000000', 'Removed:9:0.000000', 'Theta:9:0.000000', 'InfectiousShare:15:0.000000'
    'EpiPS.Theory.EpiThreshold list' = 'Transmissibility::G6', 'ReproductionNumber::G6', 'IndexReproductionNumber::G6', 'UncontrolledReproductionNumber::G6',
        'CriticalTransmissionRate::G6', 'GrowthRate::G6', 'EpidemicProbability::G6', 'AttackRate::G6', 'MeanMinorOutbreakSize::G6', 'TargetReproduction',
        'CriticalMassCoverage::G4', 'CriticalAcquaintanceCoverage::G4', 'CriticalTargetedCoverage::G4', 'CriticalRingCoverage::G4',
        'CriticalIsolationProbability::G4', 'OutOfReach'
}
