import type { RawNode } from "../fixups/raw-node.js";

/** What the native addon and web-tree-sitter have in common. */
export interface Cursor {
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
}

export interface Parsed {
  readonly root: RawNode;
  readonly hasError: boolean;
}

export type Parse = (text: string) => Parsed;

interface Kind {
  readonly kind: string;
  readonly named: boolean;
  readonly isLeaf: boolean;
}

const LEAVES = /^(identifier|modifier|predefined_type|implicit_type|implicit_parameter|\w+_literal)$/;

const ERROR_ID = 0xffff;
const ERROR: Kind = { kind: "ERROR", named: true, isLeaf: true };

// Both parsers are built from one grammar, so they number its kinds and fields alike.
const kinds: (Kind | undefined)[] = [];
const fields: (string | undefined)[] = [];

/** What stands for a text that the parser gave up on. */
export function unparsed(text: string): Parsed {
  const root = { kind: "ERROR", field: undefined, named: true, start: 0, end: text.length, children: [] };
  return { root, hasError: true };
}

/** Copies the tree below a cursor into plain data. */
export function copyTree(cursor: Cursor): RawNode {
  const root = draftAt(cursor, kindAt(cursor));
  const ancestors: RawNode[] = [];
  let parent: RawNode | undefined = cursor.gotoFirstChild() ? root : undefined;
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

function draftAt(cursor: Cursor, { kind, named }: Kind): RawNode {
  const id = cursor.currentFieldId;
  const field = id ? (fields[id] ??= cursor.currentFieldName ?? undefined) : undefined;
  return { kind, field, named, start: cursor.startIndex, end: cursor.endIndex, children: [] };
}

function kindAt(cursor: Cursor): Kind {
  const id = cursor.nodeTypeId;
  if (id === ERROR_ID) return ERROR;
  return (kinds[id] ??= describe(cursor));
}

function describe({ nodeType, nodeIsNamed: named }: Cursor): Kind {
  // V8 interns property names, and compares interned strings by address.
  const [kind = nodeType] = Object.keys({ [nodeType]: true });
  return { kind, named, isLeaf: !named || LEAVES.test(kind) };
}
