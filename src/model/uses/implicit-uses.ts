import { syntaxOf } from "../../syntax/parse.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { projectSees } from "../symbols/access.js";
import { expectedType, initializedType } from "../binding/expressions/expected-type.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { deconstructedValue } from "../binding/expressions/local-type.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import { isObjectInitializer } from "../binding/names/name-roles.js";
import { narrowedType } from "../binding/expressions/pattern-types.js";
import { isSubtype } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { after, receiverOf, valueOf } from "../../syntax/tree/queries.js";
import { isDeconstruction, QUERY_METHODS } from "./pattern-methods.js";
import type { SourceType, Type } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { filesNamingType, type Uses } from "./uses.js";

/** A construct that calls a member of its operand by name. */
interface Construct {
  readonly names: RegExp;
  /** A file without this has no such construct. */
  readonly hint: RegExp;
  operand(model: Model, node: Node): Type | undefined;
}

const typeIf = (model: Model, node: Node | undefined): Type | undefined => node && typeOf(model, node);

const CONSTRUCTS: readonly Construct[] = [
  {
    names: /^Get(Async)?Enumerator$/,
    hint: /foreach|\.\./,
    operand: (model, node) =>
      typeIf(
        model,
        node.kind === "foreach_statement"
          ? node.get("right")
          : node.kind === "spread_element"
            ? valueOf(node)
            : undefined,
      ),
  },
  {
    names: /^GetAwaiter$/,
    hint: /await/,
    operand: (model, node) => (node.kind === "await_expression" ? typeOf(model, valueOf(node)) : undefined),
  },
  { names: /^Deconstruct$/, hint: /\(/, operand: deconstructed },
  {
    names: /^Add$/,
    hint: /new|\[/,
    operand: (model, node) =>
      isObjectInitializer(node) && node.namedChildren.some(({ kind }) => kind !== "assignment_expression")
        ? initializedType(model, node)
        : node.kind === "collection_expression"
          ? expectedType(model, node)
          : undefined,
  },
  { names: /^(Length|Count|Slice|this\[\])$/, hint: /\^|\.\.|\b(is|case|switch)\b/, operand: indexedFromEnd },
  {
    names: new RegExp(`^(${QUERY_METHODS.join("|")})$`),
    hint: /\bfrom\b/,
    operand: (model, node) => (node.kind === "from_clause" ? typeOf(model, valueOf(node)) : undefined),
  },
  {
    names: /^GetPinnableReference$/,
    hint: /\bfixed\b/,
    operand: (model, node) =>
      node.parent?.parent?.kind === "fixed_statement" ? typeIf(model, after(node, "=")) : undefined,
  },
];

/** Members of what `GetEnumerator` or `GetAwaiter` returns. */
const STEPS = /^(MoveNext|MoveNextAsync|Current|GetResult|IsCompleted)$/;

function deconstructed(model: Model, node: Node): Type | undefined {
  if (node.kind === "positional_pattern_clause") return narrowedType(model, node.parent ?? node);
  return isDeconstruction(node) ? deconstructedValue(model, node) : undefined;
}

function indexedFromEnd(model: Model, node: Node): Type | undefined {
  if (node.kind === "list_pattern") return narrowedType(model, node);
  const isFromEnd =
    node.kind === "range_expression" || (node.kind === "prefix_unary_expression" && !!node.first("^"));
  const list = isFromEnd && node.parent?.kind === "argument" ? node.parent.parent : undefined;
  const access = list?.kind === "bracketed_argument_list" ? list.parent : list;
  return access?.kind.startsWith("element_") ? typeIf(model, receiverOf(access)) : undefined;
}

/**
 * The code that reaches a member of a type, or of one below it, with no name written: `foreach`, `await`,
 * deconstruction, collection initializers, `^`, list patterns, queries and `fixed`.
 */
export function implicitUses(model: Model, type: SourceType, name: string): Uses {
  if (STEPS.test(name)) return { certain: stepProviders(model, type), possible: [] };
  const construct = CONSTRUCTS.find(({ names }) => names.test(name));
  const uses = { certain: [] as Node[], possible: [] as Node[] };
  if (!construct) return uses;
  const naming = new Set(filesNamingType(model, type));
  const files = model.files.filter(
    (file) => construct.hint.test(file.text) && file.projects.some((each) => projectSees(each, type)),
  );
  for (const node of files.flatMap((file) => syntaxOf(file).views.flatMap(descendants))) {
    const operand = construct.operand(model, node);
    // Operands of unknown type are everywhere. One counts only in a file that knows of the type.
    if (operand?.kind === "unknown" && naming.has(node.file)) uses.possible.push(node);
    else if (operand && isOrDerivesFrom(model, operand, type)) uses.certain.push(node);
  }
  return uses;
}

/** The type on which a construct calls a method of some name; nothing if it calls none of that name. */
export function implicitOperand(model: Model, node: Node, name: string): Type | undefined {
  return CONSTRUCTS.find(({ names }) => names.test(name))?.operand(model, node);
}

function isOrDerivesFrom(model: Model, operand: Type, type: SourceType): boolean {
  return lookupTypes(model, operand).some((each) => each.kind === "named" && each.symbol === type);
}

function stepProviders(model: Model, type: SourceType): Node[] {
  const members = filesNamingType(model, type)
    .flatMap((file) => model.typesIn(file))
    .flatMap((each) => each.members);
  return members
    .filter((member) => /^Get(Enumerator|AsyncEnumerator|Awaiter)$/.test(member.name))
    .filter(
      (member) => isSubtype(symbolOf(member.type) ?? member.owner, type) && member.type.kind === "named",
    )
    .map((member) => member.nameNode);
}
