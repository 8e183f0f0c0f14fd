using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>Pajek's .net, which holds ids, edges and weights.</summary>
internal static partial class PajekWriter
{
    public static void Write(GraphContent content, Stream stream)
    {
        // Pajek itself wants Windows line ends.
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.NewLine = "\r\n";
        writer.WriteLine($"*Vertices {content.Graph.NodeCount}");
        foreach (int node in content.Nodes)
        {
            writer.WriteLine(
                $"{node + 1} \"{Special().Replace(content.Graph.Ids[node], letter => $"&#{(int)letter.Value[0]};")}\"");
        }

        writer.WriteLine("*Edges");
        foreach (GraphLink edge in content.Edges)
        {
            writer.WriteLine(
                $"{edge.Source + 1} {edge.Target + 1}{(content.Graph.IsWeighted ? $" {InvariantNumber.Format(edge.First)}" : "")}"
            );
        }

        content.Notes.Count("contacts written without their times", content.Graph.ContactCount ?? 0);
        content.Notes.List("attributes left out", content.Graph.Attributes);
    }

    /// <summary>Pajek has no escapes but numbered entities.</summary>
    [GeneratedRegex(@"[""\\\p{Cc}]|&(?=#)")]
    private static partial Regex Special();
}
