# The module among other things: cultures, runspaces, narrow windows, little memory, and files that others hold.
BeforeAll {
    . "$PSScriptRoot/ClusterSetup.ps1"
    $WarningPreference = 'SilentlyContinue'

    # What a script prints in a process of its own, which is ended if it takes too long.
    function Invoke-Apart($Script, $Environment = @{}) {
        $path = "$TestDrive/$([guid]::NewGuid()).ps1"
        Set-Content $path "`$ErrorActionPreference = 'Stop'; `$Manifest = '$Manifest'; Import-Module `$Manifest; $Script"
        $program, $options = Get-PwshCommand
        $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] ($options + $path))
        $start.RedirectStandardOutput = $true
        $Environment.Keys.ForEach({ $start.Environment[$_] = $Environment[$_] })
        $process = [Diagnostics.Process]::Start($start)
        $output = $process.StandardOutput.ReadToEndAsync()
        if (-not $process.WaitForExit(60000)) { $process.Kill($true) }
        $output.Result.Trim() -split '\r?\n'
    }
}

Describe 'A time limit' {
    It 'of <Text> is <Hours> hours' -ForEach @(
        @{ Text = '48:00:00'; Hours = 48 }, @{ Text = '24:30:00'; Hours = 24.5 }, @{ Text = '2-00:00:00'; Hours = 48 }, @{ Text = '1-12'; Hours = 36 }
        @{ Text = '1-12:30'; Hours = 36.5 }, @{ Text = '2.00:00:00'; Hours = 48 }, @{ Text = '02:30:00'; Hours = 2.5 }, @{ Text = '1:02:00:00'; Hours = 26 }
    ) {
        (New-EpiSlurmOption $TestDrive -TaskTime $Text -WarningVariable warnings).TaskTime.TotalHours | Should -Be $Hours
        $warnings | Should -BeNullOrEmpty
    }

    It 'of two parts is hours and minutes, with a warning, on every cmdlet' {
        (New-EpiSlurmOption $TestDrive -TaskTime 10:00 -WarningVariable warnings).TaskTime.TotalHours | Should -Be 10
        "$warnings" | Should -Match '-TaskTime 10:00 is read as hours:minutes'
        $null = $Model | Invoke-SirSimulation -TimeLimit 10:00 -CheckpointPath "$TestDrive/kept" -Seed 1 -WarningVariable warnings
        "$warnings" | Should -Match '-TimeLimit 10:00'
        { New-EpiSlurmOption $TestDrive -TaskTime 30:00 } | Should -Throw '*could be hours or minutes*'
    }
}

Describe 'A distance from another runspace' {
    It 'gives the same fit if it is self-contained, and is refused if not' {
        $lines = Invoke-Apart {
            $weight = 2
            $arguments = @{ Observed = 2, 3; Prior = @{ TransmissionRate = 'Uniform(0, 3)' }; ParticleCount = 9; MaxSimulations = 40; Seed = 1; WarningAction = 'Ignore' }
            $arguments.Model = New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1
            $arguments.Distance = { param($x, $y) [Math]::Abs($x[0] - $y[0]) }
            (Invoke-AbcFit @arguments).Estimates.Mean
            1 | ForEach-Object -Parallel { Import-Module $using:Manifest; $table = $using:arguments; (Invoke-AbcFit @table).Estimates.Mean }
            $arguments.Distance = { param($x, $y) $weight * $x[0] }
            1 | ForEach-Object -Parallel { Import-Module $using:Manifest; $table = $using:arguments; try { Invoke-AbcFit @table } catch { "$_" } }
        }
        $lines | Should -HaveCount 3
        $lines[1] | Should -Be $lines[0]
        $lines[2] | Should -Match 'variable \$weight.*another runspace'
    }
}

Describe 'A copy from Import-Clixml' {
    It 'of a <Noun> is named as such, with the way to keep one' -ForEach @(
        @{ Noun = 'graph'; Use = { $args[0] | Measure-ContactGraph }, { $args[0] | New-SirModel }, { Measure-GraphDistance $args[0] $args[0] }; Words = 'Export-ContactGraph' }
        @{ Noun = 'model'; Use = { $args[0] | Invoke-SirSimulation }, { Invoke-AbcFit $args[0] 1 -Prior @{} }, { $args[0] | Get-EpiThreshold }; Words = 'make the model again' }
        @{ Noun = 'fit'; Use = { $args[0] | Invoke-SirSimulation }, { $args[0] | Test-AbcFit }, { $args[0] | Export-EpiPlot "$TestDrive/a.svg" }; Words = 'Export-AbcFit' }
    ) {
        @{ graph = $Model.Graph; model = $Model; fit = Invoke-AbcFit @Households -MaxSimulations 30 }[$Noun] | Export-Clixml "$TestDrive/copy.xml"
        $copy = Import-Clixml "$TestDrive/copy.xml"
        $Use.ForEach({ $one = $_; { & $one $copy } | Should -Throw "*flattened copy of a $Noun*$Words*" -Because "$one" })
    }

    It 'is looked for by every parameter that takes one of our objects' {
        $ours = (Get-Command -Module EpiPS).Parameters.Values | Where-Object { "$($_.ParameterType)" -match 'ContactGraph|Model|AbcFit|EpiSurrogate|Intervention|SlurmOption' }
        $ours.Where({ 'LiveAttribute' -notin $_.Attributes.TypeId.Name }).Name | Should -BeNullOrEmpty
    }
}

