import { beforeAll, expect, it, vi } from "vitest";
import { loadParser, parseFaults, syntaxOf } from "../../src/syntax/parse.js";
import { runParser } from "../../src/syntax/parser/tree-sitter.js";
import { inMethod, source } from "./source.js";

vi.mock("../../src/syntax/parser/tree-sitter.js", { spy: true });

beforeAll(() => loadParser());

function parsedDuring(action: () => unknown) {
  vi.mocked(runParser).mockClear();
  action();
  return vi
    .mocked(runParser)
    .mock.calls.map(([text]) => text)
    .join("\n");
}

it("finds a name however it is spelled, but not in a comment, a string or a longer name", () => {
  const file = inMethod('a(@a, \\u0061, ab, "a", $"a{a}"); // a\n');
  expect(
    syntaxOf(file)
      .occurrences("a")
      .map(({ text }) => text),
  ).toEqual(["a", "@a", "\\u0061", "a"]);
});

it("gives the same object for a node each time", () => {
  const file = inMethod("Run();");
  expect(syntaxOf(file).nodesAt(file.text.indexOf("un"))[0]).toBe(syntaxOf(file).occurrences("Run")[0]);
});

it("parses only the bodies that mention a name", () => {
  const file = source("class C { void A() { Wanted(111L); } int B { get { return 222L; } } /* 333 */ }");
  const parsed = parsedDuring(() => syntaxOf(file).occurrences("Wanted"));
  expect(parsed).toContain("111L");
  expect(parsed).not.toMatch(/222|333/);
});

it("parses only what an edit changed", () => {
  const text = "class C { int a = 444L; void Kept(int b = 555L) { Stays(666L); } }";
  parseFaults(source(text));
  const parsed = parsedDuring(() => parseFaults(source(text.replace("444L", "777L"))));
  expect(parsed).toContain("777L");
  expect(parsed).not.toMatch(/555|666/);
});
