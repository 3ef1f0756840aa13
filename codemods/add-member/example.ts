import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "IPlaylist", "--signature", "bool IsBlank { get; }", "--body", "Count == 0"],
  before: `public interface IPlaylist
{
    int Count { get; }
}
`,
  after: `public interface IPlaylist
{
    int Count { get; }

    bool IsBlank => Count == 0;
}
`,
};
