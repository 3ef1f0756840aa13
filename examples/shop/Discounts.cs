namespace Shop;

public interface IDiscount
{
    int TimesUsed { get; }

    decimal Saving(decimal total);

    decimal Apply(decimal total);
}

public class PercentOff(int percent) : IDiscount
{
    public int TimesUsed { get; private set; }

    public decimal Saving(decimal total) => total * percent / 100;

    public decimal Apply(decimal total)
    {
        TimesUsed++;
        return Math.Max(0, total - Saving(total));
    }
}

public class Voucher(decimal amount) : IDiscount
{
    public int TimesUsed { get; private set; }

    public decimal Saving(decimal total) => amount;

    public decimal Apply(decimal total)
    {
        TimesUsed++;
        return Math.Max(0, total - Saving(total));
    }
}
