import type { Example } from "../../src/kit/codemod.js";

export const example: Example = {
  args: ["--type", "Order", "--member", "Id"],
  before: `public interface IStored
{
    int Id { get; set; }
}

public class Order : IStored
{
    public int Id { get; set; }
}

public class Store
{
    public void Add(Order order) => order.Id = 1;
}
`,
  after: `public interface IStored
{
    int Id { get; set; }
}

public class Order : IStored
{
    public int Id { get; private set; }

    int IStored.Id
    {
        get => Id;
        set => Id = value;
    }
}

public class Store
{
    public void Add(Order order) => ((IStored)order).Id = 1;
}
`,
};
