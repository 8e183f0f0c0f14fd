using System.Text;
using OxyPlot;

namespace EpiPS.Plotting;

// A Chart is a grid of panels that Drawing writes as SVG or PDF. Curves, Fits, Networks and Outcomes each build charts of one
// kind of result, and Reports puts them in a page.

internal enum ChartFormat
{
    Svg,
    Pdf,
}

/// <summary>A figure: a title, a caption and a key, above a grid of panels. Sizes are in pixels of 1/96 inch.</summary>
internal sealed record Chart
{
    private const int Margin = 16;
    private const int LeastPanelSide = 120;
    private const int MostSide = 19_200;

    internal Chart(string title, string caption, IEnumerable<Panel?> panels)
    {
        Title = title;
        Caption = caption;
        Panels = [.. panels];
    }

    public string Title { get; init; }

    /// <summary>What the marks mean, and whatever was left out.</summary>
    public string Caption { get; init; }

    /// <summary>By default 800, or more for many columns of panels.</summary>
    public int? Width { get; init; }

    /// <summary>By default, what the panels need.</summary>
    public int? Height { get; init; }

    /// <summary>Row by row, with null for an empty place.</summary>
    internal IReadOnlyList<Panel?> Panels { get; }

    internal int Columns { get; init; } = 1;

    internal int? PanelHeight { get; init; }

    internal Legend Legend { get; init; } = new([]);

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    private int Rows => (Panels.Count + Columns - 1) / Columns;

    private int PageWidth => Width ?? Math.Max(800, 200 * Columns);

    /// <returns>Warnings about what the picture does not show.</returns>
    public IReadOnlyList<string> Write(Stream stream, ChartFormat format)
    {
        if (format == ChartFormat.Svg)
        {
            stream.Write(Encoding.UTF8.GetBytes(ToSvg()));
            return Warnings;
        }

        var canvas = new PdfCanvas();
        canvas.Save(stream, Draw(canvas), Title);
        return canvas.LostCharacters == 0 ? Warnings :
        [
            .. Warnings,
            $"The PDF fonts lack {Figures.Count(canvas.LostCharacters, "character")} of the labels. "
                + "Those show as a near letter or as '?', and copy correctly. Write SVG to see them.",
        ];
    }

    /// <summary>The number of columns that gives a compact grid of this many panels.</summary>
    internal static int ColumnsFor(int panels) => panels is 1 or 2 or 4 ? Math.Min(panels, 2) : 3;

    internal string ToSvg()
    {
        var canvas = new SvgCanvas();
        return canvas.ToDocument(Draw(canvas), Title);
    }

    private OxySize Draw(Canvas canvas)
    {
        double inner = PageWidth - 2 * Margin;
        RequireRoom(nameof(Width), PageWidth, Math.Max(320, 2 * Margin + Columns * LeastPanelSide));
        double top = canvas.Paragraph(Margin, Margin - 4, inner, Title, new(16, Palette.Ink, IsBold: true));
        top = canvas.Paragraph(Margin, top + 2, inner, Caption, new(12, Palette.FaintInk));
        top = Legend.Draw(canvas, Margin, top + 6, inner);
        int frame = (int)Math.Ceiling(top) + Margin / 2;
        int height = Height ?? frame + Rows * (PanelHeight ?? (Panels.Count == 1 ? 380 : 260));
        RequireRoom(nameof(Height), height, frame + Rows * LeastPanelSide);

        var size = new OxySize((inner + Margin) / Columns, (double)(height - frame) / Rows);
        OxyRect Area(int place) => new(new(Margin / 2 + place % Columns * size.Width, top + place / Columns * size.Height), size);
        foreach (IGrouping<int, int> column in Enumerable.Range(0, Panels.Count).GroupBy(place => place % Columns))
        {
            double indent = column.Max(place => Panels[place]?.Indent(Area(place)) ?? 0);
            foreach (int place in column)
            {
                Panels[place]?.Draw(canvas, Area(place), indent);
            }
        }

        return new(PageWidth, height);
    }

    private static void RequireRoom(string name, int given, int least)
    {
        if (given < least || given > MostSide)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"{name} is {given}. This chart needs at least {least} pixels, and a page has at most {MostSide}.");
        }
    }
}
