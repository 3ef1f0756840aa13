namespace Shop;

public class Basket
{
    private readonly List<Product> _products = [];
    private string _customer = "guest";

    public string Customer
    {
        get { return _customer; }
        set { _customer = value; }
    }

    public void Add(Product product)
    {
        product.InStock--;
        _products.Add(product);
    }

    public string Receipt(IDiscount discount)
    {
        var total = discount.Apply(_products.Sum(product => product.Price));
        return FormattableString.Invariant($"{_customer} pays {total:0.00} for {_products.Count} items");
    }
}
