using EpiPS.Formats;

namespace EpiPS.Cmdlets.Formats;

/// <summary>
/// What every cmdlet which writes a file shares. Its Cmdlet attribute must set SupportsShouldProcess. As in Export-Csv, the two
/// paths are in no parameter set, which leaves the sets to the cmdlet.
/// </summary>
public abstract class WriterCmdlet : FileCmdlet
{
    /// <summary>The file to write. A wildcard may match one file.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    /// <summary>The file to write, named exactly as typed.</summary>
    [Parameter]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string LiteralPath
    {
        get => Path;
        set => Path = value;
    }

    /// <summary>Replaces a read-only file.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Refuses to replace a file.</summary>
    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    private protected string Target
    {
        get
        {
            if (IsGiven(nameof(Path)) == IsGiven(nameof(LiteralPath)))
            {
                throw new EpiException("InvalidPath", $"Name the file to write with either -Path or -LiteralPath.");
            }

            return ResolveTarget(Path);
        }
    }

    private protected string ResolveTarget(string path) => ResolveOne(path, IsGiven(nameof(LiteralPath)));

    private protected void WriteFile(Action<Stream> write) => WriteFiles((Target, write));

    /// <summary>Writes none unless all may be replaced.</summary>
    private protected void WriteFiles(params (string Path, Action<Stream> Write)[] files)
    {
        Array.ForEach(files, file => CheckReplaceable(new(file.Path)));
        foreach ((string path, Action<Stream> write) in files)
        {
            if (ShouldProcess(path))
            {
                Replace(new(path), write);
            }
        }
    }

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        if (file is not { Exists: true, IsReadOnly: true })
        {
            AtomicFile.Write(file.FullName, write);
            return;
        }

        file.IsReadOnly = false;
        try
        {
            AtomicFile.Write(file.FullName, write);
        }
        finally
        {
            file.IsReadOnly = true;
        }
    }

    private void CheckReplaceable(FileInfo file)
    {
        if (Directory.Exists(file.FullName))
        {
            throw new EpiException("UnwritableFile", $"{file} is a folder. Name a file in it.");
        }

        if (file.Exists && (NoClobber || (file.IsReadOnly && !Force)))
        {
            (string state, string remedy) = NoClobber ? ("exists", "leave out -NoClobber") : ("is read-only", "give -Force");
            throw new EpiException("FileExists", $"{file} {state}. Choose another path, or {remedy}.");
        }
    }
}
