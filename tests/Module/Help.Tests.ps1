BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"
    $commands = Get-Command -Module EpiPS | ForEach-Object { @{ Name = $_.Name } }
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe '<Name>' -ForEach $commands {
    BeforeAll {
        $help = Get-Help $Name -Full
        $parameters = (Get-Command $Name).Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)
    }

    It 'has a synopsis, a description and a syntax' {
        $help.details.description.Text | Should -Match '\w.*\.$'
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.syntax | Out-String | Should -Match "$Name .*-\w"
    }

    It 'documents every parameter' {
        $documented = ($help.parameters.parameter | Where-Object { $_.description.Text }).name
        $parameters.Name | Where-Object { $_ -notin $documented } | Should -BeNullOrEmpty
    }

    It 'binds every number alike in all cultures' {
        $numeric = [double], [int], [long], [Nullable[double]], [Nullable[int]], [Nullable[long]], [double[]], [int[]]
        $unguarded = $parameters | Where-Object { $_.ParameterType -in $numeric -and 'NumberAttribute' -notin $_.Attributes.TypeId.Name }
        $unguarded.Name | Should -BeNullOrEmpty
    }

    It 'has examples that run, and whose tables fit 80 columns' {
        $help.examples.example | Should -Not -BeNullOrEmpty
        $WarningPreference = 'SilentlyContinue'
        foreach ($example in $help.examples.example) {
            $folder = New-Item -ItemType Directory "$TestDrive/$([guid]::NewGuid())"
            Copy-Item "$ProjectRoot/examples" $folder -Recurse
            Push-Location $folder
            try { $output = & ([scriptblock]::Create($example.code)) } finally { Pop-Location }
            $output | Should -Not -BeNullOrEmpty -Because $example.code
            $rules = $output | Select-Object -First 3 | Out-String -Width 300 -Stream | Where-Object { $_ -match '^[- ]+$' }
            $rules | Where-Object { $_.TrimEnd().Length -gt 80 } | Should -BeNullOrEmpty -Because $example.code
        }
    }
}
