import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "SystemTimer", "--interface", "IClock", "--as", "forward", "--via", "_watch"],
  before: `using System.Diagnostics;

public interface IClock
{
    TimeSpan Elapsed { get; }

    void Start();
}

public class SystemTimer
{
    private readonly Stopwatch _watch = new();
}
`,
  after: `using System.Diagnostics;

public interface IClock
{
    TimeSpan Elapsed { get; }

    void Start();
}

public class SystemTimer : IClock
{
    private readonly Stopwatch _watch = new();

    public TimeSpan Elapsed => _watch.Elapsed;

    public void Start() => _watch.Start();
}
`,
};
