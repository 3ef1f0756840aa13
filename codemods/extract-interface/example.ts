import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Invoice", "--type", "Supplier", "--name", "IKeyed"],
  before: `public record Invoice(int Id, decimal Total);

public class Supplier
{
    public int Id { get; set; }
}
`,
  after: `public record Invoice(int Id, decimal Total) : IKeyed;

public interface IKeyed
{
    int Id { get; }
}

public class Supplier : IKeyed
{
    public int Id { get; set; }
}
`,
};
