import { syntaxOf } from "../../../syntax/parse.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { addTo } from "../../../base/collections.js";
import { LAMBDAS, MEMBER_DECLARATIONS, nameOf, TYPE_DECLARATIONS } from "../../../syntax/tree/queries.js";
import { nearestAncestor } from "./ancestors.js";
import { memoize, memoizeIn } from "../../../base/memoize.js";
import { kinds } from "../../../syntax/tree/kinds.js";

/** The locals of one name in one member. */
interface Locals {
  /** The declarations, by the node that is their scope. */
  readonly byScope: ReadonlyMap<Node, readonly Node[]>;
  /** The innermost of those scopes at a node. */
  scopeAt(node: Node): Node;
}

/** In these, `_` is a discard. */
const DESIGNATORS = kinds(
  "declaration_expression",
  "declaration_pattern",
  "recursive_pattern",
  "var_pattern",
  "list_pattern",
  "tuple_pattern",
  "parenthesized_variable_designation",
);

const NAMED_DECLARERS = kinds(
  ...DESIGNATORS,
  "parameter",
  "receiver_parameter",
  "local_function_statement",
  "catch_declaration",
  "from_clause",
);

/** A variable declared anywhere in one of these is seen only inside it. */
const CLOSED_SCOPES = kinds(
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
);

/** Whether an identifier declares a local, parameter, local function or range variable. */
export function declaresLocal(node: Node): boolean {
  const { parent } = node;
  if (node.kind === "implicit_parameter") return true;
  if (node.kind !== "identifier" || !parent) return false;
  switch (parent.kind) {
    case "variable_declarator":
      return node.field === "name" && !MEMBER_DECLARATIONS.has(parent.parent?.parent?.kind);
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

/** The member that a node is in; else the part of a type's header; else the file, for top-level statements. */
export const codeHolder = nearestAncestor(
  (node, parent) => MEMBER_DECLARATIONS.has(node.kind) || TYPE_DECLARATIONS.has(parent.kind),
);

/** The declaration of the local or parameter that a name would mean at a node. Primary constructors are left out. */
export function lookupLocal(at: Node, name: string): Node | undefined {
  const holder = codeHolder(at);
  const locals = localsNamed(holder, name);
  for (let node: Node | undefined = at; locals && node;) {
    const scope: Node = locals.scopeAt(node);
    // Two parts of a query may each have a variable of the name.
    const declarations = locals.byScope.get(scope);
    if (declarations) return declarations.findLast((each) => isInForce(each, at)) ?? declarations[0];
    node = scope === holder ? undefined : scope.parent;
  }
  const block = holder.parent?.kind === "extension_body" ? holder.parent.parent : undefined;
  const receiver = block?.first("receiver_parameter")?.get("name");
  return receiver && nameOf(receiver) === name ? receiver : undefined;
}

function isInForce(declaration: Node, at: Node): boolean {
  return declaration.start <= at.start;
}

/** The names of all locals and parameters of the member around a node. */
export function localNamesAround(at: Node): ReadonlySet<string> {
  return localNamesIn(codeHolder(at));
}

const localNamesIn = memoize(
  (holder: Node): ReadonlySet<string> =>
    new Set(codeIn(holder).flatMap(descendants).filter(isLocal).map(nameOf)),
);

/** Only the places that spell the name are looked at, so most nodes of a long member are never made. */
const localsNamed = memoizeIn((holder: Node, name: string): Locals | undefined => {
  const declared = codeIn(holder)
    .flatMap((code) => syntaxOf(code.file).tokensIn(code, name))
    .filter(isLocal);
  if (declared.length === 0) return undefined;
  const byScope = new Map<Node, Node[]>();
  for (const each of declared) addTo(byScope, scopeOf(each) ?? holder, each);
  return { byScope, scopeAt: nearestAncestor((node) => node === holder || byScope.has(node)) };
});

function isLocal(name: Node): boolean {
  return declaresLocal(name) && !isDiscard(name) && scopeOf(name) !== undefined;
}

function codeIn(holder: Node): Node[] {
  if (!holder.parent) return holder.all("global_statement");
  return holder.kind === "declaration_list" ? [] : [holder];
}

function isDiscard(name: Node): boolean {
  return name.text === "_" && DESIGNATORS.has(name.parent?.kind);
}

function scopeOf(name: Node): Node | undefined {
  const declarer = name.parent;
  if (declarer?.kind === "local_function_statement") return blockAround(declarer);
  if (declarer?.kind === "parameter") {
    const owner = declarer.parent?.parent;
    return owner && CLOSED_SCOPES.has(owner.kind) ? owner : undefined;
  }
  for (let at = name; at.parent; at = at.parent) {
    const { parent } = at;
    if (parent.kind === "foreach_statement" && at.field === "left") return parent.get("body");
    if (CLOSED_SCOPES.has(parent.kind)) return parent;
    if (parent.kind.endsWith("_statement")) return blockAround(parent);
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
