using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>One node of a picture: a person or, as a pie of some area, a group.</summary>
internal sealed record Spot(int Place, string Label, string Tooltip, (OxyColor Color, double Share)[] Slices, double Area = 1);

/// <summary>Edges that are painted alike, as pairs of places.</summary>
internal sealed record Links(IReadOnlyList<(int From, int To)> Pairs, OxyColor Color, double Thickness = 1)
{
    /// <summary>Grey, and the fainter the more there are.</summary>
    public static Links Plain(IReadOnlyList<(int From, int To)> pairs) =>
        new(pairs, Palette.FaintInk.Faded(Math.Clamp(7 / Math.Sqrt(pairs.Count + 1), 0.16, 0.55)), pairs.Count > 1000 ? 0.6 : 1);
}

/// <summary>Nodes and edges, scaled to fill the panel. Panels with the same places put them at the same points.</summary>
internal sealed class NetworkPanel(ScreenPoint[] places, IReadOnlyList<Spot> spots, IReadOnlyList<Links> links) : Panel
{
    private const double LeastExtent = 1e-6;

    public const int MostLabels = 40;

    private const double MostStretch = 1.5;
    private const double MostGroupRadius = 42;
    private const double LabelWidth = 90;
    private const double LabelHeight = 14;

    /// <summary>The spots are groups, drawn as large as they can be without touching.</summary>
    public bool HasGroups { get; init; }

    protected override void DrawBody(Canvas canvas, OxyRect area, double indent)
    {
        bool hasLabels = places.Length <= MostLabels;
        double margin = HasGroups ? MostGroupRadius + 4 : hasLabels ? 24 : 14;
        (double side, double bottom) = hasLabels ? (LabelWidth / 2 + 8, margin + LabelHeight) : (margin, margin);
        ScreenPoint[] points = Fit(area.Deflate(new(side, margin, side, bottom)));
        double unit = HasGroups ? GroupUnit(points) : PersonRadius(points, area);
        double RadiusOf(Spot spot) => Math.Max(3, unit * Math.Sqrt(spot.Area));
        foreach (Links group in links)
        {
            canvas.Path(
                group.Pairs.Select(pair => new[] { points[pair.From], points[pair.To] }),
                Paint.Line(group.Color, group.Thickness));
        }

        foreach (Spot spot in spots)
        {
            DrawSpot(canvas, spot, points[spot.Place], RadiusOf(spot));
        }

        // Two ids that touch would read as a third, so the later one is left to its tooltip.
        List<OxyRect> printed = [];
        foreach (Spot spot in hasLabels ? spots : [])
        {
            ScreenPoint below = points[spot.Place] + new ScreenVector(0, RadiusOf(spot) + 8);
            string label = Lettering.Small.Shorten(spot.Label, LabelWidth);
            double width = Lettering.Small.Width(label);
            var box = new OxyRect(below.X - width / 2 - 1, below.Y - 6, width + 2, 12);
            if (!printed.Exists(other => other.Intersect(box.Inflate(2, 0)) is { Width: > 0, Height: > 0 }))
            {
                printed.Add(box);
                canvas.Box(box, OxyColors.White.Faded(0.75));
                canvas.Text(below, label, Lettering.Small, HorizontalAlignment.Center);
            }
        }
    }

    private static void DrawSpot(Canvas canvas, Spot spot, ScreenPoint centre, double radius)
    {
        canvas.Circle(centre, radius, new(spot.Slices[0].Color, OxyColors.White, radius > 3 ? 0.8 : 0.4), spot.Tooltip);
        double start = spot.Slices[0].Share;
        foreach ((OxyColor color, double share) in spot.Slices.Skip(1))
        {
            int corners = 2 + (int)(60 * share);
            IEnumerable<ScreenPoint> arc = Enumerable.Range(0, corners + 1)
                .Select(corner => Math.SinCos(Math.Tau * (start + share * corner / corners)))
                .Select(angle => centre + new ScreenVector(angle.Sin, -angle.Cos) * radius);
            canvas.Path([[centre, .. arc]], new(color, OxyColors.White, 0.4), isClosed: true);
            start += share;
        }
    }

    /// <summary>Smaller in a crowd, and so small that no two overlap, while the colour can still be seen.</summary>
    private static double PersonRadius(ScreenPoint[] points, OxyRect area) => Math.Clamp(
        points.SelectMany((point, place) => points.Take(place).Select(other => 0.55 * point.DistanceTo(other)))
            .Append(0.15 * Math.Sqrt(area.Width * area.Height / (points.Length + 1))).Min(),
        3,
        8);

    private double GroupUnit(ScreenPoint[] points) =>
        spots
            .SelectMany(spot =>
                spots
                    .Where(other => other.Place < spot.Place)
                    .Select(other =>
                        (points[spot.Place].DistanceTo(points[other.Place]) - LabelHeight)
                        / (Math.Sqrt(spot.Area) + Math.Sqrt(other.Area))))
            .Append(MostGroupRadius / Math.Sqrt(spots.Max(spot => spot.Area)))
            .Min();

    private ScreenPoint[] Fit(OxyRect area)
    {
        if (places.Length == 0)
        {
            return [];
        }

        var bounds = new OxyRect(
            new ScreenPoint(places.Min(place => place.X), places.Min(place => place.Y)),
            new ScreenPoint(places.Max(place => place.X), places.Max(place => place.Y)));
        double across = Math.Max(0, area.Width) / Math.Max(bounds.Width, LeastExtent);
        double down = Math.Max(0, area.Height) / Math.Max(bounds.Height, LeastExtent);
        (across, down) = (Math.Min(across, MostStretch * down), Math.Min(down, MostStretch * across));
        return Array.ConvertAll(places, place =>
            area.Center + new ScreenVector((place.X - bounds.Center.X) * across, (place.Y - bounds.Center.Y) * down));
    }
}
