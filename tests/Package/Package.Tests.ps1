# The package as users get it. An empty home folder stands in for a new account. On Windows, where HOME decides nothing and an
# installation would change the real account, the package is saved into that folder and found through PSModulePath.
BeforeAll {
    $ErrorActionPreference = 'Stop'
    $root = Split-Path (Split-Path $PSScriptRoot)
    . "$root/build/Process.ps1"
    $packages = (dotnet msbuild "$root/src/EpiPS.Core" -getProperty:NuGetPackageRoot).Trim()

    function Use-EmptyHome($Name, $Script) {
        $before = Get-ChildItem Env:
        $folder = (New-Item -ItemType Directory -Force "$TestDrive/$Name").FullName
        $env:DOTNET_CLI_HOME ??= $HOME
        $env:NUGET_PACKAGES = $packages
        $env:HOME = $folder
        $env:PSModulePath = $env:XDG_DATA_HOME = $env:XDG_CACHE_HOME = $env:XDG_CONFIG_HOME = $null
        if ($IsWindows) { $env:PSModulePath = "$folder/Modules" }
        Push-Location $folder
        try { & $Script }
        finally {
            Pop-Location
            Get-ChildItem Env: | Where-Object Name -NotIn $before.Name | Remove-Item
            $before | ForEach-Object { Set-Item -LiteralPath "Env:$($_.Name)" $_.Value }
        }
    }

    # Nothing imports the module here: it must load by itself. The last line is what the tests compare.
    Set-Content "$TestDrive/job.ps1" {
        param($Data)
        $ErrorActionPreference = 'Stop'
        $WarningPreference = 'SilentlyContinue'
        $observed = Import-ContactGraph "$Data/contacts.csv" -NodePath "$Data/cases.csv" -DetectionTimeColumn reported -TimeOrigin 2025-01-01
        $truth = Import-PowerShellDataFile "$Data/truth.psd1"
        $fit = New-ContactGraph -Population -NodeCount 5000 -Seed 1 | New-GrowthModel @truth |
            Invoke-AbcFit -Observed $observed -Prior @{ DetectionRate = 'Gamma(mean=0.1, sd=0.1)' } -Distance Both -ParticleCount 30 -MaxSimulations 300 -Seed 1
        $fit | Export-AbcFit fit.epifit
        Import-AbcFit fit.epifit | Invoke-SirSimulation -Runs 20 -Seed 1 | Get-EpiCurve | Export-EpiPlot curve.svg | Out-Null
        $demo = & "$Data/../Demo.ps1" -MaxSimulations 600 -Runs 20 -ReportPath report.html | Out-String -Width 200
        '{0} {1:0.000000} {2} {3}' -f $observed.NodeCount, $fit.Estimates[0].Mean, (Get-Help Invoke-AbcFit).Synopsis.Length,
        [regex]::Match($demo, 'ReproductionNumber\s+(\S+)').Groups[1].Value
    }.ToString()
    Set-Content "$TestDrive/checkout.ps1" "Import-Module '$root/module/EpiPS.psd1'; & '$TestDrive/job.ps1' '$root/examples/data'"
    $expected = Use-EmptyHome checkout { Invoke-Script "$TestDrive/checkout.ps1" }
}

