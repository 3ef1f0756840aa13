import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Cache", "--interface", "IResettable"],
  before: `public interface IResettable
{
    void Reset();
}

public class Cache : IResettable
{
    public int Hits { get; private set; }

    public void Reset() => Hits = 0;
}

public class Pool
{
    public void Return(Cache cache) => cache.Reset();
}
`,
  after: `public interface IResettable
{
    void Reset();
}

public class Cache : IResettable
{
    public int Hits { get; private set; }

    void IResettable.Reset() => Hits = 0;
}

public class Pool
{
    public void Return(Cache cache) => ((IResettable)cache).Reset();
}
`,
};
