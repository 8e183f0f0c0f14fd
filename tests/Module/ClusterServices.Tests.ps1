# Against a real Slurm and a real sshd, which .ci/services starts. It sets EPIPS_SERVICES, and then nothing here skips.
BeforeAll {
    . "$PSScriptRoot/ClusterSetup.ps1"
    $pathBefore = $env:PATH
    if ($env:EPIPS_SERVICES) {
        # Without these programs, the tests would reach whatever Slurm and sshd this machine has.
        $null = Get-Item "$env:EPIPS_SERVICES/bin/sbatch", "$env:EPIPS_SERVICES/bin/ssh"
        $env:PATH = "$env:EPIPS_SERVICES/bin:$env:PATH"
        $Sessions = New-TestSession 2
    }

    function Use-Services {
        if (-not $env:EPIPS_SERVICES) { Set-ItResult -Skipped -Because 'it needs Slurm and sshd. As root on Debian, run .ci/services ./build.sh Test Cluster' }
        "$TestDrive/$([guid]::NewGuid())"
    }

    function Wait-Until([scriptblock] $Condition) {
        for ($tick = 0; -not (& $Condition); $tick++) {
            if ($tick -gt 600) { throw "This never came true: $Condition" }
            Start-Sleep -Milliseconds 200
        }
    }

    function Get-CallCount([string] $Program) { @(Get-Content "$env:EPIPS_SERVICES/calls" | Where-Object { $_ -eq $Program }).Count }

    function Get-FinishedCount([string] $Folder) {
        @(Get-Part $Folder | ForEach-Object { $first, $last = [int[]] (Split-Path $_ -LeafBase).Split('-'); $first..$last } | Sort-Object -Unique).Count
    }
}

AfterAll {
    if ($Sessions) { Remove-PSSession $Sessions }
    $env:PATH = $pathBefore
}