Describe 'The installed module' {
    BeforeAll {
        Set-Content "$TestDrive/install.ps1" ". '$root/build/Package.ps1'; Install-ModulePackage '$root/artifacts/packages/module' `$args[0]"
        Use-EmptyHome user { Invoke-Script "$TestDrive/install.ps1" ($IsWindows ? $env:PSModulePath : '') }
        function Invoke-Clone($Task) { $IsWindows ? (Invoke-Script "$TestDrive/clone/build.ps1" $Task) : (Invoke-Native "$TestDrive/clone/build.sh" $Task) }
        $installed = (Get-ChildItem "$TestDrive/user" -Recurse -Force -Filter EpiPS.psd1).DirectoryName
    }

    It 'can be saved into a folder of modules' {
        Use-EmptyHome saver { Invoke-Script "$TestDrive/install.ps1" "$TestDrive/saved" }
        Get-ChildItem "$TestDrive/saved/EpiPS/*/bin/EpiPS.Core.dll" | Should -HaveCount 1
    }

    It 'loads by itself in another folder, and gives the checkout''s result' {
        $expected | Should -Match '^210 0\.0\d{5} \d\d \d\.\d+$'
        Use-EmptyHome user { Invoke-Script "$TestDrive/job.ps1" "$root/examples/data" } | Should -Be $expected
    }

    It 'has its licence, and a notice for every library' {
        "$installed/LICENSE" | Should -Exist
        $libraries = (Get-ChildItem "$installed/bin/Dependencies").Name
        $libraries | Should -Contain MathNet.Numerics.dll
        $libraries | ForEach-Object { "$installed/THIRD-PARTY-NOTICES.md" | Should -FileContentMatch ([regex]::Escape("| $_ |")) }
    }

    It 'works in Start-Job and ForEach-Object -Parallel, and after a re-import' {
        Set-Content "$TestDrive/contexts.ps1" {
            $work = '(New-SirModel -NodeCount 500 -WellMixed -TransmissionRate 0.004 -InfectiousPeriod ''Gamma(mean=1, sd=0.5)'' -InitialInfected 20 | Get-EpiThreshold).AttackRate'
            Invoke-Expression $work
            Remove-Module EpiPS
            Import-Module EpiPS -Force
            Invoke-Expression $work
            1, 2 | ForEach-Object -Parallel { Invoke-Expression $using:work }
            Start-Job { Invoke-Expression $using:work } | Receive-Job -Wait
        }.ToString()
        $results = Use-EmptyHome user { Invoke-Script "$TestDrive/contexts.ps1" }
        $results.Count | Should -Be 5
        $results | Sort-Object -Unique | Should -BeLike '0.79*'
    }

    It 'gives the same result on a real 7.4 engine' {
        $runtime = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
        Invoke-Native dotnet publish "$root/tests/PowerShell74" --runtime $runtime --self-contained --output "$TestDrive/74" --verbosity quiet --nologo
        Copy-Item "$TestDrive/74/runtimes/$($IsWindows ? 'win' : 'unix')/lib/net8.0/Modules" "$TestDrive/74" -Recurse -Force
        Use-EmptyHome user {
            & "$TestDrive/74/PowerShell74" -NoProfile -Command '"$($PSVersionTable.PSVersion) $([Environment]::Version)"' | Should -BeLike '7.4.* 8.*'
            & "$TestDrive/74/PowerShell74" -NoProfile -File "$TestDrive/job.ps1" "$root/examples/data" | Should -Be $expected
        }
    }

    It 'installs from a clone' {
        Invoke-Native git clone --quiet "file://$root" "$TestDrive/clone"
        Use-EmptyHome cloner {
            Invoke-Clone ($IsWindows ? 'Package' : 'Install') | Out-Null
            if ($IsWindows) { . "$root/build/Package.ps1"; Install-ModulePackage "$TestDrive/clone/artifacts/packages/module" $env:PSModulePath }
            Invoke-Script "$TestDrive/job.ps1" "$TestDrive/clone/examples/data" | Should -Be $expected
        }
    }

    It 'runs every benchmark row in that clone, and refuses a name that none has' {
        $rows = "$TestDrive/clone/benchmarks/rows"
        Remove-Item "$rows/*"
        'First', 'Second' | ForEach-Object { Set-Content "$rows/$_.ps1" '' }
        Invoke-Clone Benchmark | Where-Object { $_ -like '== *' } | Should -Be '== First', '== Second'
        { Find-Script $rows *.ps1 Third } | Should -Throw '*Choose from First, Second*'
    }
}

Describe 'The package of Core' {
    It 'serves a C# program that knows nothing of PowerShell' {
        $project = New-Item -ItemType Directory "$TestDrive/program"
        $version = (Import-PowerShellDataFile "$root/module/EpiPS.psd1").ModuleVersion
        Set-Content "$project/Program.csproj" @"
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>$root/artifacts/packages/core</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$project/packages</RestorePackagesPath><RestoreFallbackFolders>$packages</RestoreFallbackFolders>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="EpiPS.Core" Version="$version" /></ItemGroup>
</Project>
"@
        [regex]::Match((Get-Content -Raw "$root/docs/architecture.md"), '(?s)```csharp\n(.*?)```').Groups[1].Value | Set-Content "$project/Program.cs"
        Invoke-Native dotnet run --project "$project" | Select-Object -Last 1 | Should -BeLike 'TransmissionRate: 0.2* to 0.3*'
    }
}
