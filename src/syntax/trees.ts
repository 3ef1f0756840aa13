import { walk, type Draft } from "./draft.js";
import { flatten, type FlatTree } from "./flat-tree.js";
import { valuesReadAsTypes } from "./misreadings.js";
import { isolateErrors, opaque } from "./opaque.js";
import { applyPrecedence } from "./precedence.js";
import { repair } from "./repairs.js";
import { regularizeShapes } from "./shapes.js";
import { runParser, type Parsed } from "./tree-sitter.js";

/** An outline is a `compilation_unit`; a body is a `block`. */
export type Goal = "compilation_unit" | "block";

/** Trees are kept in two generations of this many bytes each; the older one is dropped when the newer is full. */
const GENERATION_BYTES = 48 << 20;
const MAX_REREADINGS = 8;
const BEFORE_BODY = "class C{C()";

let recent = new Map<string, FlatTree>();
let older = new Map<string, FlatTree>();
let recentBytes = 0;

/** The tree of an excerpt, which depends on nothing but its text. */
export function treeOf(goal: Goal, text: string): FlatTree {
  const key = goal === "block" ? text : ` ${text}`;
  const known = recent.get(key);
  if (known) return known;
  const tree = older.get(key) ?? (goal === "block" ? parseBody(text) : flatten(parse(text), 0));
  if (recentBytes > GENERATION_BYTES) {
    older = recent;
    recent = new Map();
    recentBytes = 0;
  }
  recent.set(key, tree);
  recentBytes += tree.byteLength + key.length;
  return tree;
}

function parseBody(text: string): FlatTree {
  const start = BEFORE_BODY.length;
  const end = start + text.length;
  const members = parse(`${BEFORE_BODY}${text}}`).children[0]?.children.at(-1);
  const block = members?.children[1]?.children.at(-1);
  if (block?.kind === "block" && block.start === start && block.end === end) return flatten(block, start);
  return flatten({ ...opaque(start, end), kind: "block", children: [opaque(start, end)] }, start);
}

function parse(text: string): Draft {
  let { root, hasError } = parseUnambiguously(text);
  const repaired = hasError ? repair(text) : undefined;
  if (repaired && repaired.text !== text) {
    ({ root, hasError } = parseUnambiguously(repaired.text));
    repaired.restore(root);
  }
  if (hasError) isolateErrors(root, text);
  regularizeShapes(root);
  applyPrecedence(root);
  return root;
}

/** A name that was misread as a type is overwritten with digits, which can only be a value, and put back after. */
function parseUnambiguously(original: string): Parsed {
  const masked = new Map<number, Draft>();
  let text = original;
  let parsed = runParser(text);
  for (let round = 0; round < MAX_REREADINGS; round++) {
    const names = valuesReadAsTypes(parsed.root, text);
    if (names.length === 0) break;
    const characters = text.split("");
    for (const name of names) {
      masked.set(name.start, name);
      characters.fill("1", name.start, name.end);
    }
    text = characters.join("");
    parsed = runParser(text);
  }
  if (masked.size > 0) unmask(parsed.root, masked);
  return parsed;
}

function unmask(root: Draft, masked: ReadonlyMap<number, Draft>): void {
  walk(root, (node) => {
    const name = node.kind === "integer_literal" ? masked.get(node.start) : undefined;
    if (!name) return;
    node.kind = name.kind;
    node.children = name.children;
  });
}
