import { beforeAll, expect, it } from "vitest";
import { loadParser, syntaxOf } from "../../src/syntax/parse.js";
import { allOf, anyOf, excludes, implies, impliesAny, not } from "../../src/syntax/preprocessor/logic.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

/** Each in a file of its own, so that no two number their symbols alike. */
function under(written, prelude = "") {
  const text = `${prelude}#if ${written}\nclass A { }\n#endif\n`;
  return syntaxOf(memoryWorkspace({ "A.cs": text }).files[0]).conditionAt(text.indexOf("class"));
}

it.each([
  ["A && B", "B", true],
  ["B", "A || B", true],
  ["A || B", "B", false],
  ["!(A || B)", "!B && !A", true],
  ["A == B && B", "A", true],
  ["AB", "A", false],
])("%s implies %s: %s", (given, wanted, expected) => {
  expect(implies(under(given), under(wanted))).toBe(expected);
});

it("follows a file's own #define", () => {
  expect(implies(under("NET"), under("FAST", "#if NET\n#define FAST\n#endif\n"))).toBe(true);
});

it("knows that some branches leave a configuration out", () => {
  const branches = [under("A"), under("!A && B"), under("!A && !B")];
  expect(impliesAny([], branches)).toBe(true);
  expect(impliesAny([], [branches[0], branches[2]])).toBe(false);
  expect(excludes(under("A || B"), branches[2])).toBe(true);
  expect(excludes(under("A || B"), branches[1])).toBe(false);
});

it("writes combined conditions with no needless term or parentheses", () => {
  expect(allOf([undefined, under("A || B"), not(under("C")), under("B || A")]).text).toBe("(A || B) && !C");
  expect(anyOf([under("A"), under("A && B"), under("C")]).text).toBe("A || C");
  expect(anyOf([under("A"), undefined])).toBeUndefined();
});
