using System.Collections.ObjectModel;

namespace EpiPS.Cmdlets.Formats;

/// <summary>Turns PowerShell's paths, with their drives, ~ and wildcards, into those of the file system.</summary>
public abstract class FileCmdlet : EpiCmdlet
{
    /// <summary>
    /// The files that the path matches. One that matches none names itself, so that it can be made or reported missing.
    /// </summary>
    private protected IReadOnlyList<string> Resolve(string path, bool isLiteral)
    {
        try
        {
            string literal = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            if (provider.Name != "FileSystem")
            {
                throw new EpiException("NotAFile", $"{path} belongs to the {provider.Name} provider. Give the path of a file.");
            }

            return !isLiteral && Matches(path) is [_, ..] matches ? matches : [literal];
        }
        catch (Exception error) when (error is System.Management.Automation.DriveNotFoundException or ProviderNotFoundException)
        {
            throw new EpiException("FileNotFound", $"{error.Message} Check the path {path}.", EpiErrorKind.NotFound);
        }
    }

    private protected string ResolveOne(string path, bool isLiteral)
    {
        if (Resolve(path, isLiteral) is not [var only])
        {
            throw new EpiException("AmbiguousPath", $"{path} matches more than one file. Name one.");
        }

        return only;
    }

    private protected void Warn(string? warning)
    {
        if (warning is not null)
        {
            WriteWarning(warning);
        }
    }

    private Collection<string> Matches(string path)
    {
        try
        {
            return GetResolvedProviderPathFromPSPath(path, out _);
        }
        catch (Exception error) when (error is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }
}
