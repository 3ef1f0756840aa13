#nullable enable
using System;
using System.Collections.Generic;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

public class InNoNamespace { }

namespace System
{
    public class Uri { }
}

namespace Sample.Shapes
{
    internal interface IHidden { }
    internal class Hidden { public class Inner { } }
    public enum Colour : short { None = -1, Red, Green }
    public delegate TResult Maker<in T, out TResult>(T value);
    public sealed record Person(string Name);
    public readonly record struct Point(int X);
    public ref struct Window { public ref readonly int First; }

    public interface IShape<T>
    {
        double Area { get; }
        string Describe() => "";
        static abstract T Unit { get; }
        static virtual int Sides() => 0;
        static int Count() => 0;
        event Action? Changed;
        int this[int index] { get; }
    }

    public interface ISquare : IShape<int>
    {
        double IShape<int>.Area => 1;
        abstract string IShape<int>.Describe();
        int IShape<int>.this[int index] => 0;
    }

    public abstract class Animal : IHidden, IDisposable, IComparable<Animal?>
    {
        public const decimal Price = 1.5m;
        protected static readonly int Legs;
        internal int Internal;
        private protected int Narrow;
        protected internal int Wide;
        protected Animal() { }
        public required string Name { get; init; }
        public virtual int Age { get; protected set; }
        public int Id { get; private set; }
        [IndexerName("Part")] public string? this[string key] => null;
        public abstract Animal Copy();
        public void Dispose() { }
        int IComparable<Animal?>.CompareTo(Animal? other) => 0;
        public abstract override int GetHashCode();
        [Obsolete("Gone.")] public static implicit operator int(Animal animal) => 0;
        protected class Den<T> { }
        private class Secret { }
    }

    public class Cat : Animal
    {
        public override Cat Copy() => this;
        public sealed override int GetHashCode() => 0;
    }

    public struct Counter
    {
        public int Value { get; set; }
        public readonly int Peek() => 0;
        public void Step() { }
    }

    public unsafe class Annotated
    {
        public Dictionary<string, List<string?>?>? Nested;
        public KeyValuePair<int?, string?>[]?[,] Mixed = null!;
        public (int Id, (string? Name, int) Inner) Tuple;
        public (int A, int B, int C, int D, int E, int F, int G, (int X, int Y) H) Long;
        public Dictionary<object, dynamic?[]> Dynamic = null!;
        public (object?, dynamic) Pair;
        public int*[]? Pointers;
        public KeyValuePair<delegate*<string, void>[], string?> Callbacks;
        public virtual ref readonly dynamic Pick(in List<dynamic> items) => throw null!;
        public T? Find<T>(T seed, string? first, string? second) => seed;
    }

    public static class Calls
    {
        public static void Pass(ref int a, out int b, in int c, ref readonly int d) => b = 0;
        public static void Many(params int[] items) { }
        public static void Spread(params ReadOnlySpan<int> items) { }
        public static void Text(string a = "\"é\n", char b = '\'', string? c = null, bool d = true) { }
        public static void Numbers(long a = -5, float b = 0.1f, double c = 2, decimal d = -0.05m, double e = double.NaN) { }
        public static void Enums(Colour a = Colour.None, Colour? b = Colour.Green, Colour? c = null) { }
        public static void Empty<T>(T a = default!, Counter b = default) { }
        public static bool Try([NotNullWhen(true)] out string? a, [CallerArgumentExpression("a")] string b = "") => throw null!;
        public static int Here([CallerLineNumber] int line = 0) => line;
        [OverloadResolutionPriority(-1)] public static int Twice(this int value) => value * 2;
        internal static int Thrice(this int value) => value * 3;
        public static void Bound<A, B, C, D, E, F>()
            where A : class?, new() where B : struct where C : unmanaged
            where D : notnull, IComparable<D> where E : allows ref struct where F : Animal? { }
    }

    public static class Blocks
    {
        extension(string text)
        {
            public string Shout() => text;
        }
    }
}
