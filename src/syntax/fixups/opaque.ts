import { walk, type RawNode } from "./raw-node.js";

/** Nodes whose children stand alone, so that one can fail to parse and leave the others as they are. */
const LISTS = new Set(["compilation_unit", "declaration_list", "block"]);

/** Replaces each statement or declaration that holds a syntax error with an `opaque` node. */
export function isolateErrors(root: RawNode, text: string): void {
  const nodes: RawNode[] = [];
  walk(root, (node) => nodes.push(node));
  const broken = new Set<RawNode>();
  for (const node of nodes.reverse()) {
    const holdsError = node.children.some((child) => broken.has(child));
    const isMissing = node.start === node.end;
    if (node.kind === "ERROR" || isMissing || (holdsError && !isolateChildren(node, broken, text))) {
      broken.add(node);
    }
  }
  if (!broken.has(root)) return;
  root.kind = "compilation_unit";
  root.children = [opaque(0, text.length)];
}

/** Fails if an error reaches a brace of the list itself, since the parser may then have paired them wrongly. */
function isolateChildren(list: RawNode, broken: ReadonlySet<RawNode>, text: string): boolean {
  if (!LISTS.has(list.kind)) return false;
  const children: RawNode[] = [];
  let run: RawNode | undefined;
  let depth = 0;
  for (const child of list.children) {
    if (!run && !broken.has(child)) {
      children.push(child);
      continue;
    }
    if (!child.named) {
      if (!run || depth !== 0 || broken.has(child)) return false;
      children.push(child);
      continue;
    }
    if (!run) children.push((run = opaque(child.start, child.end)));
    run.end = child.end;
    depth += braceBalance(text.slice(child.start, child.end));
    if (depth === 0 && /[;}]/.test(text.charAt(child.end - 1))) run = undefined;
  }
  if (depth === 0) list.children = children;
  return depth === 0;
}

/** Braces in literals count too, which can only make the opaque part larger. */
function braceBalance(code: string): number {
  return code.split("{").length - code.split("}").length;
}

export function opaque(start: number, end: number): RawNode {
  return { kind: "opaque", field: undefined, named: true, start, end, children: [] };
}
