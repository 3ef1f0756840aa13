import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Filter", "--member", "Accepts"],
  before: `public abstract class Filter
{
    public int Count(string[] words) => words.Count(Accepts);

    protected abstract bool Accepts(string word);
}

public class ShortWords : Filter
{
    protected override bool Accepts(string word) => word.Length < 4;
}
`,
  after: `public class Filter
{
    private readonly Func<string, bool> _accepts;

    public Filter(Func<string, bool> accepts)
    {
        _accepts = accepts;
    }

    public int Count(string[] words) => words.Count(Accepts);

    protected bool Accepts(string word) => _accepts(word);
}

public class ShortWords : Filter
{
    public ShortWords()
        : base(word => word.Length < 4)
    {
    }
}
`,
};
