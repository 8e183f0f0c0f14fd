using System.Management.Automation.Language;
using System.Runtime.InteropServices;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Execution;

/// <summary>
/// A script block travels as its text, into a new runspace. There a variable of the caller's would silently be null, so whatever
/// the text does not define itself is refused here, before any work goes out.
/// </summary>
internal static class ScriptTravel
{
    private static readonly string[] s_automatic =
    [
        "_",
        "PSItem",
        "args",
        "input",
        "true",
        "false",
        "null",
        "Matches",
        "foreach",
        "switch",
        "this",
        "PSBoundParameters",
    ];
    private static readonly string[] s_ownModules =
    [
        "Microsoft.PowerShell.Core",
        "Microsoft.PowerShell.Utility",
        "Microsoft.PowerShell.Management",
    ];

    /// <param name="toCluster">Otherwise a script block travels only if it was made in another runspace.</param>
    public static void Require(AbcOptions options, bool toCluster, CommandInvocationIntrinsics commands)
    {
        if (!toCluster && options.DistanceFunction?.Target is not ScriptDistance { IsAtHome: false })
        {
            return;
        }

        string? outside = options.DistanceFunction switch
        {
            null => null,
            { Target: ScriptDistance distance } => distance.Script.Ast.FindAll(_ => true, searchNestedScriptBlocks: true)
                .Select(node => Outside(node, distance.Script.Ast, commands)).FirstOrDefault(found => found is not null),
            _ => "C# code",
        };
        if (outside is not null && !toCluster)
        {
            throw new EpiException(
                WorkCodec.CannotTravel,
                $"The distance uses {outside}, but its script block was made in another runspace, as outside "
                + $"ForEach-Object -Parallel. Write all that it needs inside the script block, or make it in this runspace.");
        }

        if (outside is not null)
        {
            throw new EpiException(
                WorkCodec.CannotTravel,
                $"The distance uses {outside}, which a worker's new PowerShell does not have. "
                    + $"Write all that it needs inside the script block, or run on this machine's threads.");
        }
    }

    private static string? Outside(Ast node, Ast script, CommandInvocationIntrinsics commands) => node switch
    {
        UsingExpressionAst => $"the variable {node}",
        VariableExpressionAst variable when !IsOwn(variable, script) => $"the variable {node}",
        CommandAst call when call.GetCommandName() is { } name && !IsOwn(name, script, commands) => $"the command {name}",
        TypeExpressionAst type when !IsOwn(type.TypeName) => $"the type {node}",
        TypeConstraintAst type when !IsOwn(type.TypeName) => $"the type {node}",
        _ => null,
    };

    /// <summary>An assignment counts only once it is over, since $sum = $sum + 1 reads the caller's variable.</summary>
    private static bool IsOwn(VariableExpressionAst use, Ast script) =>
        use.VariablePath is { IsUnqualified: true, UserPath: var name }
        && (
            s_automatic.Contains(name, StringComparer.OrdinalIgnoreCase)
            || DefinedAt(use) is not null
            || script.Find(
                node =>
                    node is VariableExpressionAst other
                    && other.VariablePath.UserPath.Equals(name, StringComparison.OrdinalIgnoreCase)
                    && DefinedAt(other) <= use.Extent.StartOffset
                    && Encloses(ScopeOf(other), use),
                searchNestedScriptBlocks: true)
                is not null);

    /// <summary>The offset from which this node gives its variable a value; null if it only reads.</summary>
    private static int? DefinedAt(Ast node) =>
        node.Parent switch
        {
            ParameterAst parameter when parameter.Name == node => node.Extent.EndOffset,
            ForEachStatementAst loop when loop.Variable == node => loop.Condition.Extent.EndOffset,
            AssignmentStatementAst { Operator: TokenKind.Equals } assignment when assignment.Left == node => assignment
                .Extent
                .EndOffset,
            AttributedExpressionAst or ArrayLiteralAst => DefinedAt(node.Parent),
            _ => null,
        };

    /// <summary>The block or function to which a variable that is defined here belongs.</summary>
    private static Ast ScopeOf(Ast node) => node is ScriptBlockAst or FunctionDefinitionAst ? node : ScopeOf(node.Parent);

    private static bool Encloses(Ast outer, Ast? node) => node is not null && (node == outer || Encloses(outer, node.Parent));

    private static bool IsOwn(string command, Ast script, CommandInvocationIntrinsics commands) =>
        script.Find(
            node => node is FunctionDefinitionAst function && function.Name.Equals(command, StringComparison.OrdinalIgnoreCase),
            searchNestedScriptBlocks: true)
            is not null
        || commands.GetCommand(command, CommandTypes.All) switch
        {
            CmdletInfo cmdlet => s_ownModules.Contains(cmdlet.ModuleName),
            AliasInfo alias => alias.Options.HasFlag(ScopedItemOptions.ReadOnly) && IsOwn(alias.Definition, script, commands),
            _ => false,
        };

    /// <summary>Whether .NET or PowerShell itself brings the type.</summary>
    private static bool IsOwn(ITypeName name) =>
        name.FullName.Equals("ordered", StringComparison.OrdinalIgnoreCase)
        || (
            Path.GetDirectoryName(name.GetReflectionType()?.Assembly.Location) is { } folder
            && (
                folder == Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory())
                || folder == Path.GetDirectoryName(typeof(PSObject).Assembly.Location)));
}
