namespace Shop;

public class Product(string name, decimal price)
{
    public int InStock = 10;

    public string Name { get; } = name;

    public decimal Price { get; } = price;
}
