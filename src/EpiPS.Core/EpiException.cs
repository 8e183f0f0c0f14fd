namespace EpiPS;

/// <summary>What kind of thing was wrong.</summary>
public enum EpiErrorKind
{
    InvalidArgument,
    InvalidData,
    NotFound,
    LimitExceeded,
}

/// <summary>Input that EpiPS cannot use. The message names the cause and the remedy.</summary>
public sealed class EpiException : Exception
{
    internal EpiException(string id, Message message, EpiErrorKind kind = EpiErrorKind.InvalidArgument)
        : base(message.ToString())
    {
        Id = id;
        Kind = kind;
    }

    /// <summary>A stable name for the error, which scripts can test.</summary>
    public string Id { get; }

    public EpiErrorKind Kind { get; }
}
