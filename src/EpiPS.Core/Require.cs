namespace EpiPS;

/// <summary>Range checks, so that one mistake gets one wording everywhere. Names are the cmdlets' parameter names.</summary>
internal static class Require
{
    public const string OutOfRange = "ValueOutOfRange";
    public const string Conflict = "ConflictingParameters";
    public const string Missing = "MissingParameter";
    public const string Idle = "ParameterHasNoEffect";
    public const int MostNodes = 100_000_000;

    private const double Gigabyte = 1 << 30;

    /// <summary>Less than this is not worth asking the runtime about.</summary>
    private const double NotableBytes = Gigabyte / 16;

    public static double Finite(double value, string name)
    {
        if (!double.IsFinite(value))
        {
            throw Refusal(name, value, "a finite number");
        }

        return value;
    }

    public static double NonNegative(double value, string name)
    {
        if (value >= 0 && double.IsFinite(value))
        {
            return value;
        }

        throw Refusal(name, value, "a finite number of 0 or more");
    }

    public static double Positive(double value, string name)
    {
        if (value > 0 && double.IsFinite(value))
        {
            return value;
        }

        throw Refusal(name, value, "a finite number above 0");
    }

    public static double Probability(double value, string name)
    {
        if (value is >= 0 and <= 1)
        {
            return value;
        }

        throw Refusal(name, value, "a number from 0 to 1");
    }

    public static T AtLeast<T>(T value, T minimum, string name)
        where T : IComparable<T>
    {
        if (value.CompareTo(minimum) >= 0)
        {
            return value;
        }

        throw Refusal(name, value, $"{minimum} or more");
    }

    /// <summary>
    /// A number of people. Past the limit, the system would end the process for its memory before any error could be shown.
    /// </summary>
    public static int NodeCount(int count, int minimum = 0, int most = MostNodes)
    {
        if (AtLeast(count, minimum, "NodeCount") <= most)
        {
            return count;
        }

        throw new EpiException(
            "GraphTooLarge",
            $"NodeCount is {count}, and the limit is {most:N0}. A well-mixed model with constant rates can have a billion, "
            + $"and Invoke-EpiOde has no limit.",
            EpiErrorKind.LimitExceeded);
    }

    /// <summary>Refuses at once what would run out of memory after a long wait. Estimates should err on the low side.</summary>
    /// <param name="what">Starts the message, as in "A graph of 5 edges".</param>
    public static void Memory(double bytes, Func<string> what)
    {
        if (bytes < NotableBytes)
        {
            return;
        }

        long limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > limit - GC.GetTotalMemory(forceFullCollection: false) && bytes > limit - GC.GetTotalMemory(true))
        {
            throw OutOfMemory(what(), Message.Invariant($"at least {bytes / Gigabyte:0.#} GB, which is "));
        }
    }

    public static EpiException OutOfMemory(string what, string need = "") => new(
        "NotEnoughMemory",
        $"{what} needs {need}more memory than is left of this process's "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Gigabyte:0.#} GB. Make it smaller, or use a larger machine.",
        EpiErrorKind.LimitExceeded);

    /// <summary>The one thing that a file is to hold.</summary>
    public static T Single<T>(IReadOnlyList<T> items, string what)
    {
        if (items is not [var only])
        {
            throw new EpiException("InvalidInput",
                $"A file holds one {what}, and {items.Count} were piped in. Export each to a path of its own.");
        }

        return only;
    }

    /// <param name="reason">Completes "-Name has no effect ...".</param>
    public static EpiException NoEffect(string name, string reason) =>
        new(Idle, $"-{name} has no effect {reason}. Leave it out.");

    /// <summary>Lists names for a message, cut short when there are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int most = 25;
        string[] first = [.. names.Take(most + 1)];
        return first.Length == 0 ? "none" : string.Join(", ", first.Take(most)) + (first.Length > most ? ", ..." : "");
    }

    private static EpiException Refusal(string name, object value, string wanted) =>
        new(OutOfRange, $"{name} is {value}. Give {wanted}.");
}