Describe 'Rows that went through Export-Csv under de-DE' {
    BeforeAll { function Copy-ThroughCsv { $input | Export-Csv "$TestDrive/rows.csv"; Import-Csv "$TestDrive/rows.csv" } }

    It 'give the same chart, with its dates' {
        $rows = Import-AbcFit "$PSScriptRoot/Release/fixtures/dated.epifit" | Invoke-SirSimulation -Runs 8 -Seed 1 | Get-EpiCurve -Step 0.125
        Use-Culture de-DE {
            $copy = $rows | Copy-ThroughCsv
            $copy[9].Time | Should -Be '1,125'
            $copy | Export-EpiPlot "$TestDrive/copy.svg" | Get-Content -Raw | Should -Be ($rows | Export-EpiPlot "$TestDrive/own.svg" | Get-Content -Raw)
        }
    }

    It 'give the same graph and the same grid' {
        Use-Culture de-DE {
            ([pscustomobject] @{ Source = '1,5'; Target = 'b'; Weight = 0.5 } | Copy-ThroughCsv | New-ContactGraph | Get-ContactEdge) |
                ForEach-Object { $_.Source, $_.Weight } | Should -Be '1,5', 0.5
            ([pscustomobject] @{ TransmissionRate = 0.5; InfectiousPeriod = 2.5 } | Copy-ThroughCsv | New-SirModel -Graph $Model.Graph).Parameters['TransmissionRate', 'InfectiousPeriod'] |
                Should -Be 0.5, 2.5
        }
    }

    It 'are refused elsewhere only where the comma could group thousands' {
        Use-Culture en-US {
            (@{ Source = 1; Target = 2; Weight = '0,125' } | New-ContactGraph | Get-ContactEdge).Weight | Should -Be 0.125
            { [pscustomobject] @{ Time = 0; Count = '1,125' } | Export-EpiPlot "$TestDrive/doubtful.svg" } | Should -Throw '*decimal point*'
        }
    }
}

Describe 'A window of 80 columns' {
    It 'holds every table' {
        $views = ([xml] (Get-Content -Raw "$ProjectRoot/module/bin/EpiPS.Format.ps1xml")).Configuration.ViewDefinitions.View | Where-Object TableControl
        $views.Count | Should -BeGreaterThan 30
        $views.Where({ ($_.TableControl.TableHeaders.TableColumnHeader | ForEach-Object { [int] $_.Width + 1 } | Measure-Object -Sum).Sum -gt 80 }).Name | Should -BeNullOrEmpty
    }

    It 'says when a diameter is only a lower bound' {
        New-ContactGraph -Complete -NodeCount 5 | Measure-ContactGraph | Out-String -Width 80 | Should -Match '(?m) 1 1\s*$'
        New-ContactGraph -BarabasiAlbert -NodeCount 30000 -EdgesPerNode 2 | Measure-ContactGraph | Out-String -Width 80 | Should -Match '\d or more'
    }

    It 'shows the upper bound of an estimate, by itself and within its fit' {
        $fit = Import-AbcFit "$PSScriptRoot/Release/fixtures/Counts and measures as priors.epifit"
        $fit, $fit.Estimates | ForEach-Object { Use-Culture en-US { $_ | Out-String -Width 80 } | Should -Match "(?m)^ *InitialInfected .* $($fit.Estimates[1].Upper)( +1)?\s*$" }
    }
}

