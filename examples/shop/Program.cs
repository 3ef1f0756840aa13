using Shop;

var tea = new Product("Tea", 4.50m);
var basket = new Basket { Customer = "Table 4" };
basket.Add(tea);
basket.Add(new Product("Teapot", 25.50m));

foreach (var discount in new IDiscount[] { new PercentOff(10), new Voucher(5) })
{
    Console.WriteLine($"{basket.Receipt(discount)} (discount used {discount.TimesUsed}x)");
}

Console.WriteLine($"{tea.Name} in stock: {tea.InStock}");
