import { describe, it } from "vitest";
import { expectMarks } from "./marks.js";

describe("looking up names", () => {
  it("finds a local before a member, only inside its scope", () => {
    expectMarks(`
      class A {
        int x;
        void M(object o) {
          { var x = 1; /*= local variable_declarator */x++; }
          /*= A.x */x++;
          while (o is int x) /*= local declaration_pattern */x++;
          foreach (var x in new[] { this./*= A.x */x }) Console.Write(/*= local foreach_statement */x);
        }
      }`);
  });

  it("takes a discard for no variable", () => {
    expectMarks(`
      class A {
        void M() { int.TryParse("", out int _); /*= none */_ = "text"; }
      }`);
  });

  it("skips what cannot be invoked, or has the wrong arity", () => {
    expectMarks(`
      class Box<T> { public static void Make() { } }
      class A {
        static void Go() { }
        class Inner {
          int Go, Box;
          void M() { /*= A.Go() */Go(); /*= Inner.Go */Go++; /*= type Box<int> */Box<int>.Make(); }
        }
      }`);
  });

  it("lets members and nested types hide each other", () => {
    expectMarks(`
      class A { public int Part; public class Count { } }
      class B : A {
        new class Part { public static int Size; }
        new int Count;
        int M() => /*= type Part */Part./*= Part.Size */Size + /*= B.Count */Count;
      }`);
  });

  it("tells a property from the type of the same name by what follows", () => {
    expectMarks(`
      class Engine { public void Run() { } public static void Run(int speed) { } }
      class Car {
        Engine Engine { get; }
        void M() {
          /*= Car.Engine */Engine./*= Engine.Run() */Run();
          /*= type Engine */Engine./*= Engine.Run(int) */Run(1);
        }
      }`);
  });

  it("gives a primary constructor's parameter to initializers, and a member to bodies", () => {
    expectMarks(`
      class A(int size, int seed) {
        int size = /*= local parameter */size;
        int M() => /*= A.size */size + /*= local parameter */seed;
      }`);
  });

  it("puts type arguments into the nested types of a generic base", () => {
    expectMarks(`
      class Item { public int Id; }
      class Store<T> { protected class Entry { public T Value; } }
      class Shelf : Store<Item> {
        int M(Entry entry) => entry.Value./*= Item.Id */Id;
      }`);
  });

  it("binds a base list that names the type's own nested type", () => {
    expectMarks(`
      class Store<T> { public T Value; }
      class Shelf : Store<Shelf.Slot> {
        public class Slot { public int Id; }
        int M() => Value./*= Slot.Id */Id;
      }`);
  });

  it("follows aliases and static usings", () => {
    expectMarks(`
      using static Shop.Prices<int>;
      using Pair = (int Left, string Right);
      using S = Shop;
      class A {
        void M(Pair pair, S::/*= type Cart */Cart cart) {
          var /*: int */price = /*= Prices.Of(T) */Of(1);
          var /*: string */right = pair.Right;
        }
      }
      namespace Shop { class Cart { } static class Prices<T> { public static T Of(T item) => item; } }`);
  });

  it("sees the rest of Program from top-level statements", () => {
    expectMarks(`
      /*= Program.Greet(string) */Greet(args[0]);
      partial class Program { static void Greet(string name) { } static void Greet(int times) { } }`);
  });

  it("takes field for a keyword in C# 14", () => {
    expectMarks(`
      class A {
        int field;
        int P => /*= local property_declaration */field + @field + this./*= A.field */field;
      }`);
  });

  it("takes field for a name before C# 14", () => {
    expectMarks(
      `
      class A {
        int field;
        int P => /*= A.field */field + @field + this./*= A.field */field;
      }`,
      { languageVersion: 13 },
    );
  });

  it("looks a name up in the subject of an initializer, a with or a pattern", () => {
    expectMarks(`
      record Item(int Id) { public Item Next { get; init; } public List<Item> Parts { get; } = []; }
      class A {
        int Id;
        object M(Item item) => item is { Next./*= Item.Id */Id: 1 }
          ? item with { /*= Item.Id */Id = /*= A.Id */Id }
          : new Item(1) { Parts = { /*= Item.Item(int) */new(2) } };
      }`);
  });

  it("finds the members of a type parameter, through constraints that an override inherits", () => {
    expectMarks(`
      class Item { public int Id; }
      interface IReader { void Read<T>(T item) where T : Item; }
      class Base { public virtual void Take<T>(T? item) where T : struct { } }
      class A : Base, IReader {
        void IReader.Read<U>(U item) => item./*= Item.Id */Id++;
        public override void Take<U>(U? item) => item./*= Nullable.GetValueOrDefault() */GetValueOrDefault();
      }`);
  });

  it("does not find an explicit implementation or a default through the class", () => {
    expectMarks(`
      interface IShape { void Draw(); void Hide() { } }
      class Box : IShape {
        void IShape.Draw() { }
        void M() { /*= unresolved */Draw(); this./*= unresolved */Hide(); ((IShape)this)./*= IShape.Hide() */Hide(); }
      }`);
  });

  it("joins the halves of a partial method however they spell it", () => {
    expectMarks(`
      partial class A { public partial void Log<U>(U item, System.Int32 level) { } }
      partial class A {
        public partial void Log<T>(T item, int level = 0);
        void M() => /*= A.Log<string>(U, int) */Log("");
      }`);
  });

  it("calls a private delegate", () => {
    expectMarks(`
      class A {
        delegate A Maker();
        void M(Maker make) { var /*: A */made = make(); }
      }`);
  });
});
