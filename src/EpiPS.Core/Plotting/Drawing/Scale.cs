using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace EpiPS.Plotting;

/// <summary>An axis. Without limits it spans its data.</summary>
internal sealed record Scale(string Title)
{
    private const double Padding = 0.04;
    private const double FewDays = 3;

    public double Minimum { get; init; } = double.NaN;

    public double Maximum { get; init; } = double.NaN;

    public bool IsLogarithmic { get; init; }

    /// <summary>Ticks fall on whole numbers only.</summary>
    public bool IsWhole { get; init; }

    public bool IsPercent { get; init; }

    /// <summary>Only the title shows, as the positions mean nothing.</summary>
    public bool IsBare { get; init; }

    /// <summary>Values are days since this date.</summary>
    public DateTime? StartDate { get; init; }

    /// <summary>Values are seconds, and are shown as days.</summary>
    public bool CountsSeconds { get; init; }

    /// <summary>The values 0, 1, ... stand for these.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>How many of its values make one of those that are shown.</summary>
    private double Unit => CountsSeconds ? TimeSpan.FromDays(1).TotalSeconds : 1;

    public static Scale FromZero(string title) => new(title) { Minimum = 0 };

    public static Scale Shares(string title) => FromZero(title) with { IsPercent = true };

    public static Scale Of(string title, IReadOnlyList<string> names) => new(title)
    {
        Names = names,
        Minimum = -0.5,
        Maximum = names.Count - 0.5,
    };

    /// <summary>This axis with the limits of some values, unless they are all one.</summary>
    public Scale Over(IReadOnlyCollection<double> values) =>
        values.Distinct().Count() > 1 ? this with { Minimum = values.Min(), Maximum = values.Max() } : this;

    /// <summary>A value in running text.</summary>
    public string Describe(double value) => new Graphs.TimeAxis(0, StartDate).DateAt(value) is { } date
        ? date.ToString(DateFormat(Maximum - Minimum), CultureInfo.InvariantCulture)
        : Figures.Of(value / Unit);

    /// <summary>A time in running text, as "time 2.5" or as a date.</summary>
    public string Moment(double time) => (CountsSeconds ? "day " : StartDate is null ? "time " : "") + Describe(time);

    /// <summary>Completes "new cases per ...".</summary>
    public string Span(double step)
    {
        string unit = StartDate is null && !CountsSeconds ? "time unit" : "day";
        return (Figures.Of(step / Unit), unit) switch
        {
            ("1", _) => unit,
            ("7", "day") => "week",
            (var length, _) => $"{length} {unit}s",
        };
    }

    /// <summary>Where a value lies on OxyPlot's axis.</summary>
    public double Place(double value) => StartDate is { } start ? DateTimeAxis.ToDouble(start) + value : value / Unit;

    /// <param name="values">All that is drawn along the axis.</param>
    /// <param name="length">Roughly, in pixels.</param>
    public Axis ToAxis(AxisPosition position, IEnumerable<double> values, double length)
    {
        bool isUpright = position == AxisPosition.Left;
        (double least, double most) = Limits(values, isUpright);
        Axis axis =
            StartDate is not null ? DateAxis(most - least, length)
            : IsLogarithmic ? new LogarithmicAxis()
            : new LinearAxis();
        axis.Position = position;
        axis.Minimum = Place(least);
        axis.Maximum = Place(most);
        axis.Title = Title == "" ? null : Lettering.Shield(Title);
        axis.FontSize = Lettering.Small.Size;
        axis.TitleFontSize = 12;
        axis.AxisTitleDistance = 8;
        axis.TitleClippingLength = 1.1;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = IsBare ? 0 : 4;
        axis.TicklineColor = Palette.Grey;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = Palette.Grey;
        axis.MajorGridlineColor = Palette.Grid;
        axis.MajorGridlineStyle = IsBare || Names is not null ? LineStyle.None : LineStyle.Solid;
        if (Names is not null)
        {
            NameTicks(axis, Names, isUpright, length);
        }
        else if (StartDate is null)
        {
            // Adding up ticks can leave 1e-17 where 0 belongs.
            string Label(double value) => IsBare ? "" : IsPercent ? Figures.Percent(value)
                : Figures.Of(
                    !IsLogarithmic && Math.Abs(value) < Tolerances.Rounding * (most - least) / Unit ? 0 : value, digits: 8);
            axis.LabelFormatter = Label;

            // The longest label has the digits that tell a tenth of the range.
            double largest = Math.Max(Math.Abs(least), Math.Abs(most));
            int digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(largest / (most - least))) + 2, 2, 8);
            double tick = (largest - (most - least) / 7) / Unit;
            axis.IntervalLength = isUpright ? 40 : 34 + Lettering.Small.Width(Figures.Of(tick, digits));
            axis.MinimumMajorStep = IsWhole ? 1 : 0;
        }

        return axis;
    }

    private static string DateFormat(double days) => days < FewDays ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd";

    /// <summary>Left alone, OxyPlot would tick a week in half days, and label each date twice.</summary>
    private static DateTimeAxis DateAxis(double days, double length) => days is >= FewDays and < 60
        ? new()
        {
            StringFormat = DateFormat(days),
            IntervalType = DateTimeIntervalType.Days,
            MajorStep = Math.Ceiling(days * 85 / length),
        }
        : new() { StringFormat = DateFormat(days), IntervalLength = days < FewDays ? 140 : 90 };

    private static void NameTicks(Axis axis, IReadOnlyList<string> names, bool isUpright, double length)
    {
        string[] labels =
            [.. names.Select(name => Lettering.Small.Shorten(name, isUpright ? 150 : Math.Max(60, length / names.Count - 10)))];
        double room = isUpright ? Lettering.Small.LineHeight : labels.Max(Lettering.Small.Width) + 8;
        axis.MinorStep = axis.MajorStep = Math.Ceiling(names.Count * room / length);
        axis.LabelFormatter = value => Lettering.Shield(labels.ElementAtOrDefault((int)Math.Round(value)) ?? "");
    }

    private (double Least, double Most) Limits(IEnumerable<double> values, bool isUpright)
    {
        Func<double, double> inward = IsLogarithmic ? Math.Log : value => value;
        Func<double, double> outward = IsLogarithmic ? Math.Exp : value => value;
        double[] known = [.. values.Append(Minimum).Append(Maximum).Select(inward).Where(double.IsFinite).DefaultIfEmpty(0)];
        double least = known.Min();
        double most = known.Max();
        double room =
            most - least > Tolerances.Rounding * Math.Abs(most) ? (isUpright || IsLogarithmic ? Padding : 0) * (most - least)
            : most == 0 ? 1
            : Math.Abs(most) / 10;
        return (outward(double.IsNaN(Minimum) ? least - room : least), outward(double.IsNaN(Maximum) ? most + room : most));
    }
}
