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
    public bool IsLarge() => Area > 10;
}

public class Circle : Shape
{
    public override double Area => 3.14;
    public bool IsLarge() => Area > 10;
}
`,
  after: `public abstract class Shape
{
    public abstract double Area { get; }

    public bool IsLarge() => Area > 10;
}

public class Square : Shape
{
    public override double Area => 4;
}

public class Circle : Shape
{
    public override double Area => 3.14;
}
`,
};
