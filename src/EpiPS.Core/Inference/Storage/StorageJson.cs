using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EpiPS.Formats;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

// FitFile, Checkpoint and WorkCodec all write this one JSON: for export, for resuming, and for other machines.

/// <summary>
/// Models, data, options and sampler states as JSON. Only what can be set is written, under its property name, and equal values
/// give equal text. Renaming such a property changes the format, which the fixtures of the tests would show.
/// </summary>
internal static class StorageJson
{
    private static readonly Type[] s_hierarchies = [typeof(EpidemicModel), typeof(Intervention), typeof(ObservedData)];

    private static readonly JsonSerializerOptions s_options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Shape } },
        Converters =
        {
            new JsonStringEnumConverter(),
            new GraphConverter(),
            new SurrogateConverter(),
            new TextConverter<Distribution>(law => law.Text, Distribution.Parse),
            new TextConverter<IGrowthRates>(
                rates => $"{rates.GetType()}",
                name => throw new JsonException($"it needs the C# class {name}")),
            new SortedConverter<Distribution>(),
            new SortedConverter<double>(),
            new SortedConverter<string>(),
            new SortedConverter<EpiSchedule>(),
            new SortedConverter<EpiPartnership>(),
            new SortedConverter<IReadOnlyList<string>>(),
        },
    };

    /// <summary>Within one document, graphs with equal content become one object again.</summary>
    [ThreadStatic]
    private static Dictionary<string, ContactGraph>? s_graphs;

    /// <summary>The format version that the document being written needs.</summary>
    [ThreadStatic]
    private static int s_version;

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, s_options);

    /// <summary>Writes the value as a file of the oldest version that holds all of it.</summary>
    public static void Save<T>(Stream stream, SavedFile file, T value)
    {
        s_version = 1;
        byte[] content = Write(value);
        (file with { Version = s_version }).Write(stream, content);
    }

    public static T Read<T>(ArraySegment<byte> json)
    {
        try
        {
            s_graphs = [];
            return JsonSerializer.Deserialize<T>(json, s_options) ?? throw new JsonException("it is empty");
        }
        finally
        {
            s_graphs = null;
        }
    }

    /// <summary>The same form, but for the types that these converters take over.</summary>
    public static JsonSerializerOptions OptionsWith(params JsonConverter[] converters)
    {
        var options = new JsonSerializerOptions(s_options);
        Array.ForEach(converters, converter => options.Converters.Insert(0, converter));
        return options;
    }

    public static string Fingerprint<T>(T value) => Convert.ToHexString(SHA256.HashData(Write(value)));

    private static void Shape(JsonTypeInfo info)
    {
        foreach (JsonPropertyInfo derived in info.Kind == JsonTypeInfoKind.Object
                ? info.Properties.Where(property => property.Set is null).ToArray()
                : [])
        {
            info.Properties.Remove(derived);
        }

        MarkVersions(info);
        if (s_hierarchies.Contains(info.Type))
        {
            info.PolymorphismOptions = new();
            foreach (Type kind in info
                    .Type.Assembly.GetExportedTypes()
                    .Where(type => type.IsSubclassOf(info.Type) && !type.IsAbstract))
            {
                info.PolymorphismOptions.DerivedTypes.Add(new(kind, kind.Name));
            }
        }
    }

    private static void MarkVersions(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        if (info.Type.GetCustomAttribute<SinceFormatAttribute>() is { } kind)
        {
            info.OnSerializing = _ => s_version = Math.Max(s_version, kind.Version);
        }

        foreach (JsonPropertyInfo property in info.Properties)
        {
            if ((property.AttributeProvider as MemberInfo)?.GetCustomAttribute<SinceFormatAttribute>() is { } since)
            {
                property.ShouldSerialize = (_, value) =>
                {
                    bool isSet = value is not (null or false);
                    s_version = Math.Max(s_version, isSet ? since.Version : 1);
                    return isSet;
                };
            }
        }
    }

    private sealed class GraphConverter : JsonConverter<ContactGraph>
    {
        public override ContactGraph Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            byte[] content = reader.GetBytesFromBase64();
            string hash = Convert.ToHexString(SHA256.HashData(content));
            return s_graphs!.GetValueOrDefault(hash) ?? (s_graphs![hash] = NativeGraph.Decode(content));
        }

        public override void Write(Utf8JsonWriter writer, ContactGraph value, JsonSerializerOptions options)
        {
            // A fit's data say what their links are. Leaving that off the graph keeps the first release's fingerprints.
            value = value.WithLinks(LinkKind.Contact, null);
            s_version = Math.Max(s_version, NativeGraph.VersionOf(value));
            writer.WriteRawValue((byte[])[(byte)'"', .. Base64(NativeGraph.Encode(value)), (byte)'"'], skipInputValidation: true);
        }

        /// <summary>The writer's own base 64 stops at 125 MB on .NET 8.</summary>
        private static byte[] Base64(ReadOnlySpan<byte> bytes)
        {
            var text = new byte[System.Buffers.Text.Base64.GetMaxEncodedToUtf8Length(bytes.Length)];
            System.Buffers.Text.Base64.EncodeToUtf8(bytes, text, out _, out _);
            return text;
        }
    }

    private sealed class SurrogateConverter : JsonConverter<EpiSurrogate>
    {
        public override EpiSurrogate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonSerializer.Deserialize<SurrogateState>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, EpiSurrogate value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.State, options);
    }

    private sealed class TextConverter<T>(Func<T, string> write, Func<string, T> read) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            read(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(write(value));
    }

    /// <summary>A hashtable's order differs from one process to the next.</summary>
    private sealed class SortedConverter<T> : JsonConverter<IReadOnlyDictionary<string, T>>
    {
        public override IReadOnlyDictionary<string, T>? Read(
            ref Utf8JsonReader reader, Type typeToConvert,
            JsonSerializerOptions options) => JsonSerializer.Deserialize<Dictionary<string, T>>(ref reader, options);

        public override void Write(
            Utf8JsonWriter writer, IReadOnlyDictionary<string, T> value,
            JsonSerializerOptions options) =>
            JsonSerializer.Serialize(
                writer, new SortedDictionary<string, T>(value.ToDictionary(), StringComparer.Ordinal), options);
    }
}
