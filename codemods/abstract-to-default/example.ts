import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: [],
  before: `public abstract class Shape
{
    public abstract double Area { get; }

    public string Describe() => $"area {Area}";
}

public class Square : Shape
{
    public override double Area => 4;

    public string Caption => "square, " + Describe();
}
`,
  after: `public interface IShape
{
    double Area { get; }

    string Describe() => $"area {Area}";
}

public class Square : IShape
{
    public double Area => 4;

    public string Caption => "square, " + ((IShape)this).Describe();
}
`,
};
