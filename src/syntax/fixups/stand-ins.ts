import { token, walk, type RawNode } from "./raw-node.js";

/** Valid C# that the grammar rejects, and text of the same length that it accepts in its place. */
interface StandIn {
  readonly pattern: RegExp;
  readonly substitute: (written: string) => string;
  /** Turns the node that was read from the substitute into what was written. */
  readonly restore?: (
    leaf: RawNode,
    parent: RawNode,
    written: string,
    grandparent: RawNode | undefined,
  ) => void;
}

export interface Repaired {
  readonly text: string;
  restore(root: RawNode): void;
}

const asIdentifier = (written: string): string => `${written.slice(0, -1)}_`;

const REPAIRS: readonly StandIn[] = [
  { pattern: /\bwith\b(?! ?\{)/g, substitute: asIdentifier },
  {
    pattern:
      /\b(?:async|required|partial|record|extension|await)(?= ?(?:[=.,;:)\]}?<>|&]|[-+*/!]=|\+\+|--|(?:is|in|as)\b))/g,
    substitute: asIdentifier,
  },
  { pattern: /\bnu?int(?= ?=[^=])/g, substitute: asIdentifier },
  {
    pattern: /\$""(?<![@$]...)(?!")/g,
    substitute: () => '@""',
    restore: (literal) => {
      const { start } = literal;
      const dollar = { ...token("$", start), kind: "interpolation_start", named: true };
      literal.kind = "interpolated_string_expression";
      literal.children = [dollar, token('"', start + 1), token('"', start + 2)];
    },
  },
  {
    pattern: /\ballows ref struct\b/g,
    substitute: (written) => written.replaceAll(" ", "_"),
    restore: ({ start }, constraint) => {
      constraint.children = [token("allows", start), token("ref", start + 7), token("struct", start + 11)];
    },
  },
  {
    // `*p++ = x`: the grammar assigns to a member access, but not to an increment.
    pattern: /(?:\+\+|--)(?= ?(?:[-+*/%&|^]|<<|>>>?)?=(?!=))/g,
    substitute: () => "._",
    restore: (dot, access, written) => {
      access.kind = "postfix_unary_expression";
      access.children.splice(1, 2, token(written, dot.start));
      if (access.children[0]) access.children[0].field = undefined;
    },
  },
  {
    // `F() = x`, where F returns a reference, becomes `F()._=x`.
    pattern: / (?<=[)!] )(?:[-+*/%&|^]|<<|>>>?|\?\?)?= (?<!\bvar ?\([\w@ ,()]{1,500}\) = )/g,
    substitute: (written) => `._${written.trim()}`,
    restore: (_dot, access, written, assignment) => {
      const [target] = access.children;
      const operator = assignment?.children[1];
      if (operator?.kind !== written.trim() || !target) return;
      Object.assign(operator, { start: operator.start - 1, end: operator.end - 1 });
      Object.assign(access, target, { field: access.field });
    },
  },
  {
    // `*--p` and `*(T)p`: the grammar dereferences only what can be assigned to.
    pattern:
      /\*(?<=(?:[-+=(,;{}?:&|!]|\breturn) ?\*)(?=\+\+|--|&|\([\w.]+\*?\) ?\([\w.]+\*\)|\([\w.]+\) ?\w)/g,
    substitute: () => "~",
    restore: (operator) => {
      operator.kind = "*";
    },
  },
];

/** Applies every repair that matches. One that falls inside a literal changes no node. */
export function repair(original: string): Repaired {
  const applied = new Map<number, { repair: StandIn; written: string }>();
  let text = original;
  for (const repair of REPAIRS) {
    text = text.replace(repair.pattern, (written: string, offset: number) => {
      applied.set(offset, { repair, written });
      return repair.substitute(written);
    });
  }

  function restore(root: RawNode): void {
    const parents = new Map<RawNode, RawNode>();
    const leaves: RawNode[] = [];
    walk(root, (node) => {
      for (const child of node.children) parents.set(child, node);
      if (node.children.length === 0 && node.kind !== "string_content") leaves.push(node);
    });
    for (const leaf of leaves) {
      const found = applied.get(leaf.start);
      const parent = parents.get(leaf);
      if (found && parent) found.repair.restore?.(leaf, parent, found.written, parents.get(parent));
    }
  }

  return { text, restore };
}

/**
 * In `$$"""{{{a}}}"""` the first brace is text and the next two open an interpolation. The grammar takes them all
 * for text, and reports no error, so the braces that are text are overwritten.
 */
export function hideLiteralBraces(text: string): string {
  if (!text.includes('$$"""')) return text;
  return text.replace(/(?<!\$)(\${2,})("{3,})(?!").*?\2/gs, (literal, dollars: string) =>
    literal.replace(/\{+/g, (run) => run.slice(-dollars.length).padStart(run.length, "_")),
  );
}
