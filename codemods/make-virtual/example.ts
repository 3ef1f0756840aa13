import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Job", "--member", "Retries", "--body", "3"],
  before: `public abstract class Job
{
    public abstract int Retries { get; }
}

public class Backup : Job
{
    public override int Retries => 3;
}

public class Payment : Job
{
    public override int Retries => 0;
}
`,
  after: `public abstract class Job
{
    public virtual int Retries => 3;
}

public class Backup : Job
{
}

public class Payment : Job
{
    public override int Retries => 0;
}
`,
};
