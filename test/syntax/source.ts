import { syntaxOf } from "../../src/syntax/parse.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { openCaches } from "../../src/workspace/cache.js";

const projects = [{ caches: openCaches(false) }];

/** The syntax layer reads only a file's path and text, and the caches of its session. */
export function source(text: string, path = "/Test.cs") {
  return { path, text, projects } as SourceFile;
}

export function inMethod(statements: string) {
  return source(`class C { async void M() { ${statements} } }`);
}

export function nodesOf(file: SourceFile, kind: string, view = 0) {
  return descendants(syntaxOf(file).views[view]).filter((node) => node.kind === kind);
}

export function textsOf(file: SourceFile, kind: string, view = 0) {
  return nodesOf(file, kind, view).map((node) => node.text);
}

/** A node as nested brackets, each opened by the first word of its kind. */
export function shapeOf(node: Node): string {
  if (node.children.length === 0) return node.text;
  if (node.children.length === 1 && /^(argument|subpattern)$/.test(node.kind))
    return shapeOf(node.children[0]);
  return `${node.kind.split("_")[0]}«${node.children.map(shapeOf).join(" ")}»`;
}
