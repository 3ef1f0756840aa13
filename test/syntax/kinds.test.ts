import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, it } from "vitest";

const nodeTypes = createRequire(import.meta.url)("tree-sitter-c-sharp/src/node-types.json");
const source = readFileSync(new URL("../../src/syntax/tree/kinds.ts", import.meta.url), "utf8");

function wordsOf(name: string) {
  const list = new RegExp(`type ${name} = Words<\`([^\`]*)\``).exec(source)[1];
  return new Set(list.replaceAll("\\\\", "\\").trim().split(/\s+/));
}

it("names each kind of the grammar that is a node, and those that we add", () => {
  const kinds = nodeTypes
    .filter(({ type, subtypes }) => !subtypes && !/^(preproc|#|comment$|shebang)/.test(type))
    .map(({ type }) => type);
  expect(new Set([...wordsOf("NamedKind"), ...wordsOf("TokenKind")])).toEqual(
    new Set([...kinds, "opaque", "allows"]),
  );
});

it("names each field of the grammar", () => {
  expect(wordsOf("Field")).toEqual(new Set(nodeTypes.flatMap(({ fields }) => Object.keys(fields ?? {}))));
});
