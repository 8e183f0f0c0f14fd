@{
    'EpiPS.Formats.IncidenceRow' = 'Time:10:0.####', 'Count:10:0.###', 'Date:22', 'Step:8:0.####', 'Measure:10'
    'EpiPS.Formats.GroupedIncidenceRow' = 'Series:24', 'Time:8:0.####', 'Count:10:0.###', 'Date:22', 'Step:8:0.####'
}
