import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "IReport", "--member", "Print", "--name", "IPrintable"],
  before: `public interface IReport
{
    string Title { get; }
    void Print();
}
`,
  after: `public interface IReport : IPrintable
{
    string Title { get; }
}

public interface IPrintable
{
    void Print();
}
`,
};
