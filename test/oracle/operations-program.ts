/** The corners of conversions and operators that real code and the generated programs seldom reach. */
export const OPERATIONS = `
using System;
using System.Collections.Generic;

class Length
{
    public static implicit operator string(Length length) => "";
    public static implicit operator Length(int units) => new();
    public static explicit operator Length(double units) => new();
    public static explicit operator short(Length length) => 0;
    public static explicit operator checked short(Length length) => 0;
    public static Length operator +(Length left, Length right) => left;
    public static Length operator checked +(Length left, Length right) => left;
    public static Length operator ++(Length length) => length;
    public static Length operator &(Length left, Length right) => left;
    public static bool operator true(Length length) => true;
    public static bool operator false(Length length) => false;
}

class Metre : Length
{
    public static implicit operator string(Metre metre) => "";
    public static Length operator +(Length left, Metre right) => left;
    public void operator -=(int units) { }
    public void operator --() { }
}

struct Level
{
    public static implicit operator long(Level level) => 0;
    public static implicit operator Level(byte value) => default;
    public static Level operator -(Level level) => level;
}

interface IShape { }
class Disc : IShape { }
record Point(int X, int Y);
enum Side { Left, Right }

class Box<T>
{
    public static implicit operator Box<T>(T value) => new();
}

static class Extensions
{
    extension(string)
    {
        public static string operator *(string text, int count) => text;
    }

    extension<T>(List<T> list)
    {
        public void operator +=(T item) { }
        public static List<T> operator -(List<T> items) => items;
        public bool IsEmpty => list.Count == 0;
    }
}

static class Uses
{
    static void Take(object value) { }
    static void Take(Box<IShape> box) { }

    static void All<T>(Length length, Metre metre, T bound, Level level, Level? maybe, IShape shape, Disc disc, List<int> list, Point point, Side side, Action action)
        where T : Length
    {
        string a = length, b = metre, c = bound;
        Length d = 1, e = (Length)1.5, f = (Length)2f;
        short g = (short)metre, h = checked((short)length);
        int i = (int)length, j = (int)level;
        double k = level;
        long? l = maybe;
        Level m = 3;
        string n = i > 0 ? metre : metre;
        for (var letter = 'a'; letter < 'z'; letter++) { }
        var sums = (length + metre, length + bound, checked(length + length), length && metre, "" + metre);
        length += metre;
        length++;
        metre -= 1;
        metre--;
        var numbers = (level + 1, -level, -maybe, level << 2, maybe == null, 1u + 1, 'a' + 1, 1m * 2);
        var tests = (point == point, side == 0, action == null, shape == disc, (1, 2) == (1, 2L), side | Side.Left);
        var extended = ("-" * 3, -list, list.IsEmpty);
        list += 4;
        Take(shape);
        Take(disc);
        object boxed = level;
        IComparable comparable = side;
        var back = ((Level)boxed, (Disc)shape, (int)side, (IShape)length, (int?)boxed);
    }
}
`;
