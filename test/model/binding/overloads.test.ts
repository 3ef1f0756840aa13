import { describe, it } from "vitest";
import { expectMarks } from "./marks.js";

describe("overload resolution", () => {
  it("prefers any applicable method of a derived class, and counts an override as its base's", () => {
    expectMarks(`
      class A { public virtual void M(int x) { } public void N(string s) { } }
      class B : A { public override void M(int x) { } public void M(long x) { } public void N(object o) { } }
      class C : A { public override void M(int x) { } }
      class P {
        void T(B b, C c) { b./*= B.M(long) */M(1); b./*= B.N(object) */N(""); c./*= C.M(int) */M(1); }
      }`);
  });

  it("leaves a hidden method the calls that the hiding one cannot take", () => {
    expectMarks(`
      class A { public void M(int x = 0) { } }
      class B : A { public new void M(int x) { } void T() { /*= A.M(int) */M(); /*= B.M(int) */M(1); } }`);
  });

  it("works out constants", () => {
    expectMarks(`
      class P {
        const int Small = 3, Large = Small * 100;
        void F(byte b) { } void F(long l) { }
        void T(int i) { /*= P.F(byte) */F(Small + 1); /*= P.F(long) */F(Large); /*= P.F(long) */F(-1); /*= P.F(long) */F(i); }
      }`);
  });

  it("breaks ties by defaults, genericity and params", () => {
    expectMarks(`
      class P {
        void F<T>(T a) { } void F(int a, int b = 0) { }
        void G<T>(T a) { } void G(int a) { }
        void H(params int[] all) { } void H(int first, params int[] rest) { }
        void T() { /*= P.F<int>(T) */F(1); /*= P.G(int) */G(1); /*= P.H(int, int[]) */H(1, 2); /*= P.H(int[]) */H(); }
      }`);
  });

  it("drops a method whose constraints fail", () => {
    expectMarks(`
      class P {
        void F<T>(T a) where T : new() { } void F(object a) { }
        void G<T>(T a) { } void G(ReadOnlySpan<char> a) { }
        void T(Span<char> span) { /*= P.F<P>(T) */F(this); /*= P.F(object) */F(""); /*= P.G(ReadOnlySpan<char>) */G(span); }
      }`);
  });

  it("chooses among static methods where there is no this", () => {
    expectMarks(`
      class P {
        void F(int a) { } static void F(long a) { }
        static void S() => /*= P.F(long) */F(1);
        void I() => /*= P.F(int) */F(1);
      }`);
  });

  it("reaches a protected constructor only by an initializer", () => {
    expectMarks(`
      class A { protected A(int x) { } public A(long x) { } }
      class B : A { B() : /*= A.A(int) */base(1) { _ = /*= A.A(long) */new A(1); } }`);
  });

  it("lets a lambda's result and body choose", () => {
    expectMarks(`
      class Item { public int Id; }
      class P {
        void F(Action a) { } void F(Func<int> f) { } void F(Func<long> f) { }
        void G(Action<Item> a) { } void G(Action<string> a) { }
        void T() {
          /*= P.F(Func<int>) */F(() => 1);
          /*= P.F(Func<long>) */F(() => 1L);
          /*= P.F(Action) */F(() => T());
          /*= P.G(Action<Item>) */G(x => x./*= Item.Id */Id++);
        }
      }`);
  });

  it("converts a method group by its parameters and its result", () => {
    expectMarks(`
      class P {
        int Size(string s) => 0; string Size(object o) => "";
        void T() { Func<string, int> one = /*= P.Size(string) */Size; Func<string, string> other = /*= P.Size(object) */Size; }
      }`);
  });

  it("prefers a handler for an interpolated string that is no constant", () => {
    expectMarks(`
      [System.Runtime.CompilerServices.InterpolatedStringHandler]
      struct Line(int length, int holes) { public void AppendLiteral(string s) { } public void AppendFormatted<T>(T t) { } }
      class P {
        void F(string s) { } void F(Line line) { }
        void T(int i) { /*= P.F(Line) */F($"{i}"); /*= P.F(string) */F($"text"); }
      }`);
  });

  it("compares collection expressions by their elements, then by their kind", () => {
    expectMarks(`
      class P {
        void F(int[] a) { } void F(byte[] a) { }
        void G(int[] a) { } void G(ReadOnlySpan<int> a) { }
        void T(byte b) { /*= P.F(int[]) */F([1]); /*= P.F(byte[]) */F([b]); /*= P.G(ReadOnlySpan<int>) */G([1]); }
      }`);
  });

  it("converts an array receiver to a span in C# 14", () => {
    expectMarks(`
      static class E {
        public static void Show<T>(this IEnumerable<T> items) { }
        public static void Show<T>(this ReadOnlySpan<T> items) { }
        static void T(int[] array) => array./*= E.Show<int>(ReadOnlySpan<T>) */Show();
      }`);
  });

  it("does not convert an array receiver to a span before C# 14", () => {
    expectMarks(
      `
      static class E {
        public static void Show<T>(this IEnumerable<T> items) { }
        public static void Show<T>(this ReadOnlySpan<T> items) { }
        static void T(int[] array) => array./*= E.Show<int>(IEnumerable<T>) */Show();
      }`,
      { languageVersion: 13 },
    );
  });

  it("tries extension methods after instance methods, from the innermost namespace out", () => {
    expectMarks(`
      class Item { public void Run(int times) { } }
      static class Outer { public static void Run(this Item item, string name) { } public static void Stop(this Item item) { } }
      namespace App {
        static class Inner {
          static void Stop(this object item) { }
          static void T(Item item) {
            item./*= Item.Run(int) */Run(1);
            item./*= Outer.Run(Item, string) */Run("");
            item./*= Inner.Stop(object) */Stop();
          }
        }
      }`);
  });

  it("keeps to written type arguments among extension methods", () => {
    expectMarks(`
      static class E {
        static void Find(this string s) { }
        static void Find<T>(this string s) { }
        static void M() => ""./*= E.Find<int>(string) */Find<int>();
      }`);
  });

  it("finds the members of extension blocks on values and on types", () => {
    expectMarks(`
      static class E {
        extension<T>(List<T> list) { public T Last => list[^1]; public static List<T> Of(T item) => [item]; }
        static void M() { var /*: int */last = List<int>./*= E.Of<int>(List<T>, T) */Of(1).Last; }
      }`);
  });

  it("passes an index from the end to an indexer, and a range to Slice", () => {
    expectMarks(`
      class Row {
        public int Length => 1;
        public Row this[int i] => this;
        public Row Slice(int start, int length) => this;
        Row M() => this/*= Row.this[](int) */[^1]/*= Row.Slice(int, int) */[1..];
      }`);
  });

  it("finds nothing where the known types rule every method out", () => {
    expectMarks(`
      interface I { } class A : I { }
      class P {
        void Take(A a) { } void All(List<I> all) { } void Make(Func<A> make) { } void Bump(ref int x) { } I Any() => null;
        void T(I i, List<A> list, long l) {
          /*= unresolved */Take(i);
          /*= unresolved */All(list);
          /*= unresolved */Make(() => i);
          /*= unresolved */Bump(ref l);
          Func<A> make = /*= unresolved */Any;
        }
      }`);
  });
});
