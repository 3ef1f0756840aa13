import { bind } from "../../../model/binding/bind.js";
import { constructedType } from "../../../model/binding/calls/calls.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { bindType } from "../../../model/binding/names/type-names.js";
import { constructsQuietly } from "../../../model/flow/construction.js";
import { classChain } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { isAbstract, type Type } from "../../../model/symbols/symbols.js";
import { flatten, isUncertain, symbolOf, UNKNOWN } from "../../../model/symbols/types.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { enclosing, isInNameof } from "../../../syntax/tree/queries.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Aligner } from "./aligner.js";
import { allAligned, type Column, type Difference } from "./differences.js";
import { alignUses } from "./names.js";

const TYPE_TESTS = kinds("as_expression", "is_expression");

/** Whether a node is a type, and holds no expression as the `int[n]` after `new` does. */
export function isWrittenType(model: Model, node: Node): boolean {
  const { parent, field } = node;
  if (!node.named || (node.kind === "array_type" && descendants(node).some(isArraySize))) return false;
  if (field === "right" && TYPE_TESTS.has(parent?.kind)) return bind(model, node).kind !== "member";
  return field === "type" || field === "returns" || parent?.kind === "type_argument_list";
}

function isArraySize({ parent }: Node): boolean {
  return parent?.kind === "array_rank_specifier";
}

/** The type that is written at a node, or that `var` stands for. */
function typeAt(model: Model, node: Node): Type {
  if (node.kind !== "implicit_type") return bindType(model, node);
  const holder = node.parent?.first("variable_declarator") ?? node.parent;
  const name = holder?.namedChildren.find(declaresLocal);
  return name ? localType(model, name) : UNKNOWN;
}

/** Types that differ are one type of the base, if it has or can take a type parameter for them. */
export function alignTypes(aligner: Aligner, nodes: Column): Difference[] | undefined {
  const { model, types } = aligner;
  const [first] = nodes;
  if (!first || nodes.every(({ kind }) => kind === "implicit_type")) return [];
  const written = nodes.map((node) => typeAt(model, node));
  const isSpelledAlike = nodes.every(({ text }) => text === first.text);
  if (new Set(nodes.map(refWordsOf)).size > 1 || new Set(written.map(tupleNamesOf)).size > 1)
    return undefined;
  if (types.agree(written)) {
    const isKnown = written.every((type) => flatten(type).every(({ kind }) => kind !== "unknown"));
    return isSpelledAlike || (isKnown && !isInNameof(first)) ? [] : undefined;
  }
  // A type parameter has no place in an attribute (CS0416), and `nameof` would give its name.
  if (
    enclosing(first, "attribute") ||
    enclosing(first, "invocation_expression")?.get("function")?.text === "nameof" ||
    refWordsOf(first)
  )
    return undefined;
  const type = types.generalize(written, aligner.addsTypes);
  if (
    !type ||
    !(
      aligner.addsTypes ||
      flatten(type).every((part) => part.kind !== "parameter" || !types.isAdded(part.parameter))
    )
  )
    return undefined;
  const demands = types.demandsIn(type);
  const bounds = demands && allAligned(boundsAt(model, first), (bound) => types.demand(type, bound));
  const isOpen = flatten(type).some((part) => part.kind === "unread" && part.args.length > 0);
  const doubts: Difference[] = isOpen ? [{ kind: "doubt", nodes }] : [];
  return bounds && [{ kind: "type", nodes, type }, ...demands, ...bounds, ...doubts];
}

function refWordsOf(node: Node): string {
  const isRef = node.kind === "ref_type" || node.kind === "scoped_type";
  return isRef
    ? node.children
        .slice(0, -1)
        .map(({ text }) => text)
        .join(" ")
    : "";
}

function tupleNamesOf(type: Type): string {
  return flatten(type)
    .flatMap((part) => (part.kind === "named" && part.tupleNames) || [])
    .join();
}

/** What a place asks of a type parameter that stands in it (CS0155, CS0413, CS0208). */
function boundsAt(model: Model, { parent }: Node): (string | Type)[] {
  if (parent?.kind === "catch_declaration") return [model.framework("System.Exception")];
  if (parent?.kind === "as_expression") return ["class"];
  return parent?.kind === "sizeof_expression" || parent?.parent?.kind === "stackalloc_expression"
    ? ["unmanaged"]
    : [];
}

/** The type and the constructor of `new T(…)` or `new(…)`, whichever each copy writes. */
export function alignCreations(aligner: Aligner, creations: Column): Difference[] | undefined {
  const { model, types } = aligner;
  const created = creations.map((node) => constructedType(model, node));
  if (types.agree(created)) return alignUses(aligner, creations);
  const type = types.generalize(created);
  const demands = type && types.demandsIn(type);
  if (!type || !demands) return undefined;
  if (type.kind !== "parameter") {
    const nodes = creations.map((node) => node.get("type") ?? node);
    const uses = alignUses(aligner, creations);
    const doubts: Difference[] = created.some(isUncertain) ? [{ kind: "doubt", nodes }] : [];
    return uses && [{ kind: "type", nodes, type }, ...demands, ...uses, ...doubts];
  }
  const takesNothing = creations.every((node) => !node.first("argument_list")?.namedChildren.length);
  const bound =
    takesNothing && created.every((each) => isPlainlyMade(model, each)) && types.demand(type, "new()");
  return bound ? [{ kind: "creation", nodes: creations, type }, ...bound] : undefined;
}

/** `new T()` needs a public constructor and no required member (CS0310, CS9040), and wraps whatever that throws. */
function isPlainlyMade(model: Model, type: Type): boolean {
  const symbol = symbolOf(type);
  if (!symbol || isAbstract(symbol) || !constructsQuietly(model, type)) return false;
  const constructors = symbol.membersNamed(".ctor");
  const isOpen = constructors.some(
    ({ access, parameters }) => access === "public" && parameters.length === 0,
  );
  return (
    (isOpen || constructors.length === 0) &&
    classChain(symbol).every(({ members }) => members.every(({ modifiers }) => !modifiers.has("required")))
  );
}
