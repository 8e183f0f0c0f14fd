namespace EpiPS.Formats;

/// <summary>Square Matrix Market files, as coordinates or as a dense array.</summary>
internal static class MatrixMarketReader
{
    public static GraphTables Read(InputFile file)
    {
        string[] banner = Words(file.Lines().FirstOrDefault().Text?.ToUpperInvariant() ?? "");
        if (banner is not [_, "MATRIX", "COORDINATE" or "ARRAY", "PATTERN" or "INTEGER" or "REAL" or "DOUBLE",
            "GENERAL" or "SYMMETRIC"])
        {
            throw file.Malformed(
                1, "its first line does not announce a general or symmetric matrix of real numbers or a pattern");
        }

        bool dense = banner[2] == "ARRAY";
        bool half = banner[4] == "SYMMETRIC";
        IEnumerable<(int Line, string[] Words)> lines = file.Lines().Where(line => line.Text[0] != '%')
            .Select(line => (line.Number, Words(line.Text)));
        (int sizeLine, string[]? size) = lines.FirstOrDefault();
        if (size?.Length != (dense ? 2 : 3) || size[0] != size[1])
        {
            throw size is null ? file.Empty() : file.Malformed(sizeLine, "it does not give the size of a square matrix");
        }

        int count = MatrixTies.DeclaredCount(file, sizeLine, size[0]);
        int row = 0;
        int column = 0;
        int width = dense ? 1 : banner[3] == "PATTERN" ? 2 : 3;
        var ties = new MatrixTies(file);
        long entries = 0;
        foreach ((int line, string[] words) in lines.Skip(1))
        {
            if (words.Length != width)
            {
                throw file.Malformed(line, $"it has {words.Length} numbers in place of {width}");
            }

            entries++;
            if (dense)
            {
                // Column by column, and from the diagonal down if symmetric.
                ties.Add(line, row, column, words[0]);
                (row, column) = row + 1 < count ? (row + 1, column) : (half ? column + 1 : 0, column + 1);
            }
            else
            {
                ties.Add(line, MatrixTies.Index(file, line, words[0], count), MatrixTies.Index(file, line, words[1], count),
                    width == 3 ? words[2] : "1");
            }
        }

        string declared = dense ? $"{(half ? count * (count + 1L) / 2 : (long)count * count)}" : size[2];
        if (declared != $"{entries}")
        {
            throw file.Malformed(sizeLine, $"it declares {declared} entries, and {entries} follow");
        }

        return GraphTables.FromTies(
            file, Enumerable.Range(0, count).Select(MatrixTies.Number), ties.Edges(MatrixTies.Number, half), ties.IsWeighted);
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
