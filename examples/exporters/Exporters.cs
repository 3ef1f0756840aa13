using System.Collections.Generic;
using System.IO;

public abstract class Exporter
{
}

public class CsvExporter : Exporter
{
    public void Write(TextWriter output, IEnumerable<string[]> rows)
    {
        foreach (var row in rows)
        {
            if (row.Length == 0)
                continue;
            output.WriteLine(string.Join(",", row));
        }
    }
}

public class TsvExporter : Exporter
{
    public void Write(TextWriter output, IEnumerable<string[]> rows)
    {
        foreach (var row in rows)
        {
            if (row.Length == 0)
                continue;
            output.WriteLine(string.Join("\t", row));
        }
    }
}
