using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EpiPS.Plotting;

/// <summary>Turns data coordinates into a point of the page.</summary>
internal delegate ScreenPoint Projection(double x, double y);

/// <summary>A panel with two axes, laid out by OxyPlot. Marks are drawn in the order in which they are added.</summary>
internal sealed class PlotPanel(Scale across, Scale upright) : Panel
{
    private readonly List<Func<Series>> _series = [];
    private readonly List<Action<Canvas, Projection>> _overlays = [];
    private readonly List<(double X, double Y)> _extent = [];

    public PlotPanel Line(IEnumerable<(double X, double Y)> points, OxyColor color, bool isDashed = false, double thickness = 2)
    {
        DataPoint[] line = Include(points);
        return Add(() => new LineSeries
        {
            ItemsSource = line,
            Color = color,
            StrokeThickness = thickness,
            Dashes = isDashed ? [3, 2] : null,
            MinimumSegmentLength = 0.5,
        });
    }

    public PlotPanel Band(IReadOnlyList<double> places, IEnumerable<double> lower, IEnumerable<double> upper, OxyColor fill)
    {
        DataPoint[] below = Include(places.Zip(lower));
        DataPoint[] above = Include(places.Zip(upper));
        return Add(() =>
        {
            var band = new AreaSeries
            {
                Fill = fill,
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                MinimumSegmentLength = 0.5,
            };
            band.Points.AddRange(above);
            band.Points2.AddRange(below);
            return band;
        });
    }

    public PlotPanel Bars(IEnumerable<(double Left, double Right, double Bottom, double Top)> bars, OxyColor fill)
    {
        DataPoint[][] corners = [.. bars.Select(bar => Include([(bar.Left, bar.Bottom), (bar.Right, bar.Top)]))];
        return Add(() =>
        {
            var series = new RectangleBarSeries
            {
                FillColor = fill,
                StrokeColor = OxyColors.White,
                StrokeThickness = corners.Length > 120 ? 0 : 0.5,
                LabelFormatString = null,
            };
            foreach (DataPoint[] pair in corners.Where(pair => pair[0].Y != pair[1].Y))
            {
                series.Items.Add(new(pair[0].X, pair[0].Y, pair[1].X, pair[1].Y));
            }

            return series;
        });
    }

    /// <summary>Dots, above all lines and bars.</summary>
    public PlotPanel Dots(IEnumerable<(double X, double Y)> points, OxyColor color, double radius = 3)
    {
        (double X, double Y)[] dots = [.. points.Where(point => double.IsFinite(point.X + point.Y))];
        return Overlay(dots, (canvas, at) => Array.ForEach(dots, dot => canvas.Circle(at(dot.X, dot.Y), radius, new(color))));
    }

    /// <summary>A dashed line from the bottom of the panel to its top.</summary>
    public PlotPanel Rule(double x, OxyColor color) => Overlay([(x, double.NaN)], (canvas, at) =>
        canvas.Path([[at(x, double.NegativeInfinity), at(x, double.PositiveInfinity)]], Paint.Line(color, 1.2, [4, 3])));

    /// <summary>Marks of the caller's own. The projection takes an infinity to that end of its axis.</summary>
    /// <param name="extent">Points that the axes must reach.</param>
    public PlotPanel Overlay(IEnumerable<(double X, double Y)> extent, Action<Canvas, Projection> draw)
    {
        Include(extent);
        _overlays.Add(draw);
        return this;
    }

    public override double Indent(OxyRect area)
    {
        // The first label along the bottom may overhang as far as the last.
        OxyThickness margins = Render(new SvgCanvas(), Body(area), double.NaN, []).ActualPlotMargins;
        return Math.Max(margins.Left, margins.Right);
    }

    protected override void DrawBody(Canvas canvas, OxyRect area, double indent)
    {
        PlotModel model = Render(canvas, area, indent, _series);
        static double Along(Axis axis, double value) => axis.Transform(Math.Clamp(value, axis.ActualMinimum, axis.ActualMaximum));
        _overlays.ForEach(draw => draw(canvas, (x, y) => new(Along(model.Axes[0], across.Place(x)), Along(model.Axes[1], y))));
    }

    private PlotModel Render(Canvas canvas, OxyRect area, double indent, List<Func<Series>> series)
    {
        Axis bottom = across.ToAxis(AxisPosition.Bottom, _extent.Select(point => point.X), Math.Max(40, area.Width - 90));

        // The last label may be centred on the right edge.
        double overhang = across.Names is null
            ? Lettering.Small.Width(bottom.StringFormat ?? Figures.Of(bottom.Maximum, digits: 2)) / 2
            : 0;
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            TextColor = Palette.Ink,
            PlotAreaBorderThickness = new(0),
            PlotMargins = new(indent, 6, Math.Max(14, overhang - 4), double.NaN),
            Axes = { bottom, upright.ToAxis(AxisPosition.Left, _extent.Select(point => point.Y), area.Height - 65) },
        };
        series.ForEach(make => model.Series.Add(make()));
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, area);

        // OxyPlot catches its own failures, and would draw the stack trace as the chart.
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("The chart could not be drawn.", failure);
        }

        return model;
    }

    private PlotPanel Add(Func<Series> make)
    {
        _series.Add(make);
        return this;
    }

    private DataPoint[] Include(IEnumerable<(double X, double Y)> points)
    {
        int first = _extent.Count;
        _extent.AddRange(points);
        return [.. _extent[first..].Select(point => new DataPoint(across.Place(point.X), point.Y))];
    }
}
