import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Order", "--member", "Postage"],
  before: `public class Order
{
    public int Grams { get; set; }

    public int Postage() => Grams / 20;
}

public class Parcel : Order
{
    public int Total() => 40 + Postage();
}

public class Download : Order
{
    public int Total() => 9;
}
`,
  after: `public class Order
{
    public int Grams { get; set; }
}

public class Parcel : Order
{
    public int Total() => 40 + Postage();

    public int Postage() => Grams / 20;
}

public class Download : Order
{
    public int Total() => 9;
}
`,
};
