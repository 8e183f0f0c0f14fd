using System.Text;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>
/// One vector page. Text is real text in the standard fonts, which every reader has and which need no embedding.
/// </summary>
internal sealed class PdfCanvas : Canvas
{
    private const double PointsPerPixel = 0.75;

    /// <summary>How far along its tangents a Bézier curve's handles go to make a quarter circle.</summary>
    private const double Handle = 0.5523;

    private const string Greek = "αβχδεφγηικλμνοπθρστυωξψζΑΒΧΔΕΦΓΗΙΚΛΜΝΟΠΘΡΣΤΥΩΞΨΖς";
    private const string GreekInSymbol = "abcdefghiklmnopqrstuwxyzABCDEFGHIKLMNOPQRSTUWXYZV";

    private static readonly Encoding s_winAnsi = CodePagesEncodingProvider.Instance.GetEncoding(
        1252, new EncoderReplacementFallback("?"), DecoderFallback.ReplacementFallback)!;

    private readonly List<string> _lines = [];
    private readonly SortedSet<(byte Fill, byte Stroke)> _opacities = [];
    private readonly HashSet<Rune> _lost = [];

    /// <summary>The number of distinct characters that the fonts lack.</summary>
    public int LostCharacters => _lost.Count;

    public void Save(Stream stream, OxySize size, string title)
    {
        string Font(string name, string rest = "/Encoding /WinAnsiEncoding") =>
            $"<< /Type /Font /Subtype /Type1 /BaseFont /{name} {rest} >>";
        string states = string.Concat(
            _opacities.Select(pair =>
                $"/A{pair.Fill}-{pair.Stroke} << /ca {Intensity(pair.Fill)} /CA {Intensity(pair.Stroke)} >> "));
        string width = Number(size.Width * PointsPerPixel);
        string height = Number(size.Height * PointsPerPixel);
        string scale = Number(PointsPerPixel);
        PdfFile.Write(
            stream,
            Lettering.Clean(title),
            $"/MediaBox [0 0 {width} {height}] /Resources << /ExtGState << {states}>> "
                + $"/Font << /Plain {Font("Helvetica")} /Bold {Font("Helvetica-Bold")} /Greek {Font("Symbol", "")} >> >>",
            $"{scale} 0 0 -{scale} 0 {height} cm 1 j\n{string.Join('\n', _lines)}");
    }

    public override void Path(IEnumerable<IList<ScreenPoint>> strokes, Paint paint, bool isClosed = false) =>
        Shape(paint, string.Concat(
            strokes.Where(points => points.Count > 1).SelectMany(points => points
                .Select((point, place) => $"{Pair(point)} {(place == 0 ? 'm' : 'l')} ").Append(isClosed ? "h\n" : "\n"))));

    public override void Circle(ScreenPoint centre, double radius, Paint paint, string? tooltip = null)
    {
        ScreenVector[] spokes = [new(radius, 0), new(0, radius), new(-radius, 0), new(0, -radius), new(radius, 0)];
        Shape(paint, $"{Pair(centre + spokes[0])} m " + string.Concat(spokes.Zip(spokes[1..], (from, to) =>
            $"{Pair(centre + from + to * Handle)} {Pair(centre + to + from * Handle)} {Pair(centre + to)} c ")));
    }

    protected override void Letter(ScreenPoint baseline, string text, Lettering style, HorizontalAlignment align, double degrees)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        double back = style.Width(text) * (align == HorizontalAlignment.Left ? 0 : align == HorizontalAlignment.Center ? 0.5 : 1);
        var line = new StringBuilder($"BT {Color(style.Color)} rg {Pair(new(cosine, sine))} {Pair(new(sine, -cosine))} ");
        line.Append(Pair(baseline - new ScreenVector(cosine, sine) * back)).Append(" Tm ");
        string font = "";
        foreach ((string next, byte code) in text.EnumerateRunes().Select(rune => Glyph(rune, style)))
        {
            // Codes go in hexadecimal, so no label can end its string early.
            line.Append(next == font ? "" : $"{(font == "" ? "" : "> Tj ")}/{next} {Number(style.Size)} Tf <")
                .Append(Convert.ToHexString([code]));
            font = next;
        }

        line.Append("> Tj");
        _lines.Add(text.EnumerateRunes().Any(_lost.Contains)
            ? $"/Span << /ActualText {PdfFile.Text(text)} >> BDC {line} ET EMC"
            : $"{line} ET");
    }

    private static string Intensity(byte level) => InvariantNumber.Format(Math.Round(level / 255.0, 3));

    private static string Color(OxyColor color) => $"{Intensity(color.R)} {Intensity(color.G)} {Intensity(color.B)}";

    private (string Font, byte Code) Glyph(Rune rune, Lettering style)
    {
        string letter = rune.ToString();
        if (Greek.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int place)
        {
            return ("Greek", (byte)GreekInSymbol[place]);
        }

        byte code = s_winAnsi.GetBytes(letter)[0];
        if (code == '?' && letter != "?")
        {
            _lost.Add(rune);
            code = rune.Value < 0x2000 ? s_winAnsi.GetBytes(letter.Normalize(NormalizationForm.FormD))[0] : code;
        }

        return (style.IsBold ? "Bold" : "Plain", code);
    }

    private void Shape(Paint paint, string outline)
    {
        if (outline != "" && (paint.IsFilled || paint.IsStroked))
        {
            _opacities.Add((paint.Fill.A, paint.Stroke.A));
            _lines.Add(
                $"q /A{paint.Fill.A}-{paint.Stroke.A} gs {Color(paint.Fill)} rg {Color(paint.Stroke)} RG "
                    + $"{Number(paint.Thickness)} w [{Dashes(paint)}] 0 d "
                    + $"{outline}{(!paint.IsStroked ? 'f' : paint.IsFilled ? 'B' : 'S')} Q");
        }
    }
}
