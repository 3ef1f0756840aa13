import { describe, it } from "vitest";
import { expectMarks } from "./marks.js";

const LENGTH = 2000;

function repeat(part: (index: number) => string) {
  return Array.from({ length: LENGTH }, (_, index) => part(index)).join("");
}

describe("code that is deeper than the call stack", () => {
  it("types a long sum", () => {
    expectMarks(`class P { void M(int i) { var /*: long */sum = 1L${repeat(() => " + i")}; } }`);
  });

  it("types a long chain of calls", () => {
    expectMarks(
      `class P { P Next(int i) => this; void M() { var /*: P */end = this${repeat(() => ".Next(1)")}; } }`,
    );
  });

  it("follows locals that each take their type from the one before", () => {
    const locals = repeat((index) => `var v${index + 1} = v${index}.Select(x => x);`);
    expectMarks(`class P { void M(P[] v0) { ${locals} var /*: P */last = v${LENGTH}.First(); } }`);
  });

  it("evaluates constants that are each defined by the one before", () => {
    const constants = repeat((index) => `const int c${index + 1} = 1 - c${index};`);
    expectMarks(`
      class P {
        const int c0 = 0; ${constants}
        void F(byte b) { } void F(long l) { }
        void M() => /*= P.F(byte) */F(c${LENGTH});
      }`);
  });

  it("passes a target type down nested conditionals", () => {
    expectMarks(`
      class P {
        P(int i) { }
        void F(P p) { } void F(int i) { }
        void M(bool c) => /*= P.F(P) */F(${repeat(() => "c ? null : ")}/*= P.P(int) */new(1));
      }`);
  });
});
