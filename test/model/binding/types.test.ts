import { describe, it } from "vitest";
import { expectMarks } from "./marks.js";

describe("the types of expressions", () => {
  it("infers type arguments from lower and upper bounds", () => {
    expectMarks(`
      class A { } class B : A { }
      class P {
        T Either<T>(T one, T other) => one;
        T Compared<T>(IComparer<T> one, IComparer<T> other) => default;
        void M(IComparer<A> any, IComparer<B> some) {
          var /*: A */widest = Either(new B(), new A());
          var /*: long */number = Either(1, 2L);
          var /*: B */narrowest = Compared(any, some);
        }
      }`);
  });

  it("infers through lambdas in the order in which they depend on each other", () => {
    expectMarks(`
      class P {
        Z Chain<X, Y, Z>(Func<Y, Z> last, X value, Func<X, Y> first) => default;
        T Await<T>(Func<ValueTask<T>> start) => default;
        void M(List<P> all) {
          var /*: char */letter = Chain(y => y[0], 1, x => x.ToString());
          var /*: P */self = Await(async () => this);
          var /*: P */joined = all.Select(p => new { p }).SelectMany(x => all, (x, _) => x.p).First();
          string Name(P p) => "";
          var /*: IEnumerable<string> */names = all.Select(Name);
        }
      }`);
  });

  it("promotes and lifts the operands of predefined operators", () => {
    expectMarks(`
      enum Small : byte { One }
      class P {
        const int Two = 2;
        void M(uint u, int i, byte? b, Small s) {
          var /*: uint */a = u * Two;
          var /*: long */c = u * i;
          var /*: long */d = i & 0xffffffff;
          var /*: int */e = -2147483648;
          var /*: long */least = -9223372036854775808L;
          var /*: Nullable<int> */f = b + 1;
          var /*: byte */g = b ?? 0;
          var /*: byte */h = s - s;
          var /*: uint */j = i > 0 ? 1 : u;
        }
      }`);
  });

  it("uses and lifts user-defined operators", () => {
    expectMarks(`
      struct Money { public static double operator -(Money m) => 0; public static Money operator *(int n, Money m) => m; }
      class P {
        void M(Money m, Money? maybe) { var /*: Money */a = 2 * m; var /*: Nullable<double> */b = -maybe; }
      }`);
  });

  it("makes only the end of a null-conditional chain nullable", () => {
    expectMarks(`
      class P {
        int Size; P Next;
        void M() { var /*: Nullable<int> */size = Next?.Next.Size; var /*: string */text = Next?.Size.ToString(); }
      }`);
  });

  it("reads array ranks from the outside in", () => {
    expectMarks(`
      class P { void M(int[][,] grids) { var /*: int[,] */grid = grids[0]; } }`);
  });

  it("types the variables of patterns and deconstructions", () => {
    expectMarks(`
      record Item(int Id, string Name);
      class P {
        void M(Item item, Item[] items, object o, Dictionary<string, Item> map) {
          var (/*: int */id, /*: string */name) = item;
          if (items is [var /*: Item */first, .. var /*: Item[] */rest]) { }
          if (o is Item { Name: var /*: string */text } and var /*: Item */narrowed) { }
          foreach (var (_, /*: Item */value) in map) { }
        }
      }`);
  });

  it("finds enumerators and awaiters among extension methods", () => {
    expectMarks(`
      static class E {
        static IEnumerator<char> GetEnumerator(this Range range) => null;
        static System.Runtime.CompilerServices.TaskAwaiter<string> GetAwaiter(this TimeSpan delay) => default;
        static async Task M() { foreach (var /*: char */c in 1..2) { } var /*: string */s = await TimeSpan.Zero; }
      }`);
  });

  it("gives lambdas and single methods their natural types", () => {
    expectMarks(`
      class P {
        void Run(int times) { }
        void M() { var /*: Func<int, string> */show = (int i) => i.ToString(); var /*: Action<int> */run = Run; }
      }`);
  });

  it("types queries and their range variables", () => {
    expectMarks(`
      record Item(int Id, string Name);
      class P {
        void M(List<Item> items) {
          var /*: IEnumerable<string> */keys = from x in items group x by x./*= Item.Name */Name into g select g.Key;
          var /*: IOrderedEnumerable<Item> */sorted = from x in items orderby x.Id select x;
        }
      }`);
  });

  it("gives a target-typed new the natural type of its conditional first", () => {
    expectMarks(`
      class A { public A(int x) { } } class B : A { public B(int x) : base(x) { } }
      class P {
        A One(bool c, B b) => c ? b : /*= B.B(int) */new(1);
        A Other(bool c) => c ? null : /*= A.A(int) */new(1);
      }`);
  });
});
