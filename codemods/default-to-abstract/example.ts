import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: [],
  before: `public interface IShape
{
    double Area { get; }
    string Describe() => $"area {Area}";
}

public class Square : IShape
{
    public double Area => 4;
}

public class Circle : IShape
{
    public double Area => 3.14;
}
`,
  after: `public interface IShape
{
    double Area { get; }
    string Describe();
}

public abstract class ShapeBase : IShape
{
    public abstract double Area { get; }

    public virtual string Describe() => $"area {Area}";
}

public class Square : ShapeBase
{
    public override double Area => 4;
}

public class Circle : ShapeBase
{
    public override double Area => 3.14;
}
`,
};
