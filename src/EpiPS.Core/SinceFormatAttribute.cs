namespace EpiPS;

/// <summary>
/// Marks a property or a kind of record that version 1 of the saved formats lacks. It is written only where it is set, which
/// leaves older files and fingerprints as they are. A file that has it gets this version, so that an older release refuses the
/// file and does not drop the property.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Class)]
internal sealed class SinceFormatAttribute(int version) : Attribute
{
    public int Version => version;
}
