import { descendants } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/types.js";
import { addTo, memoize } from "../collections.js";
import { contains, enclosing, LAMBDAS, MEMBER_DECLARATIONS, nameOf, TYPE_DECLARATIONS } from "../nodes.js";

interface Local {
  readonly name: Node;
  readonly scope: Node;
}

const NAMED_DECLARERS = new Set([
  "variable_declarator",
  "parameter",
  "receiver_parameter",
  "local_function_statement",
  "catch_declaration",
  "declaration_expression",
  "declaration_pattern",
  "recursive_pattern",
  "var_pattern",
  "list_pattern",
  "tuple_pattern",
  "parenthesized_variable_designation",
  "from_clause",
]);

/** A variable declared anywhere in one of these is seen only inside it. */
const CLOSED_SCOPES = new Set([
  ...LAMBDAS,
  ...MEMBER_DECLARATIONS,
  "local_function_statement",
  "delegate_declaration",
  "arrow_expression_clause",
  "switch_expression_arm",
  "switch_section",
  "catch_clause",
  "query_expression",
  "while_statement",
  "do_statement",
  "for_statement",
  "foreach_statement",
  "using_statement",
  "fixed_statement",
  "base_list",
]);

/** Whether an identifier declares a local, parameter, local function or range variable. */
export function declaresLocal(node: Node): boolean {
  const { parent } = node;
  if (node.kind === "implicit_parameter") return true;
  if (node.kind !== "identifier" || !parent) return false;
  switch (parent.kind) {
    case "variable_declarator":
      return node.field === "name" && !MEMBER_DECLARATIONS.has(parent.parent?.parent?.kind ?? "");
    case "foreach_statement":
      return node.field === "left";
    case "let_clause":
    case "join_into_clause":
      return parent.namedChildren[0] === node;
    case "join_clause":
      return parent.children[parent.children.indexOf(node) + 1]?.kind === "in";
    case "query_expression":
      return true;
    default:
      return node.field === "name" && NAMED_DECLARERS.has(parent.kind);
  }
}

/** The declaration of the local or parameter that a name would mean at a node. Primary constructors are left out. */
export function lookupLocal(at: Node, name: string): Node | undefined {
  const holder = codeHolder(at);
  let best: Local | undefined;
  for (const local of localsIn(holder).get(name) ?? []) {
    if (!contains(local.scope, at)) continue;
    // Two sections of a switch, or two parts of a query, may each have a variable of the name.
    const isNearer =
      best?.scope === local.scope ? local.name.start <= at.start : !best || contains(best.scope, local.scope);
    if (isNearer) best = local;
  }
  const receiver = holder.parent?.parent?.first("receiver_parameter")?.get("name");
  return best?.name ?? (nameOf(receiver) === name ? receiver : undefined);
}

/** The names of all locals and parameters of the member around a node. */
export function localNamesAround(at: Node): ReadonlySet<string> {
  return new Set(localsIn(codeHolder(at)).keys());
}

const holders = new WeakMap<Node, Node>();

/** The member that a node is in; else the part of a type's header; else the file, for top-level statements. */
export function codeHolder(node: Node): Node {
  const path: Node[] = [];
  let at = node;
  while (
    !holders.has(at) &&
    at.parent &&
    !MEMBER_DECLARATIONS.has(at.kind) &&
    !TYPE_DECLARATIONS.has(at.parent.kind)
  ) {
    path.push(at);
    at = at.parent;
  }
  const holder = holders.get(at) ?? at;
  // A long chain of operators would otherwise be climbed once for each operand.
  if (path.length > 32) for (const each of path) holders.set(each, holder);
  return holder;
}

const localsIn = memoize((holder: Node): ReadonlyMap<string, readonly Local[]> => {
  const locals = new Map<string, Local[]>();
  const roots = !holder.parent
    ? holder.all("global_statement")
    : holder.kind === "declaration_list"
      ? []
      : [holder];
  for (const name of roots.flatMap(descendants).filter(declaresLocal)) {
    const scope = scopeOf(name);
    if (scope) addTo(locals, nameOf(name), { name, scope });
  }
  return locals;
});

function scopeOf(name: Node): Node | undefined {
  const declarer = name.parent;
  if (declarer?.kind === "parameter")
    return declarer.parent?.parent?.kind.match(/^(class|struct|record)_/)
      ? undefined
      : declarer.parent?.parent;
  if (declarer?.kind === "local_function_statement") return blockAround(declarer);
  const loop = enclosing(name, "foreach_statement");
  const variables = loop?.get("left");
  if (variables && contains(variables, name)) return loop?.get("body");
  for (let at = declarer; at; at = at.parent) {
    if (CLOSED_SCOPES.has(at.kind)) return at;
    if (at.kind.endsWith("_statement")) return blockAround(at);
  }
  return undefined;
}

/** What a statement declares is seen in the whole of its block. An embedded statement is its own block. */
function blockAround(statement: Node): Node {
  const { parent } = statement;
  if (parent?.kind === "labeled_statement") return blockAround(parent);
  if (parent?.kind === "switch_section" || parent?.kind === "global_statement")
    return parent.parent ?? parent;
  return parent?.kind === "block" ? parent : statement;
}
