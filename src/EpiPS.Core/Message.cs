using System.Globalization;
using System.Runtime.CompilerServices;

namespace EpiPS;

/// <summary>Text that reads alike in every culture. Unlike a FormattableString, it can be joined from several lines.</summary>
[InterpolatedStringHandler]
internal ref struct Message(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(Message message) => message.ToString();

    public void AppendLiteral(string text) => _text.AppendLiteral(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);

    public override string ToString() => _text.ToString();
}