Describe 'Work that cannot end' {
    It 'is refused at once, from the memory at hand' {
        Set-Content "$TestDrive/huge.net" '*Vertices 20000000'
        $lines = Invoke-Apart -Environment @{ DOTNET_GCHeapHardLimit = '0x60000000'; PAJEK = "$TestDrive/huge.net" } {
            $model = New-ContactGraph -Complete -NodeCount 50 | New-SirModel -TransmissionRate 0.1 -RecoveryRate 1
            $works = { Import-ContactGraph $env:PAJEK }, { New-ContactGraph -Complete -NodeCount 40000 },
                { Invoke-AbcFit $model 5 -Prior @{ RecoveryRate = 'Uniform(0, 2)' } -ParticleCount 2000000000 },
                { $model | Invoke-SirSimulation -Method TimeStep -TimeStep 1e-9 }
            $works.ForEach({ try { & $_ } catch { "$($_.FullyQualifiedErrorId) $_" } })
        }
        $lines | Should -HaveCount 4
        $lines[0..2] | ForEach-Object { $_ | Should -Match '^NotEnoughMemory.* needs at least .* 1\.5 GB' }
        $lines[3] | Should -Match 'TimeStep of 1E-09'
    }

    It 'is not made of a workbook with one far cell that is <Kind>' -ForEach @(
        @{ Kind = 'only formatted'; Cell = '<c r="XFD1048576" s="0"/>' }, @{ Kind = 'filled'; Cell = '<c r="XFD1048576" t="inlineStr"><is><t>note</t></is></c>' }
    ) {
        function Write-Workbook($Path, $Weight) {
            $main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
            $relation = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
            $rows = @{ 1 = 'source', 'target', 'weight'; 2 = 'a', 'b', '1'; 7 = 'b', 'c', $Weight }.GetEnumerator() | Sort-Object Key |
                ForEach-Object { "<row r='$($_.Key)'>$($_.Value.ForEach({ "<c t='inlineStr'><is><t>$_</t></is></c>" }))</row>" }
            $parts = @{
                'xl/workbook.xml'            = "<workbook $main xmlns:r='$relation'><sheets><sheet name='a' sheetId='1' r:id='r'/></sheets></workbook>"
                'xl/_rels/workbook.xml.rels' = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='r' Type='$relation/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
                'xl/worksheets/sheet1.xml'   = "<worksheet $main><sheetData>$rows<row r='1048576'>$Cell</row></sheetData></worksheet>"
            }
            $zip = [IO.Compression.ZipFile]::Open($Path, 'Create')
            $parts.Keys.ForEach({ $writer = [IO.StreamWriter]::new($zip.CreateEntry($_).Open()); $writer.Write($parts[$_]); $writer.Dispose() })
            $zip.Dispose()
            $Path
        }
        (Write-Workbook "$TestDrive/$Kind.xlsx" 2 | Import-ContactGraph | Get-ContactEdge).Weight | Should -Be 1, 2
        { Write-Workbook "$TestDrive/bad $Kind.xlsx" heavy | Import-ContactGraph } | Should -Throw '*line 7*'
    }
}

Describe 'A file that another program holds' {
    It 'is read while that program has it open for writing' {
        Set-Content "$TestDrive/open.csv" 'source,target', 'a,b'
        $held = [IO.File]::Open("$TestDrive/open.csv", 'Open', 'ReadWrite', 'Read')
        try { (Import-ContactGraph "$TestDrive/open.csv").EdgeCount | Should -Be 1 } finally { $held.Dispose() }

        # Only Windows enforces sharing: there a reader must allow what the holder does.
        $sharing = [EpiPS.EpiException].Assembly.GetType('EpiPS.Formats.InputFile').GetField('Sharing').GetValue($null)
        $sharing.HasFlag([IO.FileShare]::Write) | Should -BeTrue
    }

    It 'costs a fit nothing when its checkpoint cannot be replaced <When>' -ForEach @(@{ When = 'for a moment'; Delay = 100 }, @{ When = 'at all'; Delay = -1 }) {
        # A folder in the file's place makes the rename fail on any system.
        $path = "$TestDrive/held$Delay"
        $scanner = [powershell]::Create().AddScript({ param($Path, $Delay) Start-Sleep -Milliseconds $Delay; [IO.Directory]::Delete($Path) }).AddArgument($path).AddArgument($Delay)
        $calls = [ref] 0
        $distance = {
            param($x, $y)
            if (++$calls.Value -eq 30) {
                [IO.File]::Delete($path)
                $null = [IO.Directory]::CreateDirectory($path)
                if ($Delay -ge 0) { $null = $scanner.BeginInvoke() }
            }
            [Math]::Abs($x[5] - $y[5])
        }
        $fit = Invoke-AbcFit @Households -MaxSimulations 30 -Distance $distance -CheckpointPath $path -WarningVariable warnings
        $fit.Particles | Should -HaveCount 30
        Test-Path $path -PathType Leaf | Should -Be ($Delay -ge 0)
        [bool] ($warnings -match 'checkpoint is older') | Should -Be ($Delay -lt 0)
    }
}

Describe 'The manifest' {
    It 'links the licence and names the systems' {
        $data = (Import-PowerShellDataFile $Manifest).PrivateData.PSData
        $data.LicenseUri | Should -BeLike 'https://*mit'
        'Windows', 'Linux', 'MacOS' | ForEach-Object { $data.Tags | Should -Contain $_ }
    }
}