Describe 'Work on <Kind>' -ForEach @{ Kind = 'Slurm' }, @{ Kind = 'Session' } {
    It 'gives the local runs, summary, forecast and checks' {
        $folder = Use-Services
        $where = Get-Placement $Kind $folder $Sessions
        $fit = Invoke-AbcFit @Households -MaxSimulations 200
        foreach ($command in @(
                { $Model | Invoke-SirSimulation -Runs 203 -Seed 1 @args }
                { $Model | Invoke-SirSimulation -Runs 5000 -Seed 1 -Summary @args }
                { $fit | Invoke-SirSimulation -Runs 3 -Seed 1 @args }
                { $Model | Compare-EpiScenario -Intervention (New-EpiIntervention -MassVaccination -Coverage 0.2 -Leaky) -Runs 9 -Seed 1 @args }
                { $fit | Test-AbcFit -Runs 50 -Seed 1 @args }
                { $fit | Test-AbcFit -Calibration -DataSetCount 3 -Seed 1 @args })) {
            & $command @where | Get-Json | Should -Be (& $command | Get-Json) -Because $command
        }
        Get-ChildItem $folder -Recurse -File | Should -BeNullOrEmpty
    }

    It 'gives the local fit by SMC and by MCMC, with other numbers of workers and threads' {
        $folder = Use-Services
        $where = $Kind -eq 'Slurm' ? @{ Slurm = New-EpiSlurmOption $folder -TaskCount 1 -CpusPerTask 2 -PollInterval 00:00:02 } : @{ Session = $Sessions; ThrottleLimit = 3 }
        $chains = $Households + @{ Method = 'Mcmc'; MaxSimulations = 200; ChainCount = 2 }
        $chains.Remove('ParticleCount')
        foreach ($given in ($Households + @{ MaxGenerations = 3 }), $chains) {
            Invoke-AbcFit @given @where | Get-Json | Should -Be (Invoke-AbcFit @given | Get-Json)
        }
    }

    It 'gives the local fit with learned summaries and by the particle filter' {
        $folder = Use-Services
        $where = $Kind -eq 'Slurm' ? @{ Slurm = New-EpiSlurmOption $folder -TaskCount 1 -PollInterval 00:00:01 } : @{ Session = $Sessions }
        $given = @{
            Model = $Households.Model; Prior = $Households.Prior; Observed = @{ Time = 0; Count = 2 }, @{ Time = 1; Count = 1 }
            Method = 'Particle'; ReportingProbability = 0.7; FilterSize = 30; ParticleCount = 10; MaxSimulations = 400; Seed = 1
        }
        Invoke-AbcFit @given @where | Get-Json | Should -Be (Invoke-AbcFit @given | Get-Json)
    }

    It 'loses nothing when a worker is killed in mid-range' {
        $folder = Use-Services
        $given = Get-WatchedFit $folder
        $local = Invoke-AbcFit @given | Get-Json
        Set-Content "$folder/die" ''
        $own = $Kind -eq 'Session' ? (New-TestSession 2) : $null
        try {
            $where = Get-Placement $Kind $folder $own
            Invoke-AbcFit @given @where -WarningVariable warnings | Get-Json | Should -Be $local
        }
        finally { if ($own) { Remove-PSSession $own } }
        "$folder/die.taken" | Should -Exist
        "$warnings" | Should -Match ($Kind -eq 'Slurm' ? 'ended as FAILED.*goes out again' : 'Lost 127.0.0.1')
    }

    It 'goes on after the driver is killed, and redoes no finished range' {
        $folder = Use-Services
        $given = Get-WatchedFit $folder
        $local = Invoke-AbcFit @given | Get-Json
        Remove-Item "$folder/calls.*"
        Set-Content "$folder/wait" ''
        Set-Content "$folder/driver.ps1" {
            param($Setup, $Kind, $Folder)
            . $Setup
            $given, $where = (Get-WatchedFit $Folder), (Get-Placement $Kind $Folder ($Kind -eq 'Session' ? (New-TestSession 2) : $null))
            $where.CheckpointPath = "$Folder/checkpoint"
            Invoke-AbcFit @given @where
        }.ToString()
        $where = Get-Placement $Kind $folder $Sessions
        $where.CheckpointPath = "$folder/checkpoint"
        $program, $options = Get-PwshCommand
        $driver = [Diagnostics.Process]::Start($program, [string[]] ($options + "$folder/driver.ps1", "$PSScriptRoot/ClusterSetup.ps1", $Kind, $folder))
        try {
            # One worker is held up, so the driver cannot finish, and the others' ranges lie beyond what its checkpoint has.
            Wait-Until { $driver.HasExited -or (Get-FinishedCount $folder) -ge 300 }
            $driver.HasExited | Should -BeFalse
            { Invoke-AbcFit @given @where } | Should -Throw -ErrorId 'CheckpointInUse,*'
            $driver.Kill($true)
            $driver.WaitForExit()

            $finished, $before = (Get-FinishedCount $folder), (Get-ChildItem "$folder/calls.*").Name
            Invoke-AbcFit @given @where | Get-Json | Should -Be $local
            (Get-ChildItem "$folder/calls.*" | Where-Object Name -NotIn $before | Measure-Object Length -Sum).Sum | Should -BeIn (1..(400 - $finished))
            Wait-Until { -not (squeue --noheader) }
        }
        finally {
            $driver.Kill($true)
            Set-Content "$folder/go" ''
        }
    }

    It 'does a truncated result file again, and no other' {
        $folder = Use-Services
        $where = Get-Placement $Kind $folder $Sessions
        $local = $Model | Invoke-SirSimulation -Runs 200 -Seed 1 | Get-Json

        # A pipeline that is stopped, even at its last run, keeps its files.
        $null = $Model | Invoke-SirSimulation -Runs 200 -Seed 1 @where | Select-Object -First 200
        $damaged, $sound = Get-Part $folder | Sort-Object
        $written = $sound | ForEach-Object { [IO.File]::GetLastWriteTimeUtc($_) }
        [IO.File]::WriteAllBytes($damaged, ([IO.File]::ReadAllBytes($damaged) | Select-Object -SkipLast 10))

        $Model | Invoke-SirSimulation -Runs 200 -Seed 1 @where -WarningVariable warnings -WarningAction SilentlyContinue | Select-Object -First 200 | Get-Json | Should -Be $local
        "$warnings" | Should -Match "$(Split-Path $damaged -Leaf) was damaged"
        $sound | ForEach-Object { [IO.File]::GetLastWriteTimeUtc($_) } | Should -Be $written
    }

    It 'refuses a folder that cannot be written to, before any work goes out' {
        $folder = Use-Services

        # Permissions do not bind root, but nobody can write below a file.
        Set-Content $folder ''
        $where, $submitted = (Get-Placement $Kind "$folder/work" $Sessions), (Get-CallCount sbatch)
        { $Model | Invoke-SirSimulation -Seed 1 @where } | Should -Throw -ErrorId 'UnwritableFolder,*' -ExpectedMessage "*$folder/work*"
        Get-CallCount sbatch | Should -Be $submitted
    }

    It 'cancels its work on Ctrl+C' {
        $folder = Use-Services
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Model, $Where)
                Import-Module $Manifest
                $Model | Invoke-SirSimulation -Runs 2000000000 -Seed 1 -Summary @Where
            }).AddArgument($Manifest).AddArgument($Model).AddArgument((Get-Placement $Kind $folder $Sessions))
        $null = $shell.BeginInvoke()
        try { Wait-Until { Get-Part $folder } } finally { $shell.Stop() }
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        Wait-Until { -not (squeue --noheader) -and -not $Sessions.Where({ $_.Availability -ne 'Available' }) }
        Get-Part $folder | Should -Not -BeNullOrEmpty
    }
}

