using System.Text.RegularExpressions;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>
/// One line of a <see cref="CompartmentModel"/>: "S -> E by I at beta", "S -> E by I with p", "I -> R at gamma" or
/// "E -> I after latent". A rate or probability is a product of numbers, names and (1 - name). A contact transition can end in
/// "in Household", to act in that layer only.
/// </summary>
internal sealed partial record TransitionRule(string Text, string From, string To, string? By, string Keyword, string Amount)
{
    public const string Invalid = "InvalidTransition";

    public string? Layer { get; private init; }

    public bool IsProbability => Keyword == "WITH";

    /// <summary>The parameters that the rule uses.</summary>
    public IEnumerable<string> Names =>
        Factors
            .Select(factor => Factor().Match(factor))
            .Where(match => match.Success)
            .Select(match => match.Groups["name"].Value);

    private string[] Factors => Amount.Split('*', StringSplitOptions.TrimEntries);

    public static TransitionRule Parse(string text)
    {
        GroupCollection parts = Line().Match(text).Groups;
        var rule = new TransitionRule(
            text, parts[1].Value, parts[2].Value, parts[3].Success ? parts[3].Value : null, parts[4].Value.ToUpperInvariant(),
            parts[5].Value)
        {
            Layer = parts[6].Success ? parts[6].Value : null,
        };
        if (parts[0].Success
            && rule.Keyword != (rule.By is null ? "WITH" : "AFTER")
            && (rule.Layer is null || rule.By is not null)
            && !rule.From.Equals(rule.To, StringComparison.OrdinalIgnoreCase))
        {
            return rule;
        }

        throw new EpiException(
            Invalid,
            $"'{text}' is not a transition between two compartments. "
                + $"Write 'S -> E by I at beta', 'S -> E by I with p', 'I -> R at gamma' or 'E -> I after latent'.");
    }

    public Transition Compile(Func<string, int> indexOf, IReadOnlyDictionary<string, Distribution> parameters)
    {
        var transition = new Transition($"{From} -> {To}", indexOf(From), indexOf(To));
        if (Keyword == "AFTER")
        {
            Distribution wait = Factor().IsMatch(Amount) ? Lookup(Amount, parameters) : Distribution.Parse(Amount);
            SirModelRules.CheckPeriod(wait, $"The duration in '{Text}'");
            return transition with { Wait = wait };
        }

        double amount = Factors.Aggregate(1.0, (product, factor) =>
            product * Require.NonNegative(Evaluate(factor, parameters), $"{factor} in '{Text}'"));
        return By is null
            ? transition with { Wait = amount > 0 ? ContinuousLaws.Exponential(amount) : null }
            : transition with
            {
                By = indexOf(By),
                Layer = Layer,
                Strength = IsProbability ? Require.Probability(amount, $"The probability in '{Text}'") : amount,
            };
    }

    private double Evaluate(string factor, IReadOnlyDictionary<string, Distribution> parameters)
    {
        if (InvariantNumber.TryParse(factor, out double number))
        {
            return number;
        }

        if (Factor().Match(factor) is { Success: true } match
            && Lookup(match.Groups["name"].Value, parameters) is { Family: "Constant" } value)
        {
            return factor[0] == '('
                ? 1 - value.Mean
                : value.Mean;
        }

        throw new EpiException(
            Invalid,
            $"In '{Text}', '{factor}' is not a number. "
                + $"Multiply numbers, names of numbers and (1 - name); for a law of durations use 'after'.");
    }

    private Distribution Lookup(string name, IReadOnlyDictionary<string, Distribution> parameters) =>
        parameters.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
        ?? throw new EpiException(
            Require.Missing,
            $"'{Text}' uses '{name}', which has no value. Add it to -Parameter, as in @{{ {name} = 0.5 }}.");

    [GeneratedRegex(
        @"^\s*(\p{L}\w*)\s*->\s*(\p{L}\w*)\s+(?:by\s+(\p{L}\w*)\s+)?(at|with|after)\s+(\S.*?)(?:\s+in\s+([^*)\s].*?))?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Line();

    [GeneratedRegex(@"^(?:(?<name>\p{L}\w*)|\(\s*1\s*-\s*(?<name>\p{L}\w*)\s*\))$")]
    private static partial Regex Factor();
}
