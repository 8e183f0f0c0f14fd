BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$ProjectRoot/build/Process.ps1"
}

Describe 'The module' {
    It 'exports every cmdlet of its assembly, and lists no other' {
        $types = [EpiPS.Cmdlets.ModuleInitializer].Assembly.GetExportedTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false)
        (Import-PowerShellDataFile $Manifest).CmdletsToExport | Sort-Object | Should -Be ($types | ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object)
    }

    It 'has the version of its assemblies' {
        "$((Get-Module EpiPS).Version)" | Should -Be ([EpiPS.EpiException].Assembly.GetName().Version.ToString(3))
    }

    It 'works beside another version of MathNet that was loaded first, which keeps its own' {
        Set-Content "$TestDrive/clash.ps1" {
            param($Manifest, $Other)
            Add-Type -AssemblyName Microsoft.CodeAnalysis, Microsoft.CodeAnalysis.CSharp
            $source = '[assembly: System.Reflection.AssemblyVersion("4.15.0.0")] namespace MathNet.Numerics { public static class SpecialFunctions { public const int Version = 4; } }'
            $tree = [Microsoft.CodeAnalysis.CSharp.CSharpSyntaxTree]::ParseText($source)
            $compilation = [Microsoft.CodeAnalysis.CSharp.CSharpCompilation]::Create(
                'MathNet.Numerics', [Microsoft.CodeAnalysis.SyntaxTree[]] @($tree),
                [Microsoft.CodeAnalysis.MetadataReference[]] @([Microsoft.CodeAnalysis.MetadataReference]::CreateFromFile([object].Assembly.Location)),
                [Microsoft.CodeAnalysis.CSharp.CSharpCompilationOptions]::new('DynamicallyLinkedLibrary'))
            $null = [Microsoft.CodeAnalysis.FileSystemExtensions]::Emit($compilation, $Other)
            Add-Type -Path $Other
            Import-Module $Manifest
            [Math]::Round((New-EpiDistribution 'Gamma(shape=2, rate=1)').Cdf(1), 6)
            [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.GetName().Where({ $_.Name -eq 'MathNet.Numerics' }).Version.Major
        }.ToString()
        Invoke-Script "$TestDrive/clash.ps1" $Manifest "$TestDrive/MathNet.Numerics.dll" | Should -Be '0.264241', '4'
    }

    It 'gives the same bits without vector instructions' {
        Set-Content "$TestDrive/bits.ps1" {
            param($Manifest)
            Import-Module $Manifest
            [Runtime.Intrinsics.Vector128]::IsHardwareAccelerated
            $random = @{ ErdosRenyi = $true; NodeCount = 300; EdgeCount = 1200; Seed = 1 }
            $timed = $random + @{ ContactsPerEdge = 'Poisson(9)'; Span = 9 }
            $growth = New-ContactGraph -Population -NodeCount 900 -Seed 1 | New-GrowthModel -InitialInfected 30 -PartnerRetention 0.5 `
                -ContactRate 0.2 -InfectionProbability 0.2 -DetectionRate 0.03 -TracingRate 0.1 -TracingStart 0 -MaxTime 50
            @(
                'SIR', 'SIS' | ForEach-Object { New-ContactGraph @random | New-SirModel -Dynamics $_ -TransmissionRate 0.5 -RecoveryRate 1 -MaxTime 5 }
                0.02, 0.5 | ForEach-Object { New-ContactGraph @timed | New-SirModel -TransmissionProbability $_ -RecoveryRate 0.1 }
                New-ContactGraph @timed -DurationDistribution 0.1 -WarningAction Ignore | New-SirModel -TransmissionRate 2 -RecoveryRate 0.1
                $growth
            ) | Invoke-SirSimulation -InitialInfected 30 -Seed 1 | ForEach-Object { "$($_.Infections) $($_.PeakTime.ToString('R'))" }
            $first, $second = $growth | Invoke-SirSimulation -Runs 2 -Seed 1 | Get-ObservedGraph
            (Measure-GraphDistance $first $second -Label Sex, DetectionTime).Objective.ToString('R')
        }.ToString()
        $usual = Invoke-Script "$TestDrive/bits.ps1" $Manifest
        $env:DOTNET_EnableHWIntrinsic = '0'
        try { $portable = Invoke-Script "$TestDrive/bits.ps1" $Manifest } finally { $env:DOTNET_EnableHWIntrinsic = $null }
        $portable[0] | Should -Be 'False'
        $portable | Should -HaveCount 8
        $portable[1..7] | Should -Be $usual[1..7]
    }

    It 'works in parallel runspaces and after a re-import' {
        Import-Module $Manifest -Force
        $model = New-SirModel -NodeCount 500 -WellMixed -TransmissionRate 0.004 -RecoveryRate 1 -InitialInfected 5
        $sizes = 1, 2 | ForEach-Object -Parallel { Import-Module $using:Manifest; ($using:model | Invoke-SirSimulation -Seed 1).FinalSize }
        $sizes | Should -Be (@(($model | Invoke-SirSimulation -Seed 1).FinalSize) * 2)
    }
}
