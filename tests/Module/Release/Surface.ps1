# What scripts and programs can be written against, one fact a line. Where an addition would be a break, as a new mandatory
# parameter is, one line lists them all, so that it changes.
function Get-CmdletSurface {
    foreach ($cmdlet in Get-Command -Module EpiPS -CommandType Cmdlet) {
        foreach ($parameter in $cmdlet.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
            $name = "$cmdlet -$($parameter.Name)"
            "$name takes $(Format-Type $parameter.ParameterType)"
            $parameter.Aliases | ForEach-Object { "$name alias $_" }
            $parameter.Attributes.ValidValues | Where-Object { $_ } | ForEach-Object { "$name allows $_" }
            foreach ($set in $parameter.ParameterSets.GetEnumerator()) {
                $binding = @(
                    if ($set.Value.Position -ge 0) { "at $($set.Value.Position)" }
                    if ($set.Value.ValueFromPipeline) { 'piped' }
                    if ($set.Value.ValueFromPipelineByPropertyName) { 'piped by name' }
                )
                if ($set.Key -ne '__AllParameterSets') { "$name in $($set.Key)" }
                $binding | ForEach-Object { "$name in $($set.Key) $_" }
            }
        }
        foreach ($set in $cmdlet.ParameterSets) {
            "$cmdlet $($set.IsDefault ? 'default ' : '')set $($set.Name) requires: $($set.Parameters.Where({ $_.IsMandatory }).Name | Sort-Object)".Trim()
        }
    }
}

function Format-Type($Type) { "$Type" -replace '\b(\w+\.)+|`\d' }

function Get-TypeSurface {
    $generated = '^(get_|set_|op_|<|value__$|Equals$|GetHashCode$|ToString$)'
    foreach ($type in [EpiPS.Graphs.ContactGraph].Assembly.ExportedTypes) {
        $members = $type.GetMembers('Public, Instance, Static, DeclaredOnly') | Where-Object Name -NotMatch $generated
        $required = $members.Where({ $_.IsAbstract -or 'RequiredMemberAttribute' -in $_.CustomAttributes.AttributeType.Name }).Name
        "$($type.FullName) is $(Format-Type $type.BaseType) and requires: $($required | Sort-Object)".Trim()
        foreach ($member in $members) {
            $signature = switch ($member.MemberType) {
                Property { "$(Format-Type $member.PropertyType) $($member.Name)" }
                Field { "$($member.Name)$($member.IsLiteral ? " = $($member.GetRawConstantValue())" : '')" }
                NestedType { $member.Name }
                default {
                    $parameters = $member.GetParameters().ForEach({ "$(Format-Type $_.ParameterType) $($_.Name)$($_.IsOptional ? '?' : '')" })
                    "$($member.IsStatic ? 'static ' : '')$(Format-Type $member.ReturnType) $($member.Name)($($parameters -join ', '))".Trim()
                }
            }
            "$($type.FullName): $signature"
            if ($member.SetMethod.IsPublic) { "$($type.FullName): set $($member.Name)" }
        }
    }
}

# Rows whose columns are made at run time, and the type that each cmdlet emits.
function Get-OutputSurface {
    $graph = New-ContactGraph -ErdosRenyi -NodeCount 40 -EdgeCount 120 -Seed 1
    $model = $graph | New-SirModel -TransmissionRate 1 -RecoveryRate 1 -InitialInfected 4
    $runs = $model | Invoke-SirSimulation -Runs 3 -Seed 1
    $own = $graph | New-CompartmentModel -Transition 'S -> I by I at beta', 'I -> Deaths at 1', 'I -> Quarantined at 1' -Parameter @{ beta = 1 } |
        Invoke-SirSimulation -Seed 1
    $growth = New-ContactGraph -Population -NodeCount 99 -Seed 1 |
        New-GrowthModel -InitialInfected 9 -PartnerRetention 0.4 -ContactRate 1 -InfectionProbability 0.4 -DetectionRate 0.3 | Invoke-SirSimulation -Seed 1
    $observed = $growth | Get-ObservedGraph
    $fit = Import-AbcFit "$PSScriptRoot/fixtures/dated.epifit"
    $measure = New-EpiIntervention -MassVaccination -Coverage 0.5
    $outputs = [ordered] @{
        'graph'            = $graph
        'node'             = $graph | Get-ContactNode
        'edge'             = $graph | Get-ContactEdge
        'observed node'    = $observed | Get-ContactNode
        'tree node'        = $runs[0] | Get-TransmissionTree | Get-ContactNode
        'graph summary'    = $observed | Measure-ContactGraph -Eigenvector -Attribute Sex -Seed 1
        'mixing'           = $observed | Measure-ContactMixing -Attribute Sex
        'degree tail'      = $graph | Measure-DegreeTail
        'communities'      = $graph | Find-ContactCommunity -Seed 1
        'path'             = $graph | Find-ContactPath -Source 0 -Target 1
        'cut'              = $graph | Find-ContactCut -Source 0 -Target 1
        'distance'         = Measure-GraphDistance $observed $observed
        'distribution'     = New-EpiDistribution 'Poisson(2)'
        'run'              = $runs
        'grid run'         = @{ Name = 'a'; RecoveryRate = 2 } | Invoke-SirSimulation -Model $model -Seed 1
        'compartment run'  = $own
        'growth run'       = $growth
        'forecast run'     = $fit | Invoke-SirSimulation -Seed 1
        'summary'          = $model | Invoke-SirSimulation -Summary -Runs 3 -Seed 1
        'event'            = $runs[0] | Get-EpiEvent
        'curve'            = $runs[0] | Get-EpiCurve
        'band'             = $runs | Get-EpiCurve
        'own curve'        = $own | Get-EpiCurve
        'growth curve'     = $growth | Get-EpiCurve
        'forecast curve'   = $fit | Invoke-SirSimulation -Seed 1 | Get-EpiCurve
        'outbreak report'  = $runs | Measure-EpiOutbreak
        'transmission'     = $runs | Measure-EpiTransmission
        'scenario'         = $model | Compare-EpiScenario -Intervention $measure -Runs 3 -Seed 1
        'curve comparison' = Compare-EpiCurve $runs $runs -Seed 1
        'threshold'        = $model | Get-EpiThreshold
        'equations'        = $model | Invoke-EpiOde
        'series'           = Import-EpiIncidence "$PSScriptRoot/../../../examples/data/daily.csv"
        'fit'              = $fit
        'particle'         = $fit.Particles
        'fit check'        = $fit | Test-AbcFit -Runs 5 -Seed 1
    }
    foreach ($name in $outputs.Keys) {
        $first = @($outputs[$name])[0]
        $first.PSObject.TypeNames -like 'EpiPS.*' | ForEach-Object { "Output $name is $_" }
        $first.PSObject.Properties.Where({ $_.MemberType -eq 'NoteProperty' }).ForEach({ "Output $name has $($_.Name) $($_.TypeNameOfValue -replace '^System\.')" })
    }
}

function Get-Surface {
    $lines = [string[]] @(Get-CmdletSurface; Get-TypeSurface; Get-OutputSurface)
    [Array]::Sort($lines, [StringComparer]::Ordinal)
    $lines
}
