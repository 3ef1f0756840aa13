import { beforeAll, describe, expect, it } from "vitest";
import { loadParser, outlineFault, parseFaults, syntaxOf } from "../../src/syntax/parse.js";
import { source, textsOf } from "./source.js";

beforeAll(() => loadParser());

const lines = (...all: string[]) => source(all.join("\n"));

function fieldsByView(...members: string[]) {
  const file = lines("class C {", ...members, "}");
  expect(outlineFault(file)).toBeUndefined();
  return syntaxOf(file).views.map((_, view) => textsOf(file, "variable_declarator", view).join(""));
}

describe("views", () => {
  it("show each branch, the absent #else included", () => {
    expect(fieldsByView("#if A", "int a;", "#elif B", "int b;", "#endif", "int c;")).toEqual([
      "ac",
      "bc",
      "c",
    ]);
  });

  it("give a symbol one value throughout", () => {
    const views = fieldsByView(
      "#if A",
      "int a;",
      "#endif",
      "#if !A",
      "int b;",
      "#endif",
      "#if B",
      "int c;",
      "#endif",
    );
    expect(views).toEqual(["ac", "b"]);
  });

  it("never show a branch that cannot be compiled", () => {
    expect(
      fieldsByView(
        "#if false",
        "it's /* not \" C# {",
        "#elif A && !A",
        "int a;",
        "#else",
        "int b;",
        "#endif",
      ),
    ).toEqual(["b"]);
  });

  it("honour #define and #undef, even under a condition", () => {
    const file = lines(
      "#undef B",
      "#if X",
      "#define A",
      "#endif",
      "#if B || (X && !A)",
      "class Never { }",
      "#endif",
      "class C { }",
    );
    expect(syntaxOf(file).occurrences("Never")).toEqual([]);
    expect(syntaxOf(file).occurrences("C")).not.toEqual([]);
  });

  it("keep apart symbols that each open the same brace", () => {
    const file = lines("#if A", "class First {", "#endif", "#if B", "class Second {", "#endif", "}");
    expect(syntaxOf(file).views.map((view) => view.children[0].get("name")?.text)).toEqual([
      "First",
      "Second",
    ]);
    expect(parseFaults(file)).toEqual([]);
  });

  it("have parents of their own", () => {
    const syntax = syntaxOf(lines("class C { void M() {", "#if A", "F();", "#endif", "shared(); } }"));
    const roots = syntax.occurrences("shared").map((node) => {
      while (node.parent) node = node.parent;
      return syntax.views.indexOf(node);
    });
    expect(roots).toEqual([0, 1]);
    expect(syntax.occurrences("F")).toHaveLength(1);
  });

  it("leave a branch of prose opaque, and the rest sound", () => {
    const file = lines("class C {", "#if NOTES", "don't call Run /* ever", "#endif", "int a;", "}");
    expect(outlineFault(file)).toBeUndefined();
    expect(textsOf(file, "variable_declarator")).toEqual(["a"]);
    expect(
      syntaxOf(file)
        .occurrences("Run")
        .map(({ kind }) => kind),
    ).toEqual(["opaque"]);
  });
});

it("tells the condition at an offset", () => {
  const file = lines(
    "// a",
    "#if A||B // why",
    "// b",
    "#if !C",
    "// c",
    "#else",
    "// d",
    "#endif",
    "#elif (D)",
    "// e",
    "#endif",
  );
  const conditions = [..."abcde"].map((name) => syntaxOf(file).conditionAt(file.text.indexOf(`// ${name}`)));
  expect(conditions.map((each) => each?.text)).toEqual([
    undefined,
    "A || B",
    "(A || B) && !C",
    "(A || B) && C",
    "!(A || B) && D",
  ]);
});

it("lists directives and comments, but none from inside a literal", () => {
  const verbatim = '@"\n#if A ""//"" \n"';
  const raw = '$$"""\n#endif {{a /* hole */}} { "" \n"""';
  const file = lines(
    "  #region a // b",
    "#pragma warning disable X // c",
    `class C { string s = ${verbatim} + ${raw} + $"{a:x//y}";`,
    "/*\n#if B\n*/ }",
    "#endregion",
  );
  const syntax = syntaxOf(file);
  const textOf = ({ start, end }) => file.text.slice(start, end);
  expect(syntax.directives.map(({ keyword, argument }) => [keyword, argument])).toEqual([
    ["region", "a // b"],
    ["pragma", "warning disable X"],
    ["endregion", ""],
  ]);
  expect(syntax.comments.map(textOf)).toEqual(["// c", "/* hole */", "/*\n#if B\n*/"]);
  expect(syntax.multilineStrings.map(textOf)).toEqual([verbatim, raw]);
  expect(parseFaults(file)).toEqual([]);
});
