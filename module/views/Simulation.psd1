@{
    'EpiPS.Simulation.EpidemicModel list'      = 'Model = "$($_.GetType().Name) $($_.Dynamics) $($_.Transition -join "; ")"', 'Graph', 'MaxTime',
        'Parameters = $_.Parameters.GetEnumerator().ForEach({ "$($_.Key) = $($_.Value)" }) -join "`n"',
        'Roles? = $_.Roles.GetEnumerator().ForEach({ "$($_.Key) = $($_.Value)" }) -join ", "'
    'EpiPS.Simulation.EpiPartnership'          = 'Partnership:79 = "$_"'
    'EpiPS.Simulation.PartnershipStatistic'    = 'Layer:12', 'Statistic:16', 'Target:10:G4', 'Realized:10:G4'
    'EpiPS.Simulation.EpiSchedule'             = 'Schedule:79 = "$_"'
    'EpiPS.Simulation.EpiEvent#Layer'          = 'Run:5:0', 'Time:12:0.0000', 'Node:11', 'Event:14', 'Source:11', 'Layer:10', 'To:10'
    'EpiPS.Simulation.Intervention'            = 'Kind:23', 'Settings:55'
    'EpiPS.Simulation.SimulationRun'           = 'Run:5:0', 'FinalSize:9:0', 'AttackRate:10:0.0000', 'PeakPrevalence:14:0', 'PeakTime:10:0.00', 'Duration:10:0.00', 'Seed:10:0'
    'EpiPS.Simulation.GrowthRun'               = 'Run:5:0', 'FinalSize:9:0', 'Infectious:10:0', 'Removed:8:0', 'Traced:7:0', 'ObservedEdges:13:0', 'Duration:10:0.00', 'Seed:10:0'
    'EpiPS.Simulation.EnsembleSummary'         = 'Runs:7:0', 'MeanFinalSize:13:0.00', 'StandardError:13:0.000', 'Seed:10:0',
        'Parameters:32 = $_.PSObject.Properties.Where({ $_.MemberType -eq "NoteProperty" }).ForEach({ "$($_.Name)=$($_.Value)" }) -join " "'
    'EpiPS.CurvePoint#Run'                     = 'Time:10:G7', 'Susceptible:11:0', 'Exposed:9:0', 'Infectious:10:0', 'Removed:9:0', 'Incidence:9:0'
    'EpiPS.CurvePoint#Band'                    = 'Time:9:G7', 'Susceptible:11:0.0', 'Exposed:8:0.0', 'Infectious:10:0.0', 'Range:17 = "$($_.InfectiousLower) to $($_.InfectiousUpper)"', 'Removed:9:0.0', 'Incidence:9:0.0'
    'EpiPS.CurvePoint#Growth'                  = 'Time:10:G7', 'Susceptible:11:0.#', 'Infectious:10:0.#', 'Removed:9:0.#', 'Traced:8:0.#', 'Incidence:9:0.#',
        'Detections:10:0.#'
    'EpiPS.CurvePoint#Compartment'             = 'Time:10:G7',
        'Counts:68 = $_.PSObject.Properties.Where({ $_.Name -notmatch "^(Time|Date|Runs)$|(Lower|Median|Upper)$" }).ForEach({ "{0}={1:0.#}" -f $_.Name, $_.Value }) -join "  "'
    'EpiPS.Simulation.EpiEvent'                = 'Run:5:0', 'Time:12:0.0000', 'Node:13', 'Event:18', 'Source:13', 'To:13'
    'EpiPS.Simulation.OutbreakReport list'     = 'Runs', 'MeanFinalSize::0.00', 'StandardError::G3', 'Lower', 'Median', 'Upper', 'MajorThreshold',
        'MajorOutbreakProbability::0.0000', 'MajorOutbreakError::0.0000', 'MeanMajorSize::0.00', 'Seed',
        'SizeDistribution = "$($_.SizeDistribution.Count) rows"', 'Nodes = "$($_.Nodes.Count) rows"'
    'EpiPS.Simulation.OutbreakSize'            = 'FinalSize:9:0', 'Runs:9:0', 'Probability:11:G4'
    'EpiPS.Simulation.NodeRisk'                = 'Id:20', 'Risk:8:0.0000', 'SourceRuns:10:0', 'MeanOutbreakSize:16:0.00'
    'EpiPS.Simulation.CurveComparison'         = 'NormalizedError:15:G4', 'StandardError:13:G3', 'Duration:9:0.00', 'ReferenceRuns:13:0',
        'DifferenceRuns:14:0', 'Seed:10:0'
    'EpiPS.Simulation.ScenarioComparison'      = 'Scenario:16', 'CasesAverted:12:0.0', 'Interval:18 = "{0:0.0} to {1:0.0}" -f $_.CasesAvertedLower, $_.CasesAvertedUpper', 'PeakChange:10:0.0', 'Doses:8:0.0', 'Isolations:10:0.0'
    'EpiPS.Simulation.TransmissionReport list' = 'Runs', 'Cases', 'MeanGenerationInterval::G4', 'GenerationIntervalDeviation::G4',
        'Offspring = "$($_.Offspring.Count) rows"', 'GenerationIntervals = "$($_.GenerationIntervals.Count) rows"',
        'ByGeneration = "$($_.ByGeneration.Count) rows"', 'ByTime = "$($_.ByTime.Count) rows"'
    'EpiPS.Simulation.OffspringCount'          = 'Offspring:9:0', 'Cases:9:0', 'Probability:11:G4'
    'EpiPS.Simulation.IntervalCount'           = 'Interval:10:G6', 'Cases:9:0', 'Probability:11:G4'
    'EpiPS.Simulation.CohortReproduction'      = 'Generation:10:0', 'Time:10:G6', 'Cases:9:0', 'ReproductionNumber:18:0.000', 'StandardError:13:0.000', 'Unfinished:10:0'
}
