import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { UserError } from "../workspace/user-error.js";
import type { Draft } from "./draft.js";

/** What the native addon and web-tree-sitter have in common. */
interface Cursor {
  readonly nodeTypeId: number;
  readonly nodeType: string;
  readonly nodeIsNamed: boolean;
  readonly currentFieldId: number;
  readonly currentFieldName: string | null | undefined;
  readonly startIndex: number;
  readonly endIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
  delete?(): void;
}

interface Tree {
  readonly rootNode: { readonly hasError: boolean };
  walk(): Cursor;
  delete?(): void;
}

interface Parser {
  parse(text: string): Tree | null;
}

export interface Parsed {
  readonly root: Draft;
  readonly hasError: boolean;
}

interface Kind {
  readonly kind: string;
  readonly named: boolean;
  readonly isLeaf: boolean;
}

const LEAVES = /^(identifier|modifier|predefined_type|implicit_type|implicit_parameter|\w+_literal)$/;

const require = createRequire(import.meta.url);
const kinds = new Map<number, Kind>();
const fields = new Map<number, string | undefined>([[0, undefined]]);
let parser: Parser | undefined;

/** Loads tree-sitter. Call it once, before anything else in this folder. */
export async function loadParser(): Promise<void> {
  const choice = process.env.OOP_MOD_PARSER;
  if (choice && choice !== "native" && choice !== "wasm") {
    throw new UserError(`OOP_MOD_PARSER is "${choice}", but must be "native" or "wasm".`);
  }
  parser ??= choice === "native" ? await loadNative() : await loadWasm();
}

async function loadNative(): Promise<Parser> {
  const { default: Native } = await import("tree-sitter");
  const { default: grammar } = await import("tree-sitter-c-sharp/bindings/node/index.js");
  const native = new Native();
  native.setLanguage(grammar);
  return native;
}

async function loadWasm(): Promise<Parser> {
  setFlagsFromString("--liftoff-only");
  const { Parser: Wasm, Language } = await import("web-tree-sitter");
  await Wasm.init();
  const grammar = await Language.load(require.resolve("tree-sitter-c-sharp/tree-sitter-c_sharp.wasm"));
  return new Wasm().setLanguage(grammar);
}

/** Parses a compilation unit into plain data, and lets the tree go. */
export function runParser(text: string): Parsed {
  const tree = parser?.parse(text);
  if (!tree) throw new Error("loadParser() must finish before a file is parsed.");
  const cursor = tree.walk();
  try {
    return { root: copyTree(cursor), hasError: tree.rootNode.hasError };
  } finally {
    cursor.delete?.();
    tree.delete?.();
  }
}

function copyTree(cursor: Cursor): Draft {
  const root = draftAt(cursor, kindAt(cursor));
  const ancestors: Draft[] = [];
  let parent: Draft | undefined = cursor.gotoFirstChild() ? root : undefined;
  while (parent) {
    const kind = kindAt(cursor);
    const node = draftAt(cursor, kind);
    parent.children.push(node);
    if (!kind.isLeaf && cursor.gotoFirstChild()) {
      ancestors.push(parent);
      parent = node;
      continue;
    }
    while (parent && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      parent = ancestors.pop();
    }
  }
  return root;
}

function draftAt(cursor: Cursor, { kind, named }: Kind): Draft {
  return {
    kind,
    field: fieldAt(cursor),
    named,
    start: cursor.startIndex,
    end: cursor.endIndex,
    children: [],
  };
}

function kindAt(cursor: Cursor): Kind {
  const id = cursor.nodeTypeId;
  let known = kinds.get(id);
  if (!known) {
    const { nodeType: kind, nodeIsNamed: named } = cursor;
    known = { kind, named, isLeaf: !named || LEAVES.test(kind) };
    kinds.set(id, known);
  }
  return known;
}

function fieldAt(cursor: Cursor): string | undefined {
  const id = cursor.currentFieldId || 0;
  if (!fields.has(id)) fields.set(id, cursor.currentFieldName ?? undefined);
  return fields.get(id);
}
