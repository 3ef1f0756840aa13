import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { loadParser, outlineFault, parseFaults, syntaxOf } from "../../src/syntax/parse.js";
import { descendants, tokensOf } from "../../src/syntax/tree/tokens.js";
import { inMethod, source, textsOf } from "./source.js";

beforeAll(() => loadParser());

const LEXICAL = [
  ..."{}()\"'@$\\#;=: \n\r",
  '"""',
  "//",
  "/*",
  "*/",
  "\n#if A\n",
  "\n#elif !B\n",
  "\n#else\n",
  "\n#endif\n",
  "\n#define A\n",
  "😀",
  "\u2028",
];
const CODE = [
  ..."()[]<>,.;=*-?!a",
  "{ }",
  " is ",
  " not ",
  "++",
  "..",
  "=>",
  " int ",
  " class D ",
  " void M() ",
  " with ",
  "(a)",
  " = ",
];
const soup = (parts: string[]) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 30 }).map((all) => all.join(""));
const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  soup([...LEXICAL, ...CODE]),
  soup(CODE).map((code) => `class C { ${code} }`),
  soup(CODE).map((code) => inMethod(code).text),
);

it("ends on any text, with every node inside its parent and after its sibling", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const file = source(text);
      const { views, comments, directives } = syntaxOf(file);
      for (const node of views.flatMap((view) => [view, ...descendants(view)])) {
        const bounds = [node.start, ...node.children.flatMap(({ start, end }) => [start, end]), node.end];
        expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
      }
      for (const { start, end } of comments) expect(text.slice(start, end)).toMatch(/^\/[/*]/);
      for (const { start, end } of directives) expect(text.slice(start, end)).toMatch(/^#.*$/);
      if (outlineFault(file)) expect(parseFaults(file)).not.toEqual([]);
    }),
    { numRuns: 500 },
  );
});

it("loses no code: each letter of a body is in a token or an opaque node", () => {
  fc.assert(
    fc.property(soup(CODE), (code) => {
      const file = inMethod(code);
      const covered = tokensOf(syntaxOf(file).views[0]).map(({ text }) => text);
      expect(covered.join("").replaceAll(" ", "")).toBe(file.text.replaceAll(" ", ""));
    }),
    { numRuns: 300 },
  );
});

it("finds the same tokens whatever trivia lies between them", () => {
  const tokens = `class C { int P { get { return 1 ; } } void M ( ) { F ( "//" , '"' , @"/*" ) ; } }`.split(
    " ",
  );
  const trivia = fc.constantFrom(
    " ",
    "\t",
    "\r\n  ",
    "\u00a0",
    "/* } */",
    ' // " {\n',
    "\n#region {\n",
    "\n#if false\n} '\n#endif\n",
  );
  fc.assert(
    fc.property(fc.array(trivia, { minLength: tokens.length, maxLength: tokens.length }), (gaps) => {
      const file = source(tokens.map((token, index) => gaps[index] + token).join(""));
      expect(tokensOf(syntaxOf(file).views[0]).map(({ text }) => text)).toEqual(tokens);
    }),
  );
});

it("shows just the branches that some choice of symbols compiles, and only in possible company", () => {
  const CONDITIONS = {
    A: (a) => a,
    "!A": (a) => !a,
    "A && !B": (a, b) => a && !b,
    "!A || B": (a, b) => !a || b,
    "A == B": (a, b) => a === b,
    "B != true": (_, b) => !b,
    false: () => false,
  };
  const condition = fc.constantFrom(...Object.keys(CONDITIONS));
  fc.assert(
    fc.property(fc.array(fc.tuple(condition, condition), { maxLength: 5 }), (groups) => {
      const text = groups.map(
        ([x, y], i) => `#if ${x}\nusing X${i};\n#elif ${y}\nusing Y${i};\n#else\nusing Z${i};\n#endif\n`,
      );
      const file = source(text.join(""));
      const possible = [
        [false, false],
        [false, true],
        [true, false],
        [true, true],
      ].map((values) =>
        groups.map(
          ([x, y], i) => (CONDITIONS[x](...values) ? "X" : CONDITIONS[y](...values) ? "Y" : "Z") + i,
        ),
      );
      const shown = syntaxOf(file).views.map((_, view) => textsOf(file, "identifier", view));
      for (const view of shown) expect(possible).toContainEqual(view);
      expect(new Set(shown.flat())).toEqual(new Set(possible.flat()));
    }),
  );
});
