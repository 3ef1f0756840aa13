import type { Node, Place } from "./types.js";
import { kinds, type Kind, type Kinds } from "./kinds.js";
import type { TextFile } from "../../workspace/types.js";
import { spelledName } from "./occurrences.js";

export const TYPE_DECLARATIONS = kinds(
  "class_declaration",
  "struct_declaration",
  "interface_declaration",
  "record_declaration",
  "enum_declaration",
  "delegate_declaration",
);

export const MEMBER_DECLARATIONS = kinds(
  "field_declaration",
  "event_field_declaration",
  "property_declaration",
  "indexer_declaration",
  "event_declaration",
  "method_declaration",
  "constructor_declaration",
  "destructor_declaration",
  "operator_declaration",
  "conversion_operator_declaration",
  "enum_member_declaration",
);

export const LAMBDAS = kinds("lambda_expression", "anonymous_method_expression");

/** Code that runs at another time than the code around it. */
export const NESTED_FUNCTIONS = kinds(...LAMBDAS, "local_function_statement");

/** The nearest ancestor of one of some kinds. */
export function enclosing(node: Node, kinds: Kinds | Kind): Node | undefined {
  for (let at = node.parent; at; at = at.parent) {
    if (typeof kinds === "string" ? at.kind === kinds : kinds.has(at.kind)) return at;
  }
  return undefined;
}

export function contains(outer: Place<TextFile>, inner: Place<TextFile>): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** Equal for the same place in different views. */
export function placeKey(place: Place): string {
  return `${place.start}:${place.end}:${place.file.path}`;
}

/** The identifier that ends a name or a member access: `C` in `A.B.C<T>` and in `a?.C`. */
export function lastIdentifier(node: Node | undefined): Node | undefined {
  switch (node?.kind) {
    case "identifier":
    case "implicit_parameter":
      return node;
    case "generic_name":
      return node.first("identifier");
    case "conditional_access_expression":
      return lastIdentifier(node.first("member_binding_expression"));
    case "qualified_name":
    case "alias_qualified_name":
    case "member_access_expression":
    case "member_binding_expression":
      return lastIdentifier(node.get("name"));
    default:
      return undefined;
  }
}

/** The last name in a node, with no `@` and no type arguments. */
export function nameOf(node: Node | undefined): string {
  return spelledName(lastIdentifier(node)?.text ?? "");
}

/** `A.B.C`, with no spaces, `@` or type arguments. */
export function dottedName(node: Node | undefined): string {
  const qualifier = node?.kind === "qualified_name" ? node.get("qualifier") : undefined;
  return qualifier ? `${dottedName(qualifier)}.${nameOf(node)}` : nameOf(node);
}

/** An identifier together with its type arguments. */
export function simpleNameOf(identifier: Node): Node {
  return identifier.parent?.kind === "generic_name" ? identifier.parent : identifier;
}

/** An identifier together with its type arguments and whatever qualifies it: all of `a.b.C<T>` for `C`. */
export function wholeNameOf(identifier: Node): Node {
  const name = simpleNameOf(identifier);
  const parent = name.parent;
  if (!parent || lastIdentifier(parent) !== identifier) return name;
  return parent.kind === "member_binding_expression" ? (parent.parent ?? parent) : parent;
}

/** What stands before the dot of a name, or before the bracket of an element access. */
export function receiverOf(site: Node): Node | undefined {
  const whole = site.kind === "identifier" ? wholeNameOf(site) : site;
  switch (whole.kind) {
    case "member_access_expression":
    case "element_access_expression":
      return whole.get("expression");
    case "conditional_access_expression":
      return whole.get("condition");
    case "element_binding_expression":
      return whole.parent?.get("condition");
    case "qualified_name":
      return whole.get("qualifier");
    default:
      return undefined;
  }
}

function isTransparent(node: Node): boolean {
  return (
    node.kind === "parenthesized_expression" ||
    (node.kind === "postfix_unary_expression" && !!node.first("!"))
  );
}

/** An expression without the parentheses and `!` around it. */
export function unwrap(expression: Node): Node {
  let inner = expression;
  while (isTransparent(inner) && inner.namedChildren[0]) inner = inner.namedChildren[0];
  return inner;
}

/** An expression with the parentheses and `!` around it. */
export function wrapped(expression: Node): Node {
  let outer = expression;
  while (outer.parent && isTransparent(outer.parent)) outer = outer.parent;
  return outer;
}

/** Whether an expression is a chain of accesses and calls with a `?.` or `?[` in it, which may cut the rest short. */
export function isInConditionalChain(expression: Node): boolean {
  let link: Node | undefined = expression;
  while (link && link.kind !== "conditional_access_expression") {
    const isLink = /^(member_access|element_access|invocation|postfix_unary)_expression$/.test(link.kind);
    link = isLink ? link.children[0] : undefined;
  }
  return !!link;
}

/** The call that a name is the function of. An element access or object creation is its own call. */
export function invocationOf(site: Node): Node | undefined {
  if (site.kind !== "identifier") return site;
  const whole = wholeNameOf(site);
  return whole.field === "function" ? whole.parent : undefined;
}

/** The `a` and `b = 1` of the field or event declaration `int a, b = 1;`. */
export function declaratorsOf(declaration: Node): Node[] {
  return declaration.first("variable_declaration")?.all("variable_declarator") ?? [];
}

export function typeParameterNames(declaration: Node): string[] {
  const parameters = declaration.first("type_parameter_list")?.all("type_parameter") ?? [];
  return parameters.map((each) => nameOf(each.get("name")));
}

export function modifiersOf(declaration: Node): string[] {
  return declaration.all("modifier").map(({ text }) => text);
}

export function attributesOf(declaration: Node): Node[] {
  const lists = declaration.all("attribute_list");
  return lists.length > 0 ? lists.flatMap((list) => list.all("attribute")) : lists;
}

/** The node after a token, such as the value after `=`. */
export function after(parent: Node | undefined, token: Kind): Node | undefined {
  const found = parent?.first(token);
  return found && parent?.children[parent.children.indexOf(found) + 1];
}

/** The expression of an `argument`, `subpattern`, arrow clause or other node that ends in one. */
export function valueOf(node: Node): Node {
  return node.namedChildren.at(-1) ?? node;
}

/** Whether a node is the operand of `nameof`, which names without using. */
export function isInNameof(node: Node): boolean {
  let operand = wholeNameOf(node);
  while (operand.parent?.kind === "member_access_expression") operand = operand.parent;
  const call = operand.parent?.kind === "argument" ? operand.parent.parent?.parent : undefined;
  return call?.kind === "invocation_expression" && call.get("function")?.text === "nameof";
}
