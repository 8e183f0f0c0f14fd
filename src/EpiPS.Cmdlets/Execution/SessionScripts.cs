namespace EpiPS.Cmdlets.Execution;

/// <summary>What runs in a session. Each script is constant; whatever varies is an argument or piped input.</summary>
internal static class SessionScripts
{
    /// <summary>
    /// Gives PowerShell's version, the number of cores, the version of a loaded EpiPS or else nothing, and the folder for our
    /// files if they must be sent. It runs on Windows PowerShell too, so that it can be told apart.
    /// </summary>
    public const string Greet = """
        param($Name)
        $core = @([AppDomain]::CurrentDomain.GetAssemblies() | Where-Object { $_.GetName().Name -eq 'EpiPS.Core' })
        $folder = [IO.Path]::Combine([Environment]::GetFolderPath('LocalApplicationData', 'DoNotVerify'), 'EpiPS', 'workers', $Name)
        '{0}.{1}' -f $PSVersionTable.PSVersion.Major, $PSVersionTable.PSVersion.Minor
        [Environment]::ProcessorCount
        if ($core) { '{0}-{1:N}' -f $core[0].GetName().Version.ToString(3), $core[0].ManifestModule.ModuleVersionId } else { '' }
        $folder
        [IO.Directory]::Exists($folder)
        """;

    /// <summary>
    /// Names and compressed contents are piped in by turns. The folder appears whole, and sessions on one host may race to make
    /// it.
    /// </summary>
    public const string Install = """
        param($Folder)
        begin { $ErrorActionPreference = 'Stop'; $draft = "$Folder.$([guid]::NewGuid())" }
        process {
            if ($_ -is [string]) { $path = [IO.Path]::Combine($draft, $_); return }
            $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($path))
            $file = [IO.File]::Create($path)
            try { [IO.Compression.BrotliStream]::new([IO.MemoryStream]::new($_), [IO.Compression.CompressionMode]::Decompress).CopyTo($file) }
            finally { $file.Dispose() }
            ''
        }
        end {
            try { [IO.Directory]::Move($draft, $Folder) }
            catch { [IO.Directory]::Delete($draft, $true); if (-not [IO.Directory]::Exists($Folder)) { throw } }
        }
        """;

    public const string Load = """
        param($Folder)
        $ErrorActionPreference = 'Stop'
        if (-not ('EpiPS.Cmdlets.Execution.Worker' -as [type])) {
            foreach ($name in 'EpiPS.Core.dll', 'EpiPS.Cmdlets.dll') { $null = [Reflection.Assembly]::LoadFrom([IO.Path]::Combine($Folder, $name)) }
        }
        if (-not (Test-Path Variable:global:EpiPSWorker)) { $global:EpiPSWorker = [EpiPS.Cmdlets.Execution.Worker]::new() }
        """;

    public const string Expect = "param($Names) $global:EpiPSWorker.Expect($Names -split ' ')";

    /// <summary>The next part of a compressed parcel, piped in as chunks.</summary>
    public const string Receive = """
        begin { $ErrorActionPreference = 'Stop'; $content = [IO.MemoryStream]::new() }
        process { $content.Write($_, 0, $_.Length); '' }
        end { $global:EpiPSWorker.Receive($content) }
        """;

    public const string Unpack = "$global:EpiPSWorker.Unpack()";

    /// <summary>
    /// PowerShell can stop only between statements, hence the loop. An empty line now and then shows that the host is alive.
    /// </summary>
    public const string Run = """
        param($Context, $Task, $First, $End, $Threads)
        $ErrorActionPreference = 'Stop'
        $parts = $global:EpiPSWorker.Run($Context, $Task, $First, $End, $Threads).GetEnumerator()
        $quiet = [Diagnostics.Stopwatch]::StartNew()
        try {
            while ($parts.MoveNext()) {
                if ($parts.Current -or $quiet.Elapsed.TotalSeconds -gt 5) { "$($parts.Current)"; $quiet.Restart() }
            }
        }
        finally { $parts.Dispose() }
        """;
}
