import { describe, it } from "vitest";
import { expectMarks } from "./marks.js";

describe("what cannot be known", () => {
  it("keeps every overload that an unread argument may fit", () => {
    expectMarks(`
      class Item { }
      class P {
        void F(string s) { } void F(object o) { } void F(Item item) { }
        void G(Foreign one, int n) { } void G(Foreign one, long n) { }
        void M(Foreign foreign, dynamic anything) {
          /*= P.F(string) or P.F(object) */F(foreign.Value);
          /*= P.G(Foreign, int) */G(foreign.Value, 1);
          anything./*= unknown */F(1);
        }
      }`);
  });

  it("lets a workspace type out of unread code only where one went in", () => {
    expectMarks(`
      class Item { public int Id; }
      class P : ForeignBase {
        void M(Foreign plain, Foreign<Item> holder) {
          plain.Find(out var /*: unread */found)./*= unresolved */Id++;
          plain.Each(/*: unread */x => x./*= unresolved */Id);
          Inherited./*= unresolved */Id++;
          holder.Value./*= unknown */Id++;
          plain.Find<Item>()./*= unknown */Id++;
          plain.Find(() => new Item())./*= unknown */Id++;
        }
      }`);
  });

  it("gives both a polyfill's method and the framework's, where a call is compiled with either", () => {
    expectMarks(`
      class P {
        void M(string text) {
          System.Text.Ascii./*= Ascii.IsValid(string) or Ascii.IsValid(ReadOnlySpan<char>) */IsValid(text);
          System.Text.Ascii./*= Ascii.IsValid(char) */IsValid('a');
      #if !NET8_0_OR_GREATER
          System.Text.Ascii./*= Ascii.IsValid(string) */IsValid(text);
      #endif
        }
      }
      #if !NET8_0_OR_GREATER
      namespace System.Text {
        static class Ascii { public static bool IsValid(string text) => true; public static bool IsValid(char one) => true; }
      }
      #endif`);
  });

  it("leaves the choice open for a dynamic argument", () => {
    expectMarks(`
      class P {
        void F(string s) { } void F(object o) { }
        void M(dynamic d) { var /*: dynamic */part = d.Parts[0]; /*= P.F(string) or P.F(object) */F(part); }
      }`);
  });

  it("doubts only the names that a declaration with a syntax error mentions", () => {
    expectMarks(`
      class P {
        int Id;
        P Find(int a, , int b) { }
        void Run() { }
        void M() { /*= unknown */Find(1, 2)./*= unknown */Id++; /*= P.Run() */Run(); }
      }`);
  });

  it("allows for what a generator adds to a partial class", () => {
    expectMarks(`
      partial class P { void M() => Generated./*= unknown */Id++; }`);
  });

  it("allows for an unread type's own method before a general extension method", () => {
    expectMarks(`
      static class E {
        static void Dump(this object value) { }
        static void Show(this Foreign value) { }
        static void M(Foreign foreign) { foreign./*= E.Dump(object) or unread */Dump(); foreign./*= E.Show(Foreign) */Show(); }
      }`);
  });

  it("does not let an overload under #if settle a call outside it", () => {
    expectMarks(`
      class P {
        void F(object o) { }
      #if FAST
        void F(int i) { }
        void Inside() => /*= P.F(int) */F(1);
      #else
        void Opposite() => /*= P.F(object) */F(1);
      #endif
        void Outside() => /*= P.F(object) or P.F(int) */F(1);
      }`);
  });

  it("types a member by the #if variant that a view has", () => {
    expectMarks(`
      class P {
      #if WIDE
        long size;
      #else
        int size;
      #endif
        void M() { var /*: int and long */copy = size; }
      }`);
  });

  it("takes a polyfill for the type that it stands in for", () => {
    expectMarks(`
      using Shims;
      class P {
        void F(System.Index index) { }
        void M(/*= type Index */Index index) => /*= P.F(Index) */F(index);
      }
      #if OLD
      namespace Shims { struct Index { } }
      #endif`);
  });

  it("ends on code that goes round in circles", () => {
    expectMarks(`
      class A : B { } class B : A { }
      class P {
        const int X = Y, Y = X;
        void F(byte b) { }
        void M(A a) { var /*: unknown */one = other; var other = one; a./*= unresolved */Run(); /*= P.F(byte) */F(X); }
      }`);
  });
});
