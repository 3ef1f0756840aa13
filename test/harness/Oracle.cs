// Tells test/oracle what Roslyn makes of each name and expression. It reads a Question from a file, and prints a line
// of Answers for each source file. Symbols and types are spelled as test/oracle/spelling.ts spells the model's.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.Json;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

/// <summary>A project, as the arguments that its build gives the compiler. It comes after those that it references.</summary>
record CompilerCall(string Folder, string[] Arguments);

record Question(CompilerCall[] Projects, string[] Files);

record Answer(string Topic, int Start, int End, string Value);

record Answers(string Path, Answer[] All);

static class Oracle
{
    static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);
    static readonly Dictionary<string, MetadataReference> References = [];

    public static void Run(string path)
    {
        var question = JsonSerializer.Deserialize<Question>(File.ReadAllText(path), Json)!;
        var wanted = question.Files.ToHashSet();
        var built = new Dictionary<string, CSharpCompilation>();
        foreach (var project in question.Projects)
        {
            var compilation = Compile(project, built);
            built[compilation.AssemblyName!] = compilation;
            foreach (var tree in compilation.SyntaxTrees.Where(tree => wanted.Remove(tree.FilePath)))
            {
                var model = compilation.GetSemanticModel(tree);
                var nodes = tree.GetRoot().DescendantNodes().OfType<ExpressionSyntax>();
                Answer[] all = [.. nodes.SelectMany(node => AnswersAt(model, node))];
                Console.WriteLine(JsonSerializer.Serialize(new Answers(tree.FilePath, all), Json));
            }
        }
    }

    static CSharpCompilation Compile(CompilerCall project, Dictionary<string, CSharpCompilation> built)
    {
        var parsed = CSharpCommandLineParser.Default.Parse(project.Arguments, project.Folder, null);
        var trees = parsed.SourceFiles.Select(file =>
            CSharpSyntaxTree.ParseText(SourceText.From(File.ReadAllText(file.Path)), parsed.ParseOptions, file.Path));
        var references = parsed.MetadataReferences.Select(each =>
            built.TryGetValue(Path.GetFileNameWithoutExtension(each.Reference), out var other)
                ? other.ToMetadataReference()
                : Open(Path.Combine(project.Folder, each.Reference)));
        var options = parsed.CompilationOptions.WithStrongNameProvider(new DesktopStrongNameProvider());
        return CSharpCompilation.Create(parsed.CompilationName, trees, references, options);
    }

    static MetadataReference Open(string path) =>
        References.TryGetValue(path, out var known) ? known : References[path] = MetadataReference.CreateFromFile(path);

    static IEnumerable<Answer> AnswersAt(SemanticModel model, ExpressionSyntax node)
    {
        if (IsNoUse(node)) yield break;
        var symbol = model.GetSymbolInfo(node).Symbol;
        var span = node is SimpleNameSyntax name ? name.Identifier.Span : node.Span;
        if (TopicOf(node) is { } topic && Spell(node, symbol) is { } meaning) yield return new(topic, span.Start, span.End, meaning);
        // The specification gives an enum's members the underlying type in its initializers. Roslyn converts them to it.
        if (!IsValue(node, symbol) || node.Ancestors().OfType<EnumMemberDeclarationSyntax>().Any()) yield break;
        var (type, converted) = (model.GetTypeInfo(node).Type, model.GetTypeInfo(node).ConvertedType);
        // An instance operator whose result is not used has the type void for Roslyn, and that of its operand for the model.
        var isUnused = type?.SpecialType == SpecialType.System_Void && TopicOf(node) == "operator";
        if (type is not null && !isUnused && !TakesTypeFromPlace(node) && Spell(type) is { } spelled)
        {
            yield return new("type", node.SpanStart, node.Span.End, spelled);
        }
        if (converted is not null && Spell(converted) is not null && ConversionOf(model, node) is { } conversion)
        {
            yield return new("conversion", node.SpanStart, node.Span.End, conversion);
        }
    }

    /// <summary>Names that declare, that label an argument or a part, or that are keywords in their place.</summary>
    static bool IsNoUse(ExpressionSyntax node) =>
        node is IdentifierNameSyntax { Identifier.Text: "var" or "dynamic" or "nint" or "nuint" or "global" }
        || node.Parent is NameColonSyntax { Parent: not SubpatternSyntax } or NameEqualsSyntax { Parent: not AttributeArgumentSyntax }
        || (node is NameSyntax && node.Ancestors().First(each => each is not NameSyntax) is BaseNamespaceDeclarationSyntax);

    static string? TopicOf(ExpressionSyntax node) => node switch
    {
        SimpleNameSyntax => "symbol",
        BaseObjectCreationExpressionSyntax or ElementAccessExpressionSyntax => "symbol",
        _ when node.IsKind(SyntaxKind.SuppressNullableWarningExpression) => null,
        BinaryExpressionSyntax or PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or AssignmentExpressionSyntax => "operator",
        _ => null,
    };

    /// <summary>A whole expression that has a value: no type, namespace or method group, and no part of a name.</summary>
    static bool IsValue(ExpressionSyntax node, ISymbol? symbol)
    {
        var isName = node is TypeSyntax or MemberAccessExpressionSyntax;
        if (isName && symbol is null or INamespaceOrTypeSymbol or IMethodSymbol) return false;
        if (node is InitializerExpressionSyntax or DeclarationExpressionSyntax or QualifiedNameSyntax) return false;
        if (node.Parent is MemberAccessExpressionSyntax access && access.Name == node) return false;
        // After `?.`, the two trees have different shapes.
        return node.Parent is not MemberBindingExpressionSyntax && node.GetFirstToken().Parent is not MemberBindingExpressionSyntax
            && node.GetFirstToken().Parent?.Parent is not ElementBindingExpressionSyntax;
    }

    /// <summary>Roslyn reports the type of their place for these, and the model reports that they have none.</summary>
    static bool TakesTypeFromPlace(ExpressionSyntax node) => node switch
    {
        ParenthesizedExpressionSyntax outer => TakesTypeFromPlace(outer.Expression),
        PostfixUnaryExpressionSyntax outer => TakesTypeFromPlace(outer.Operand),
        ImplicitObjectCreationExpressionSyntax or AnonymousFunctionExpressionSyntax => true,
        _ => node.IsKind(SyntaxKind.DefaultLiteralExpression),
    };

    static bool IsNull(ExpressionSyntax node) =>
        (node is PostfixUnaryExpressionSyntax forgiven ? forgiven.Operand : node).IsKind(SyntaxKind.NullLiteralExpression);

    static string? ConversionOf(SemanticModel model, ExpressionSyntax node)
    {
        if (node.Parent is ParenthesizedExpressionSyntax || node.Parent.IsKind(SyntaxKind.SuppressNullableWarningExpression)) return null;
        var cast = node.Parent is CastExpressionSyntax ? model.GetOperation(node.Parent) as IConversionOperation : null;
        if (node.Parent is CastExpressionSyntax written && model.ClassifyConversion(node, model.GetTypeInfo(written).Type!, true) is { IsUserDefined: true } user)
        {
            // The operation of a cast is that of its last step, which may be a standard conversion of the operator's result.
            return Spell(cast?.OperatorMethod ?? user.MethodSymbol!);
        }
        return (cast?.GetConversion() ?? model.GetConversion(node)) switch
        {
            { Exists: false } => null,
            { IsUserDefined: true, MethodSymbol: { } chosen } => Spell(chosen),
            { IsIdentity: true } => "identity",
            { IsNumeric: true } or { IsEnumeration: true } or { IsConstantExpression: true } or { IsIntPtr: true } => "numeric",
            _ when IsNull(node) => "other",
            { IsTupleConversion: true } or { IsTupleLiteralConversion: true } => "tuple",
            { IsNullable: true } => "nullable",
            { IsReference: true } => "reference",
            { IsBoxing: true } => "boxing",
            { IsUnboxing: true } => "unboxing",
            { IsDynamic: true } => "dynamic",
            _ => "other",
        };
    }

    static string? Spell(ExpressionSyntax node, ISymbol? symbol) => symbol switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } made when node is SimpleNameSyntax => Spell(made.ContainingType.OriginalDefinition, false),
        IMethodSymbol { MethodKind: MethodKind.Constructor, IsImplicitlyDeclared: true } => null,
        IMethodSymbol { MethodKind: MethodKind.BuiltinOperator } => "predefined",
        // The specification counts these among the predefined operators, and a record's are the compiler's.
        IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator } method
            when method.IsImplicitlyDeclared || method.ContainingType.SpecialType is SpecialType.System_String or SpecialType.System_Decimal => "predefined",
        // A lifted operator is not run against null.
        IMethodSymbol { Parameters: [{ Type.IsValueType: true }, { Type.IsValueType: true }] }
            when node is BinaryExpressionSyntax test && (IsNull(test.Left) || IsNull(test.Right)) => "predefined",
        IMethodSymbol { MethodKind: MethodKind.EventAdd or MethodKind.EventRemove } => null,
        INamespaceSymbol space => $"namespace {space.ToDisplayString()}",
        ITypeSymbol type => Spell(type, false),
        ILocalSymbol or IRangeVariableSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction } => $"local {symbol.Locations[0].SourceSpan.Start}",
        IParameterSymbol { IsImplicitlyDeclared: true, Name: "value" } or IFieldSymbol { AssociatedSymbol: IPropertySymbol } => "local",
        IParameterSymbol => $"local {symbol.Locations[0].SourceSpan.Start}",
        { ContainingType: { IsTupleType: true } or { IsAnonymousType: true } } and (IFieldSymbol or IPropertySymbol) => null,
        IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol => Spell(symbol),
        _ => null,
    };

    /// <summary>A member, by the declaration that its chain of overrides starts from.</summary>
    static string? Spell(ISymbol member)
    {
        var root = member is IMethodSymbol { ReducedFrom: { } extension } ? extension : member;
        root = root.OriginalDefinition;
        while (Overridden(root) is { } above) root = above.OriginalDefinition;
        var parameters = (root as IMethodSymbol)?.Parameters ?? (root as IPropertySymbol)?.Parameters ?? [];
        var owner = root.ContainingType;
        if (owner.IsExtension) (owner, parameters) = (owner.ContainingType, [owner.ExtensionParameter!, .. parameters]);
        var name = root is IPropertySymbol { IsIndexer: true } ? "this[]" : root.Name;
        var types = parameters.Select(each => Spell(each.Type)).ToArray();
        return types.Contains(null) ? null : $"{Spell(owner, false)}.{name}({string.Join(",", types)})";
    }

    static ISymbol? Overridden(ISymbol member) => member switch
    {
        IMethodSymbol method => method.OverriddenMethod,
        IPropertySymbol property => property.OverriddenProperty,
        IEventSymbol happening => happening.OverriddenEvent,
        _ => null,
    };

    /// <summary>Nothing for a type that is, or holds, an error.</summary>
    static string? Spell(ITypeSymbol type, bool withArguments = true) => type switch
    {
        IErrorTypeSymbol or IFunctionPointerTypeSymbol => null,
        ITypeParameterSymbol => type.Name,
        IDynamicTypeSymbol => "dynamic",
        IArrayTypeSymbol array => Around($"array{array.Rank}", [array.ElementType]),
        IPointerTypeSymbol pointer => Around("pointer", [pointer.PointedAtType]),
        INamedTypeSymbol { IsAnonymousType: true } => Around("anonymous", type.GetMembers().OfType<IPropertySymbol>().Select(each => each.Type)),
        INamedTypeSymbol named => Around(NameOf(named), withArguments ? ArgumentsOf(named) : []),
        _ => null,
    };

    static string? Around(string name, IEnumerable<ITypeSymbol> parts)
    {
        var spelled = parts.Select(each => Spell(each)).ToArray();
        if (spelled.Contains(null)) return null;
        return spelled.Length == 0 ? name : $"{name}<{string.Join(",", spelled)}>";
    }

    static string NameOf(INamedTypeSymbol type)
    {
        var name = type.Arity > 0 ? $"{type.Name}`{type.Arity}" : type.Name;
        if (type.ContainingType is { } outer) return $"{NameOf(outer)}+{name}";
        return type.ContainingNamespace.IsGlobalNamespace ? name : $"{type.ContainingNamespace.ToDisplayString()}.{name}";
    }

    static IEnumerable<ITypeSymbol> ArgumentsOf(INamedTypeSymbol? type) =>
        type is null ? [] : [.. ArgumentsOf(type.ContainingType), .. type.TypeArguments];
}
