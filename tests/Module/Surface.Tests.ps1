BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Release/Surface.ps1"
    $WarningPreference = 'SilentlyContinue'
    $released = [Collections.Generic.HashSet[string]] [string[]] (Get-Content "$PSScriptRoot/Release/fixtures/surface.txt")
    $now = [Collections.Generic.HashSet[string]] [string[]] (Get-Surface)
}

Describe 'The public surface' {
    It 'gives one name one kind of value' {
        # These choose among the cmdlet's own methods, formats or models, or take dates and time spans only where there is a clock.
        $varying = 'Method', 'Format', 'Model', 'MaxTime', 'Step'
        $mixed = (Get-Command -Module EpiPS).Parameters.Values | Group-Object Name | Where-Object {
            @($_.Group.ParameterType | ForEach-Object { $_.GetElementType() ?? [Nullable]::GetUnderlyingType($_) ?? $_ } | Select-Object -Unique).Count -gt 1
        }
        $mixed.Name | Sort-Object | Should -Be ($varying | Sort-Object)
    }

    It 'has all that was released' {
        # A parameter may come to take more kinds of value, and a cmdlet's only set may become its default, under a name.
        $released.Where({
                $named = $_ -like '*__AllParameterSets*' ? $_.Replace('__AllParameterSets', (Get-Command $_.Split()[0]).DefaultParameterSet) : $_
                $forms = $_, $named | ForEach-Object { $_, ($_ -replace ' takes [\w\[\]]+?(\[\])?$', ' takes Object$1'), ($_ -replace '^(\S+) set ', '$1 default set ') }
                # A parameter may join every set, a type may get a nearer base, and a member may move up to a base.
                if ($_ -match '^(\S+) -(\w+) in \w+$' -and (Get-Command $Matches[1]).Parameters[$Matches[2]].ParameterSets.Keys -eq '__AllParameterSets') { return $false }
                if ($_ -match '^(?<type>EpiPS[\w.]+)( is (?<base>\w+) |: )') {
                    $bases = @(for ($base = ([type] $Matches.type).BaseType; $base; $base = $base.BaseType) { $base })
                    $forms += $bases.FullName | ForEach-Object { $named.Replace("$($Matches.type):", "${_}:") }
                    if ($Matches.base -in $bases.Name) { $forms += $_.Replace(" is $($Matches.base) ", " is $($bases[0].Name) ") }
                }
                -not $forms.Where({ $now.Contains($_) })
            }) | Should -BeNullOrEmpty
    }

    It 'has grown only by what is recorded' {
        $added = $now.Where({ -not $released.Contains($_) })
        Set-Content "$ProjectRoot/artifacts/SurfaceAdded.txt" $added
        Compare-Object @(Get-Content "$PSScriptRoot/SurfaceAdded.txt") @($added) -CaseSensitive |
            Should -BeNullOrEmpty -Because 'an addition is a promise: if it is meant, copy artifacts/SurfaceAdded.txt over the recorded file'
    }
}
