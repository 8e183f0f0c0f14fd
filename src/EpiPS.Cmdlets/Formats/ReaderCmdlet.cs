namespace EpiPS.Cmdlets.Formats;

/// <summary>What every cmdlet which reads files shares. Its Cmdlet attribute must make Path the default parameter set.</summary>
public abstract class ReaderCmdlet : FileCmdlet
{
    /// <summary>The files to read, each giving a result of its own. Wildcards are expanded.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>The files to read, named exactly as typed. Files from Get-ChildItem bind here.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    private protected bool IsLiteral => ParameterSetName == nameof(LiteralPath);

    private protected override void Process() => ReadAll(IsLiteral ? LiteralPath : Path, IsLiteral);

    private protected void ReadAll(IEnumerable<string> paths, bool isLiteral)
    {
        foreach (string file in paths.SelectMany(path => Resolve(path, isLiteral)))
        {
            Read(file);
        }
    }

    private protected abstract void Read(string file);
}
