import { kinds } from "../syntax/tree/kinds.js";
import { after, unwrap } from "../syntax/tree/queries.js";
import type { Node } from "../syntax/tree/types.js";
import { bind } from "./binding/bind.js";
import { callOf } from "./binding/calls/calls.js";
import { typeOf } from "./binding/expressions/expression-type.js";
import { expectedType } from "./binding/expressions/expected-type.js";
import { inferredType } from "./binding/expressions/local-type.js";
import { bindType } from "./binding/names/type-names.js";
import type { Model } from "./model.js";
import { initializerOf } from "./symbols/member-syntax.js";
import { isStatic, type SourceMember, type Type } from "./symbols/symbols.js";
import { isReferenceType, keywordOf, mentions, sameType, withoutNullable } from "./symbols/types.js";

/** A node, or a word that stands for one which is not written. */
export type Part = Node | string;

/** With optional parentheses and braces gone, only brackets around these show what belongs to what. */
const GROUPED = kinds(
  "as_expression",
  "assignment_expression",
  "await_expression",
  "binary_expression",
  "cast_expression",
  "conditional_expression",
  "if_statement",
  "is_expression",
  "is_pattern_expression",
  "lambda_expression",
  "prefix_unary_expression",
  "query_expression",
  "range_expression",
  "switch_expression",
  "with_expression",
);

const WITH_EMBEDDED_STATEMENT = kinds(
  "do_statement",
  "fixed_statement",
  "for_statement",
  "foreach_statement",
  "if_statement",
  "lock_statement",
  "using_statement",
  "while_statement",
);

/** A node without the braces or parentheses around it that could be left out. */
export function bare(node: Node): Node {
  const [only, ...others] =
    node.kind === "block" || node.kind === "parenthesized_expression" ? node.namedChildren : [];
  if (!only || others.length > 0) return node;
  const isOptional =
    node.kind === "block" ? WITH_EMBEDDED_STATEMENT.has(node.parent?.kind) : !needsParentheses(node, only);
  return isOptional ? bare(only) : node;
}

/** `(a?.b).c` throws where `a?.b.c` is null, and `((a), b)` gives its first part no name. */
function needsParentheses({ parent }: Node, inner: Node): boolean {
  let start: Node | undefined = inner;
  while (start && start.kind !== "conditional_access_expression" && !GROUPED.has(start.kind))
    start = start.children[0];
  const isReceiver = parent?.children[0]?.end === inner.parent?.end && !GROUPED.has(parent?.kind);
  const endsChain =
    start?.kind === "conditional_access_expression" && isReceiver && parent?.kind !== "argument";
  return endsChain || (parent?.parent?.kind === "tuple_expression" && !GROUPED.has(inner.kind));
}

/** The children of a node in the one spelling of all those that mean the same. */
export function spelledAlike(model: Model, node: Node): readonly Part[] {
  const children = node.children
    .filter((child, index, all) => !isTrailingComma(child, all[index + 1]))
    .map(bare);
  if (GROUPED.has(node.kind)) return ["(", ...children, ")"];
  const written = node.kind.endsWith("_creation_expression") ? undefined : inferableType(model, node);
  if (written) return children.map((child) => (child === written ? "var" : child));
  const local = node.kind.endsWith("object_creation_expression") ? localTypeFor(node) : undefined;
  if (node.kind === "implicit_object_creation_expression" && local) return children.toSpliced(1, 0, local);
  if (node.kind !== "object_creation_expression") return children;
  const type = node.get("type");
  const parts: Part[] = node.get("arguments")
    ? children
    : [...children.slice(0, 2), "(", ")", ...children.slice(2)];
  const isImplied = !local && type && isExactly(bindType(model, type), expectedType(model, node));
  return isImplied ? parts.filter((part) => part !== type) : parts;
}

function isTrailingComma({ kind, parent }: Node, next: Node | undefined): boolean {
  return (
    kind === "," && (next?.kind === "}" || (next?.kind === "]" && parent?.kind === "collection_expression"))
  );
}

/** The type before the one local that a creation initializes, which is what `new()` makes there. */
function localTypeFor(creation: Node): Node | undefined {
  const declaration = creation.parent?.kind === "variable_declarator" ? creation.parent.parent : undefined;
  const type = declaration && declaresOneLocal(declaration) ? declaration.get("type") : undefined;
  return type?.kind === "nullable_type" ? undefined : type;
}

function declaresOneLocal(declaration: Node): boolean {
  return (
    !declaration.parent?.kind.endsWith("field_declaration") &&
    declaration.all("variable_declarator").length === 1
  );
}

/** The written type of a local, where `var` would give it the same. */
function inferableType(model: Model, node: Node): Node | undefined {
  const isLocal = node.kind === "variable_declaration" && declaresOneLocal(node);
  const isOut = node.kind === "declaration_expression" && !!node.parent?.first("out");
  const written = isLocal || isOut || node.kind === "foreach_statement" ? node.get("type") : undefined;
  if (!written || written.kind === "implicit_type") return undefined;
  const declarer = (isLocal && node.first("variable_declarator")) || node;
  const value = isLocal ? after(declarer, "=") : undefined;
  if (value?.kind === "implicit_object_creation_expression") return localTypeFor(value);
  // After `var`, a `stackalloc` gives a pointer.
  if (isLocal && (!value || unwrap(value).kind.includes("stackalloc"))) return undefined;
  if (isOut && bind(model, (node.parent && callOf(node.parent)) ?? node).kind !== "member") return undefined;
  const inferred = value ? typeOf(model, value) : inferredType(model, declarer);
  return isExactly(bindType(model, written), inferred) ? written : undefined;
}

/** The names of a tuple's parts are no part of its type, and still decide what `.Name` reads. */
function isExactly(one: Type, other: Type): boolean {
  const hasNames = (type: Type): boolean =>
    mentions(type, (part) => part.kind === "named" && !!part.tupleNames);
  return one.kind === other.kind && sameType(one, other) && !hasNames(one) && !hasNames(other);
}

/** The initializer of an instance field or property, if it only spells out the value that it has anyway. */
export function idleInitializer(member: SourceMember): Node | undefined {
  const initializer = isStatic(member) ? undefined : initializerOf(member);
  if (!initializer) return undefined;
  const { kind, text } = unwrap(initializer);
  const { type } = member;
  const isNull = kind === "null_literal" && (isReferenceType(type) || withoutNullable(type) !== type);
  const isZero = !!keywordOf(type) && !isReferenceType(type) && /^(false|0(\.0+)?[dflmu]*)$/i.test(text);
  return isNull || isZero || text === "default" ? initializer : undefined;
}
