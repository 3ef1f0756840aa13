import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: [],
  before: `public interface INamed
{
    string Name { get; }
}

public class Shape : INamed
{
    string Name => GetType().Name;

    public abstract double Area();
}

public class Square : Shape
{
    public double Area() => 4;
}
`,
  after: `public interface INamed
{
    string Name { get; }
}

public abstract class Shape : INamed
{
    public string Name => GetType().Name;

    public abstract double Area();
}

public class Square : Shape
{
    public override double Area() => 4;
}
`,
};
