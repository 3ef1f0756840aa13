import { beforeAll, describe, expect, it } from "vitest";
import { loadParser, outlineFault, parseFaults, syntaxOf, knownFault } from "../../src/syntax/parse.js";
import { descendants, tokensOf } from "../../src/syntax/tree/tokens.js";
import { inMethod, nodesOf, source, textsOf } from "./source.js";

beforeAll(() => loadParser());

describe("an outline fault gives the place and the cause", () => {
  it.each([
    ["class C {\n<<<<<<< HEAD\nint a;\n=======\n>>>>>>> b\n}", "<<<<<<<", "merge conflict"],
    ["class C { void M() { }", "{ void", "never closed"],
    ["class C { } }!", "}!", "closes nothing"],
    ["class C { /* }", "/*", "comment is never closed"],
    ['class C { string s = @"; }', '@"', "literal is never closed"],
    ["class C { }\n#if A\n", "#if", "has no #endif"],
    ["class C { }\n#endif\n", "#endif", "has no #if"],
    ["#if A &&\n#endif\n", "#if", "malformed"],
    ["class C { int a; int b c d; }", "int b", "does not parse"],
    [`class C { int a = ${"(".repeat(499)}[1]${")".repeat(499)}; }`, "[", "nested more than 500"],
    [`#if ${"!".repeat(200)}A\n#endif`, "#if", "nested more than 100"],
  ])("case %#", (text, place, cause) => {
    expect(outlineFault(source(text))).toEqual({
      offset: text.indexOf(place),
      cause: expect.stringContaining(cause),
    });
  });
});

it("lets one opaque node stand for a file that cannot be read", () => {
  const syntax = syntaxOf(source("class Broken { void M() { Run(); }"));
  expect(syntax.occurrences("Run").map(({ kind }) => kind)).toEqual(["opaque"]);
  expect(syntax.occurrences("Ru")).toEqual([]);
});

it("keeps an error in a body to its statement", () => {
  const file = inMethod("Before(); if (a) { Inner(); x = 1 +; } After();");
  expect(outlineFault(file)).toBeUndefined();
  expect(parseFaults(file).map(({ start, end }) => file.text.slice(start, end))).toEqual(["x = 1 +;"]);
  expect(textsOf(file, "invocation_expression")).toEqual(["Before()", "Inner()", "After()"]);
});

it("keeps an error in a declaration to that declaration", () => {
  const file = source(
    "namespace N { class A { int a; void ? ! M() { F(); } int b; } class B : , { int c; } class C { int d; } }",
  );
  expect(textsOf(file, "opaque")).toEqual(["void ? ! M() { F(); }", "class B : , { int c; }"]);
  expect(textsOf(file, "variable_declarator")).toEqual(["a", "b", "d"]);
});

it("knows the fault of a file only once it has been parsed", () => {
  const file = source("class C {");
  expect(knownFault(file)).toBeUndefined();
  syntaxOf(file);
  expect(knownFault(file)?.offset).toBe(8);
});

it("reads a chain of 20,000 operators", () => {
  const file = inMethod(`x = ${Array(20_000).fill("a").join(" + ")};`);
  const [statement] = nodesOf(file, "expression_statement");
  expect(syntaxOf(file).occurrences("a")).toHaveLength(20_000);
  expect(descendants(statement).filter(({ kind }) => kind === "binary_expression")).toHaveLength(19_999);
  expect(tokensOf(statement)).toHaveLength(40_002);
});

it("reads a long chain that the grammar finds ambiguous", () => {
  const file = inMethod(`x = ${Array(2000).fill("(a)").join(" + ")};`);
  expect(nodesOf(file, "parenthesized_expression")).toHaveLength(2000);
});

it("looks only in the bodies near the spans that it is given", () => {
  const file = source("class C { void A() { a +; } void B() { b +; } }");
  const at = file.text.indexOf("b +");
  expect(parseFaults(file)).toHaveLength(2);
  expect(parseFaults(file, [{ start: at, end: at }])).toEqual([{ start: at, end: at + 4 }]);
  expect(parseFaults(file, [])).toEqual([]);
});
