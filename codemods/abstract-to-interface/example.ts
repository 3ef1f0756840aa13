import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: [],
  before: `public abstract class Shape
{
    public abstract double Area { get; }
}

public class Square : Shape
{
    public override double Area => 4;
}
`,
  after: `public interface IShape
{
    double Area { get; }
}

public class Square : IShape
{
    public double Area => 4;
}
`,
};
