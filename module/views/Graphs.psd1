@{
    'EpiPS.Graphs.ContactGraph' = 'Kind:9', 'NodeCount:9:0', 'EdgeCount:10:0', 'ContactCount:12:0', 'Span:8:G7', 'Seed:10:0', 'Attributes:15 = ($_.Attributes -join " ") -replace "(?<=^.{14}).{2,}", "…"'
    'EpiPS.Graphs.ContactLayer' = 'Name:16', 'Kind:9', 'GroupBy:16', 'GroupCount:10:0', 'PairCount:14:0', 'PerCapita:9'
    'EpiPS.Graphs.ContactMatrix' = 'Setting:14', 'LeadingEigenvalue:17:G5', 'AgeBands:46'
    'EpiPS.Graphs.ContactAgreement' = 'Layer:18', 'Contacts:8:G4', 'TargetContacts:14:G4', 'LeadingEigenvalue:17:G4', 'TargetEigenvalue:16:G4'
    'EpiPS.Graphs.ContactEdge'  = 'Source:12', 'Target:12', 'Weight:8:G5', 'Time:11:0.###', 'Duration:9:G5', 'Date:22'
}
