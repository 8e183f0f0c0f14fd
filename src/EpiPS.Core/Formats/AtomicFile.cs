namespace EpiPS.Formats;

/// <summary>Writes beside the target and then renames, so a failure, Ctrl+C or a power cut leaves the old file whole.</summary>
internal static class AtomicFile
{
    private const int FirstWaitMilliseconds = 10;
    private const int LastWaitMilliseconds = 1000;

    /// <param name="write">May close the stream.</param>
    public static void Write(string path, Action<Stream> write)
    {
        string? draft = null;
        try
        {
            // A link keeps pointing at its file.
            string target = new FileInfo(path).LinkTarget is null
                ? path
                : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
            draft = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}");
            using (FileStream stream = File.Create(draft))
            {
                // A line list that only its owner could read stays so.
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target) | UnixFileMode.UserWrite);
                }

                write(stream);
            }

            Persist(() =>
            {
                using (FileStream written = File.OpenWrite(draft))
                {
                    written.Flush(flushToDisk: true);
                }

                File.Move(draft, target, overwrite: true);
            });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is DirectoryNotFoundException ? "its folder does not exist" : error.Message.TrimEnd('.');
            throw new EpiException("UnwritableFile", $"Cannot write {path}: {cause}. Check the folder.");
        }
        finally
        {
            Discard(draft);
        }
    }

    /// <summary>A virus scanner or an indexer holds a new file for a moment, so a step that fails is tried again.</summary>
    private static void Persist(Action step)
    {
        for (int wait = FirstWaitMilliseconds; ; wait *= 2)
        {
            try
            {
                step();
                return;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException && wait < LastWaitMilliseconds)
            {
                Thread.Sleep(wait);
            }
        }
    }

    private static void Discard(string? draft)
    {
        try
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A draft that is left behind does less harm than an error that hides why the write failed.
        }
    }
}
