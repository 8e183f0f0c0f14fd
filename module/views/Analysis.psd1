@{
    'EpiPS.Analysis.GraphSummary' = 'Time:6:G5', 'NodeCount:9:0', 'EdgeCount:9:0', 'MeanDegree:10:G4', 'ComponentCount:14:0', 'Transitivity:12:G4', 'Diameter:12 = $_.PathsSampled ? "$($_.Diameter) or more" : $_.Diameter'
    'EpiPS.Analysis.DegreeTail' = 'Group:9', 'MinimumDegree:13:0', 'Exponent:8:0.####', 'Divergence:10:G4', 'TailCount:9:0', 'NodeCount:9:0', 'IsBest:6'
    'EpiPS.Analysis.CommunityStructure' = 'Modularity:10:0.####', 'CommunityCount:14:0', 'NullModularity:14:0.####', 'PValue:8:G3', 'Seed:10:0'
    'EpiPS.Analysis.ContactCommunity' = 'Community:9:0', 'Size:8:0', 'Members:60'
    'EpiPS.Analysis.CommunityShare' = 'Community:9:0', 'Attribute:20', 'Value:20', 'Count:8:0', 'Fraction:8:0.###'
    'EpiPS.Analysis.MixingCell' = 'From:20', 'To:20', 'Contacts:9:0', 'Fraction:8:0.###', 'MeanContacts:12:G4'
    'EpiPS.Analysis.PathStep' = 'Step:5:0', 'Id:30', 'Distance:10:G6'
}
