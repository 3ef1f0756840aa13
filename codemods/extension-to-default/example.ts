import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: [],
  before: `public interface IShape
{
    double Area { get; }
}

public static class ShapeExtensions
{
    public static string Describe(this IShape shape) => $"area {shape.Area}";
}

public class Square : IShape
{
    public double Area => 4;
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
}
`,
};
