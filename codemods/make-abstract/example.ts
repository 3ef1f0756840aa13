import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Animal", "--member", "Sound"],
  before: `public class Animal
{
    public virtual string Sound() => "...";
}

public class Fish : Animal
{
}

public class Dog : Animal
{
    public override string Sound() => "woof";
}
`,
  after: `public abstract class Animal
{
    public abstract string Sound();
}

public class Fish : Animal
{
    public override string Sound() => "...";
}

public class Dog : Animal
{
    public override string Sound() => "woof";
}
`,
};
