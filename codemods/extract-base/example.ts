import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Invoice", "--type", "Quote", "--name", "Document"],
  before: `public class Invoice
{
    public int Number { get; set; }
    public bool IsPaid { get; set; }
}

public class Quote
{
    public int Number { get; set; }
    public int ValidDays { get; set; }
}
`,
  after: `public abstract class Document
{
    public int Number { get; set; }
}

public class Invoice : Document
{
    public bool IsPaid { get; set; }
}

public class Quote : Document
{
    public int ValidDays { get; set; }
}
`,
};
