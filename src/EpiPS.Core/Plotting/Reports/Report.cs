using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiPS.Plotting;

// Report is the page. FitReport, EnsembleReport, ComparisonReport and SituationReport each fill one.

/// <summary>
/// One HTML page that needs nothing else. All text is encoded on its way in, and the page's own policy forbids every request and
/// every script but the player.
/// </summary>
internal sealed partial class Report
{
    private readonly List<string> _parts = [];

    internal Report(string title) => Title = title;

    public string Title { get; set; }

    public void Write(Stream stream) => stream.Write(Encoding.UTF8.GetBytes($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src {Hash(ReportAssets.Style)}; script-src {Hash(ReportAssets.Script)}">
        {Tag("title", Title)}
        <style>{ReportAssets.Style}</style>
        </head>
        <body>
        <main>
        {Tag("h1", Title)}
        {string.Join('\n', _parts)}
        </main>
        <script>{ReportAssets.Script}</script>
        </body>
        </html>

        """));

    internal Report Finding(IEnumerable<string> sentences) =>
        Add($"<section id=\"finding\">{string.Concat(sentences.Select(text => MarkDates(Tag("p", text))))}</section>");

    internal Report Warnings(IEnumerable<string> warnings) =>
        Heading("Warnings").Add(string.Concat(warnings.Distinct().Select(text => Tag("li", text))) is [_, ..] items
            ? $"<ul id=\"warnings\">{items}</ul>"
            : Tag("p", "None."));

    internal Report Heading(string text) => Add(Tag("h2", text));

    internal Report Paragraph(string text) => Add(Tag("p", text));

    internal Report Figure(Chart chart) => Add($"<figure>{chart.ToSvg()}</figure>");

    /// <summary>Each row's first cell names it.</summary>
    internal Report Table(string caption, string[] header, IEnumerable<string[]> rows)
    {
        string head = $"<thead><tr>{string.Concat(header.Select(cell => Tag("th", cell)))}</tr></thead>";
        return Add($"<div class=\"scroll\"><table>{Tag("caption", caption)}{head}{Rows(rows)}</table></div>");
    }

    internal Report Settings(string caption, IEnumerable<(string Name, string Value)> settings)
    {
        string rows = Rows(settings.Select(setting => new[] { setting.Name, setting.Value }));
        return Add($"<table class=\"settings\">{Tag("caption", caption)}{rows}</table>");
    }

    /// <param name="data">JSON for the script.</param>
    internal Report Player(Chart picture, string data, int steps) => Add($"""
        <figure class="player" data-outbreak="{WebUtility.HtmlEncode(data)}">{picture.ToSvg()}
        <div class="controls"><button type="button">Play</button><input type="range" min="0" max="{steps}" value="0" aria-label="Time"><output></output></div>
        <ul class="states"></ul>
        <noscript>The slider needs JavaScript.</noscript>
        </figure>
        """);

    private static string Tag(string name, string text) => $"<{name}>{WebUtility.HtmlEncode(Lettering.Clean(text))}</{name}>";

    /// <summary>So that the style can keep a date from breaking at its hyphens.</summary>
    private static string MarkDates(string html) => IsoDate().Replace(html, "<time>$0</time>");

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex IsoDate();

    private static string Rows(IEnumerable<string[]> rows) => $"<tbody>\n{string.Concat(rows.Select(Row))}</tbody>";

    private static string Row(string[] cells) =>
        $"<tr>{string.Concat(cells.Select((cell, place) => Tag(place == 0 ? "th" : "td", cell)))}</tr>\n";

    /// <summary>Browsers hash an element's text after they have made its line ends LF.</summary>
    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))))}'";

    private Report Add(string html)
    {
        _parts.Add(html);
        return this;
    }
}