Describe 'Slurm' {
    It 'gets odd paths and options as data, in arrays within its limit, and is not polled while all is well' {
        $folder = Use-Services
        $odd = 'it''s "odd" $(echo x) `y`; %j [a] é'
        $slurm = New-EpiSlurmOption "$folder/$odd" -Partition main -Account 'a "b" c' -TaskTime 01:30:10 -Memory 500MB -TaskCount 4 -PollInterval 00:02:00 -ArgumentList "--comment=$odd"
        $polls = Get-CallCount squeue
        $runs, $notes = ($Model | Invoke-SirSimulation -Runs 40 -Seed 1 -Slurm $slurm -Verbose 4>&1).Where({ $_ -isnot [Management.Automation.VerboseRecord] }, 'Split')
        $runs | Get-Json | Should -Be ($Model | Invoke-SirSimulation -Runs 40 -Seed 1 | Get-Json)
        Get-CallCount squeue | Should -Be $polls

        $jobs = [regex]::Matches("$notes", 'Submitted Slurm job (\d+), .*? an array of (\d+)')
        $jobs | ForEach-Object { $_.Groups[2].Value } | Should -Be 3, 1
        squeue --noheader --states=all "--jobs=$($jobs[1].Groups[1].Value)" '--format=%P|%a|%l|%m|%k' | Should -BeExactly "main|a `"b`" c|1:31:00|500M|$odd"
    }

    It 'gets a failing range a bounded number of times' {
        $slurm = New-EpiSlurmOption (Use-Services) -PowerShellPath /missing/pwsh -TaskCount 1 -RetryCount 1 -PollInterval 00:00:01
        $submitted = Get-CallCount sbatch
        { $Model | Invoke-SirSimulation -Slurm $slurm -WarningAction SilentlyContinue } | Should -Throw -ErrorId 'WorkFailed,*' -ExpectedMessage '*2 times*/missing/pwsh*not found*'
        Get-CallCount sbatch | Should -Be ($submitted + 2)
    }

    It 'is quoted when it refuses a job' {
        $slurm = New-EpiSlurmOption (Use-Services) -Partition missing
        { $Model | Invoke-SirSimulation -Slurm $slurm } | Should -Throw -ErrorId 'SlurmFailed,*' -ExpectedMessage '*invalid partition*'
    }

    It 'is left no queued job when a fit runs out of time, and the fit goes on elsewhere' {
        $folder = Use-Services
        $given = $Households + @{ MaxGenerations = 2; CheckpointPath = "$folder.checkpoint" }
        { Invoke-AbcFit @given -Slurm (New-EpiSlurmOption $folder -Partition closed) -TimeLimit 00:00:02 } | Should -Throw -ErrorId 'TimeLimit,*'
        squeue --noheader --partition=closed | Should -BeNullOrEmpty
        Invoke-AbcFit @given | Get-Json | Should -Be (Invoke-AbcFit @Households -MaxGenerations 2 | Get-Json)
    }
}

Describe 'A session' {
    It 'is sent the module and a graph once, for many models and commands' {
        $null = Use-Services
        function Get-BytesRead { Invoke-Command $Sessions[0] { [long] ((Get-Content /proc/self/io)[0] -split ' ')[1] } }
        function Measure-Sent([scriptblock] $Command) { $start = Get-BytesRead; $null = & $Command; (Get-BytesRead) - $start }
        $graphs = 1, 2 | ForEach-Object { New-ContactGraph -ErdosRenyi -NodeCount 50000 -MeanDegree 10 -Seed $_ }
        $given = @{ RecoveryRate = 1; Runs = 20; Seed = 1; Summary = $true; Session = $Sessions[0] }
        $grid = { 0.01, 0.02, 0.03 | ForEach-Object { @{ TransmissionRate = $_ } } | Invoke-SirSimulation -Graph $graphs[1] @given }
        $null = $Model | Invoke-SirSimulation -Session $Sessions[0]

        $one = Measure-Sent { $graphs[0] | Invoke-SirSimulation -TransmissionRate 0.01 @given }
        (Measure-Sent $grid) / $one | Should -BeLessThan 1.5
        (Measure-Sent $grid) / $one | Should -BeLessThan 0.5
    }

    It 'is sent a large graph in several commands, since WinRM limits each' {
        $null = Use-Services
        $session = New-TestSession 1
        try {
            $null = $Model | Invoke-SirSimulation -Session $session
            Invoke-Command $session {
                $spy = [pscustomobject] @{ Worker = $global:EpiPSWorker; Sizes = [Collections.Generic.List[long]]::new() }
                $spy | Add-Member ScriptMethod Receive { $this.Sizes.Add($args[0].Length); $this.Worker.Receive($args[0]) }
                $spy | Add-Member ScriptMethod Expect { $this.Worker.Expect($args[0]) }
                $spy | Add-Member ScriptMethod Unpack { $this.Worker.Unpack() }
                $spy | Add-Member ScriptMethod Run { , $this.Worker.Run($args[0], $args[1], $args[2], $args[3], $args[4]) }
                $global:EpiPSWorker = $spy
            }
            $large = New-ContactGraph -ErdosRenyi -NodeCount 500000 -MeanDegree 12 -Seed 1 | New-SirModel -TransmissionRate 0.05 -RecoveryRate 1 -InitialInfected 99
            $large | Invoke-SirSimulation -Seed 1 -Session $session | Get-Json | Should -Be ($large | Invoke-SirSimulation -Seed 1 | Get-Json)
            $sizes = Invoke-Command $session { $global:EpiPSWorker.Sizes } | Measure-Object -Sum -Maximum
            $sizes.Sum | Should -BeGreaterThan 5MB
            $sizes.Maximum | Should -BeLessOrEqual 4MB
        }
        finally { Remove-PSSession $session }
    }

    It 'serves several commands of one pipeline' {
        $null = Use-Services
        $pipeline = {
            param($Where = @{})
            Invoke-AbcFit @Households -MaxGenerations 3 @Where | Invoke-SirSimulation -Runs 8 -Seed 1 @Where |
                ForEach-Object { $Model | Invoke-SirSimulation -Seed ($_.Run + $_.FinalSize) @Where }
        }
        & $pipeline @{ Session = $Sessions; ThrottleLimit = 1 } | Get-Json | Should -Be (& $pipeline | Get-Json)
    }

    It 'with another version of EpiPS is refused, and one that is closed is passed over' {
        $null = Use-Services
        $other = New-TestSession 1
        try {
            Invoke-Command $other { $fake = [Reflection.Emit.AssemblyBuilder]::DefineDynamicAssembly([Reflection.AssemblyName] 'EpiPS.Core, Version=0.0.9.0', 'Run') }
            { $Model | Invoke-SirSimulation -Session $Sessions[0], $other } | Should -Throw -ErrorId 'VersionMismatch,*' -ExpectedMessage "*127.0.0.1*0.0.9*$((Get-Module EpiPS).Version)*"
        }
        finally { Remove-PSSession $other }
        $Model | Invoke-SirSimulation -Runs 9 -Session $other, $Sessions[0] -WarningVariable warnings -WarningAction SilentlyContinue | Should -HaveCount 9
        "$warnings" | Should -Match 'Lost .* Closed'
        { $Model | Invoke-SirSimulation -Session $other -WarningAction SilentlyContinue } | Should -Throw -ErrorId 'HostsLost,*'
    }
}
