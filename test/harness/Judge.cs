// Compiles and runs C# in memory for judge.ts. Each line of input is a Request. It is answered with a line of
// Diagnostics and, when those hold no error, a line of Behaviour: the program may take this process down.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using System.Threading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

record Source(string Path, byte[] Bytes);

record Unit(
    string Key, string Assembly, Source[] Sources, string[] References, bool Executable, bool OldRuntime,
    string LanguageVersion, string Nullable, string[] Defines, bool Documentation, string[] Silenced, bool Unsafe, bool Web);

record Request(Unit[] Units, int Seconds, string? SaveTo);

record Message(string Id, string Text);

record Diagnostics(Message[] Errors, Message[] Warnings);

record Behaviour(string Output, string? Crash, bool Stuck);

record Built(Unit Unit, byte[] Image, bool Runs);

static class Judge
{
    static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);
    static readonly StreamWriter Answers = new(Console.OpenStandardOutput()) { AutoFlush = true };
    static MetadataReference[] framework = [];
    static MetadataReference[] oldFramework = [];
    static Lazy<MetadataReference[]> web = new(() => []);

    static void Main(string[] args)
    {
        if (args is ["--oracle", var question])
        {
            Oracle.Run(question);
            return;
        }
        framework = [.. Directory.GetFiles(args[0], "*.dll").Select(path => MetadataReference.CreateFromFile(path))];
        web = new(() => [.. Directory.GetFiles(args[2], "*.dll").Select(path => MetadataReference.CreateFromFile(path))]);
        oldFramework = [MetadataReference.CreateFromFile(args[1])];
        using var requests = new StreamReader(Console.OpenStandardInput());
        Console.SetIn(TextReader.Null);
        Console.SetError(TextWriter.Null);
        while (requests.ReadLine() is { } line) Serve(JsonSerializer.Deserialize<Request>(line, Json)!);
        // A program may have left a foreground thread behind.
        Environment.Exit(0);
    }

    static void Answer<T>(T answer) => Answers.WriteLine(JsonSerializer.Serialize(answer, Json));

    static void Serve(Request request)
    {
        var built = new Dictionary<string, Built>();
        var found = new List<Diagnostic>();
        foreach (var unit in request.Units.Where(unit => unit.References.All(built.ContainsKey)))
        {
            var compilation = Compile(unit, built);
            using var image = new MemoryStream();
            var result = compilation.Emit(image, xmlDocumentationStream: unit.Documentation ? Stream.Null : null);
            found.AddRange(result.Diagnostics);
            var runs = compilation.Options.OutputKind == OutputKind.ConsoleApplication;
            if (result.Success) built[unit.Key] = new Built(unit, image.ToArray(), runs);
        }

        var errors = Messages(found, DiagnosticSeverity.Error);
        Answer(new Diagnostics(errors, Messages(found, DiagnosticSeverity.Warning)));
        if (errors.Length > 0) return;
        if (request.SaveTo is { } folder)
        {
            foreach (var (unit, image, _) in built.Values) File.WriteAllBytes(Path.Join(folder, $"{unit.Assembly}.dll"), image);
        }
        Answer(RunAll(built, request.Seconds));
    }

    static Message[] Messages(List<Diagnostic> found, DiagnosticSeverity severity) =>
        [.. found.Where(one => one.Severity == severity && !one.IsSuppressed).Select(one => new Message(one.Id, one.ToString()))];

    static CSharpCompilation Compile(Unit unit, Dictionary<string, Built> built)
    {
        if (!LanguageVersionFacts.TryParse(unit.LanguageVersion, out var version))
        {
            throw new ArgumentException($"{unit.LanguageVersion} is no version of C#.");
        }
        var documentation = unit.Documentation ? DocumentationMode.Diagnose : DocumentationMode.None;
        var parsing = new CSharpParseOptions(version, documentation, preprocessorSymbols: unit.Defines);
        var trees = unit.Sources.Select(source =>
            CSharpSyntaxTree.ParseText(SourceText.From(source.Bytes, source.Bytes.Length), parsing, source.Path));
        var projects = unit.References.Select(key => MetadataReference.CreateFromImage(built[key].Image));
        var options = new CSharpCompilationOptions(
            unit.Executable ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: unit.Unsafe,
            warningLevel: 10,
            concurrentBuild: false,
            specificDiagnosticOptions: unit.Silenced.Distinct().ToDictionary(id => id, _ => ReportDiagnostic.Suppress),
            assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default,
            nullableContextOptions: Enum.Parse<NullableContextOptions>(unit.Nullable, ignoreCase: true));
        var compilation = CSharpCompilation.Create(
            unit.Assembly, trees, [.. unit.OldRuntime ? oldFramework : framework, .. unit.Web ? web.Value : [], .. projects], options);
        // Declarations with no Main are still worth compiling.
        return unit.Executable && compilation.GetEntryPoint(default) is null
            ? compilation.WithOptions(options.WithOutputKind(OutputKind.DynamicallyLinkedLibrary))
            : compilation;
    }

    static Behaviour RunAll(Dictionary<string, Built> built, int seconds)
    {
        var output = new StringWriter { NewLine = "\n" };
        Console.SetOut(output);
        string? crash = null;
        var thread = new Thread(() =>
        {
            foreach (var program in built.Values.Where(one => one.Runs)) crash ??= Run(program, built);
        });
        thread.Start();
        return thread.Join(TimeSpan.FromSeconds(seconds))
            ? new Behaviour(output.ToString(), crash, Stuck: false)
            : new Behaviour("", $"The program did not end within {seconds} s.", Stuck: true);
    }

    static string? Run(Built program, Dictionary<string, Built> built)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        try
        {
            foreach (var key in program.Unit.References) context.LoadFromStream(new MemoryStream(built[key].Image));
            var main = context.LoadFromStream(new MemoryStream(program.Image)).EntryPoint!;
            object[] arguments = main.GetParameters().Length == 0 ? [] : [Array.Empty<string>()];
            var status = main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
            return status is int and not 0 ? $"The program returned {status}." : null;
        }
        catch (Exception exception)
        {
            return $"{exception.GetType()}: {exception.Message}";
        }
        finally
        {
            context.Unload();
        }
    }
}
