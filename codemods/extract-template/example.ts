import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Listing", "--member", "Print", "--name", "Bullet"],
  before: `public abstract class Listing
{
}

public class Stars : Listing
{
    public void Print(string[] items)
    {
        foreach (var item in items)
            Console.WriteLine("* " + item);
    }
}

public class Dashes : Listing
{
    public void Print(string[] items)
    {
        foreach (var item in items)
            Console.WriteLine("- " + item);
    }
}
`,
  after: `public abstract class Listing
{
    public void Print(string[] items)
    {
        foreach (var item in items)
            Console.WriteLine(Bullet() + item);
    }

    protected abstract string Bullet();
}

public class Stars : Listing
{
    protected override string Bullet() => "* ";
}

public class Dashes : Listing
{
    protected override string Bullet() => "- ";
}
`,
};
