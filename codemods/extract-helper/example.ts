import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Export", "--name", "Quote"],
  before: `public abstract class Export
{
}

public class CsvExport : Export
{
    public string Cell(string text)
    {
        var quoted = text.Trim();
        if (quoted.Contains('"'))
            quoted = quoted.Replace("\\"", "\\"\\"");
        if (quoted.Contains(','))
            quoted = $"\\"{quoted}\\"";
        return quoted + ",";
    }
}

public class TabExport : Export
{
    public void Print(string text)
    {
        var quoted = text.Trim();
        if (quoted.Contains('"'))
            quoted = quoted.Replace("\\"", "\\"\\"");
        if (quoted.Contains('\\t'))
            quoted = $"\\"{quoted}\\"";
        Console.Write(quoted);
    }
}
`,
  after: `public abstract class Export
{
    protected static string Quote(string text, char value)
    {
        var quoted = text.Trim();
        if (quoted.Contains('"'))
            quoted = quoted.Replace("\\"", "\\"\\"");
        if (quoted.Contains(value))
            quoted = $"\\"{quoted}\\"";

        return quoted;
    }
}

public class CsvExport : Export
{
    public string Cell(string text)
    {
        var quoted = Quote(text, ',');
        return quoted + ",";
    }
}

public class TabExport : Export
{
    public void Print(string text)
    {
        var quoted = Quote(text, '\\t');
        Console.Write(quoted);
    }
}
`,
};
