using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using EpiPS.Execution;
using EpiPS.Formats;
using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// Work as the JSON of saved fits, after a line with its type and this build. So results are only ever reused by the build that
/// made them. Graphs are parcels of their own, which a grid of models on one graph shares.
/// </summary>
internal sealed class WorkCodec : IWorkCodec
{
    public const string CannotTravel = "CannotTravel";

    private readonly Func<string, Func<double[], double[], double>>? _compileDistance;
    private readonly GraphParcels _graphs = new();
    private readonly JsonSerializerOptions _json;

    /// <param name="compileDistance">On a worker, makes a fit's DistanceFunction again from its DistanceFunctionName.</param>
    public WorkCodec(Func<string, Func<double[], double[], double>>? compileDistance = null)
    {
        _compileDistance = compileDistance;
        _json = StorageJson.OptionsWith(_graphs, new RatesRefusal());
    }

    public static Guid Build => typeof(WorkCodec).Module.ModuleVersionId;

    public IReadOnlyList<Parcel> Pack(object value)
    {
        _graphs.Written.Clear();
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), _json);
        return
        [
            Parcel.Of([.. Encoding.ASCII.GetBytes($"{value.GetType().FullName} {Build}\n"), .. json]),
            .. _graphs.Written.Distinct(),
        ];
    }

    public T Unpack<T>(string name, Func<string, byte[]> fetch)
    {
        byte[] content = fetch(name);
        int end = Array.IndexOf(content, (byte)'\n');
        if (!(typeof(WorkCodec).Assembly.GetType(Encoding.ASCII.GetString(content, 0, end).Split(' ')[0]) is { } named
            && named.IsAssignableTo(typeof(T))))
        {
            throw new InvalidDataException($"The parcel {name} is not a {typeof(T).Name}.");
        }

        Type type = named;
        _graphs.Fetch = fetch;
        object value = JsonSerializer.Deserialize(content.AsSpan(end + 1), type, _json)!;
        return (T)(
            value
                is FitContext.FitRecipe { Definition: { Options: { DistanceFunctionName: { } source } options } definition } fit
                ? fit with
                {
                    Definition = definition with { Options = options with { DistanceFunction = _compileDistance!(source) } },
                }
                : value);
    }

    public void Write<T>(Stream stream, T results) => JsonSerializer.Serialize(stream, results, _json);

    public T Read<T>(Stream stream) => JsonSerializer.Deserialize<T>(stream, _json)!;

    /// <summary>Each graph is encoded, or decoded, once for as long as something else holds it.</summary>
    private sealed class GraphParcels : JsonConverter<ContactGraph>
    {
        private readonly ConditionalWeakTable<ContactGraph, Parcel> _encoded = [];
        private readonly Dictionary<string, WeakReference<ContactGraph>> _decoded = [];

        public List<Parcel> Written { get; } = [];

        public Func<string, byte[]> Fetch { get; set; } = null!;

        public override ContactGraph Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            string name = reader.GetString()!;
            if (_decoded.GetValueOrDefault(name) is not { } known || !known.TryGetTarget(out ContactGraph? graph))
            {
                _decoded[name] = new(graph = NativeGraph.Decode(Fetch(name)));
            }

            return graph;
        }

        public override void Write(Utf8JsonWriter writer, ContactGraph value, JsonSerializerOptions options)
        {
            Written.Add(_encoded.GetValue(value, graph => Parcel.Of([.. NativeGraph.Encode(graph).AsSpan()])));
            writer.WriteStringValue(Written[^1].Name);
        }
    }

    private sealed class RatesRefusal : JsonConverter<IGrowthRates>
    {
        public override IGrowthRates Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new JsonException();

        public override void Write(Utf8JsonWriter writer, IGrowthRates value, JsonSerializerOptions options) =>
            throw new EpiException(
                CannotTravel,
                $"The model's Rates are the code of {value.GetType()}, which cannot be sent or saved. "
                    + $"Use a RateTable, or run on this machine's threads.");
    }
}
