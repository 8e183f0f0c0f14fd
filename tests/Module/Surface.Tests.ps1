# What scripts and programs can be written against. A line that leaves PublicSurface.txt is a break.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Get-Surface {
        foreach ($cmdlet in Get-Command -Module EpiPS -CommandType Cmdlet) {
            foreach ($parameter in $cmdlet.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
                $position = ($parameter.ParameterSets.Values.Position | Measure-Object -Maximum).Maximum
                "$cmdlet -$($parameter.Name) $($parameter.ParameterType.Name)$($position -ge 0 ? " at $position" : '') $($parameter.Aliases)".Trim()
            }
        }
        $generated = '^(get_|set_|op_|<|value__$|Equals$|GetHashCode$|ToString$|Deconstruct$)'
        foreach ($type in [EpiPS.Graphs.ContactGraph].Assembly.ExportedTypes) {
            $type.FullName
            foreach ($member in $type.GetMembers('Public, Instance, Static, DeclaredOnly') | Where-Object Name -NotMatch $generated) {
                "$($type.FullName): $($member.ToString() -replace '\b(\w+\.)+|`\d')"
            }
        }
    }
}

Describe 'The public surface' {
    It 'gives one name one kind of value' {
        # These choose among the cmdlet's own methods, formats or models, or take a date as well as a time.
        $varying = 'Method', 'Format', 'Model', 'From', 'To'
        $mixed = (Get-Command -Module EpiPS).Parameters.Values | Group-Object Name | Where-Object {
            @($_.Group.ParameterType | ForEach-Object { $_.GetElementType() ?? [Nullable]::GetUnderlyingType($_) ?? $_ } | Select-Object -Unique).Count -gt 1
        }
        $mixed.Name | Sort-Object | Should -Be ($varying | Sort-Object)
    }

    It 'is the recorded one' {
        $now = [string[]] (Get-Surface)
        [Array]::Sort($now, [StringComparer]::Ordinal)
        $now | Set-Content "$ProjectRoot/artifacts/PublicSurface.txt"
        Compare-Object @(Get-Content "$PSScriptRoot/PublicSurface.txt") $now -CaseSensitive |
            Should -BeNullOrEmpty -Because 'a change must be meant: if it is, copy artifacts/PublicSurface.txt over the recorded file'
    }
}
