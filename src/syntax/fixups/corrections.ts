import type { Parsed } from "../parser/cursor.js";
import { walk, type RawNode } from "./raw-node.js";
import { findMisreadings } from "./misreadings.js";
import { isolateErrors } from "./opaque.js";
import { recognizePatterns } from "./patterns.js";
import { applyPrecedence } from "./precedence.js";
import { hideLiteralBraces, repair } from "./stand-ins.js";
import { regularizeShapes } from "./shapes.js";
import { runParser } from "../parser/tree-sitter.js";

/** Putting one misreading right can reveal another. */
const MAX_REREADINGS = 8;

/** Parses a compilation unit, and puts right what the grammar gets wrong. */
export function parseCorrectly(written: string): RawNode {
  const text = hideLiteralBraces(written);
  let { root, hasError } = parseUnambiguously(text);
  const repaired = hasError ? repair(text) : undefined;
  if (repaired && repaired.text !== text) {
    ({ root, hasError } = parseUnambiguously(repaired.text));
    repaired.restore(root);
  }
  if (hasError) isolateErrors(root, text);
  regularizeShapes(root, text);
  applyPrecedence(root);
  recognizePatterns(root, text);
  return root;
}

function parseUnambiguously(original: string): Parsed {
  const masked = new Map<number, RawNode>();
  let text = original;
  let parsed = runParser(text);
  for (let round = 0; round < MAX_REREADINGS; round++) {
    const masks = findMisreadings(parsed.root, text);
    if (masks.length === 0) break;
    const characters = text.split("");
    // Where masks overlap, the outermost comes first and must win.
    for (const { node, fill } of masks.reverse()) {
      masked.set(node.start, node);
      characters.fill(fill, node.start, node.end);
    }
    text = characters.join("");
    parsed = runParser(text);
  }
  if (masked.size > 0 && !unmask(parsed.root, masked)) return { ...parsed, hasError: true };
  return parsed;
}

/** A mask that ran into its neighbour, and so is no token of its own, becomes an error. */
function unmask(root: RawNode, masked: Map<number, RawNode>): boolean {
  let fits = true;
  walk(root, (node) => {
    const original = node.children.length === 0 ? masked.get(node.start) : undefined;
    if (!original) return;
    fits &&= original.end === node.end;
    node.kind = original.end === node.end ? original.kind : "ERROR";
    node.children = original.children;
    masked.delete(node.start);
  });
  return fits;
}
