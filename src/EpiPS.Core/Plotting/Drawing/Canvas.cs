using System.Globalization;
using OxyPlot;

namespace EpiPS.Plotting;

// A Panel draws itself on a Canvas, which is SVG or PDF. PlotPanel has axes, each described by a Scale.

/// <summary>How a shape is painted. An invisible colour leaves that part out.</summary>
internal sealed record Paint(OxyColor Fill, OxyColor Stroke = default, double Thickness = 0, double[]? Dashes = null)
{
    public bool IsFilled => Fill.IsVisible();

    public bool IsStroked => Stroke.IsVisible() && Thickness > 0;

    public static Paint Line(OxyColor color, double thickness = 1, double[]? dashes = null) =>
        new(OxyColors.Undefined, color, thickness, dashes);
}

/// <summary>
/// A page of paths, circles and text, for OxyPlot and for our own marks. OxyPlot's exporters will not do: they size text
/// differently in SVG and PDF, hold one plot to a page, and give a mark no tooltip.
/// </summary>
internal abstract class Canvas : ClippingRenderContext
{
    public abstract void Path(IEnumerable<IList<ScreenPoint>> strokes, Paint paint, bool isClosed = false);

    /// <param name="tooltip">Shown on hover, where the format can.</param>
    public abstract void Circle(ScreenPoint centre, double radius, Paint paint, string? tooltip = null);

    public void Box(OxyRect box, OxyColor fill) =>
        Path([[box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft]], new(fill), isClosed: true);

    /// <summary>One line of text, centred on the point's height.</summary>
    public void Text(ScreenPoint at, string text, Lettering style, HorizontalAlignment align = HorizontalAlignment.Left) =>
        Write(at, 0.35 * style.Size, Lettering.Clean(text), style, align, 0);

    /// <returns>The height at which the text ends.</returns>
    public double Paragraph(double left, double top, double width, string text, Lettering style)
    {
        foreach (string line in style.Wrap(Lettering.Clean(text), width))
        {
            Text(new(left, top + style.LineHeight / 2), line, style);
            top += style.LineHeight;
        }

        return top;
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => Path([points], Paint.Line(stroke, thickness, dashArray));

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => Path(points.Chunk(2), Paint.Line(stroke, thickness, dashArray));

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => Path([points], new(fill, stroke, thickness, dashArray), isClosed: true);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Circle(rect.Center, rect.Width / 2, new(fill, stroke, thickness));

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var style = new Lettering(fontSize, fill, fontWeight > FontWeights.Normal);
        double drop = fontSize * (valign == VerticalAlignment.Top ? 0.95 : valign == VerticalAlignment.Middle ? 0.35 : -0.25);
        Write(p, drop, style.Shorten(Lettering.Unshield(text ?? ""), maxSize?.Width ?? double.MaxValue), style, halign, rotate);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(
                new Lettering(fontSize, default, fontWeight > FontWeights.Normal).Width(Lettering.Unshield(text)),
                1.2 * fontSize);

    protected static string Number(double value) => (Math.Round(value, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    protected static string Pair(ScreenPoint point) => $"{Number(point.X)} {Number(point.Y)}";

    protected static string Dashes(Paint paint) =>
        string.Join(' ', (paint.Dashes ?? []).Select(length => Number(length * paint.Thickness)));

    /// <param name="baseline">The point on the baseline that the text is aligned to.</param>
    /// <param name="degrees">Clockwise, about that point.</param>
    protected abstract void Letter(ScreenPoint baseline, string text, Lettering style, HorizontalAlignment align, double degrees);

    // Axes always span their data, so clipping could only cut the marks that lie on an edge in half.
    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private void Write(ScreenPoint at, double drop, string text, Lettering style, HorizontalAlignment align, double degrees)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        if (text != "")
        {
            Letter(new(at.X - drop * sine, at.Y + drop * cosine), text, style, align, degrees);
        }
    }
}
