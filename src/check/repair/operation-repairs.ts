import { insertAfter, insertBefore, remove, type Patch } from "../../edit/code.js";
import { castExpression } from "../../edit/generate/casts.js";
import { isWritable } from "../../edit/generate/type-code.js";
import type { MemberBinding } from "../../model/binding/bindings.js";
import type { Operand } from "../../model/binding/conversions/classification.js";
import { isRefStruct } from "../../model/binding/conversions/conversions.js";
import { lookupTypes } from "../../model/binding/names/member-lookup.js";
import { operatorUse } from "../../model/binding/operators/operators.js";
import { allSupertypes } from "../../model/hierarchy/hierarchy.js";
import type { Operation } from "../../model/operations/operation.js";
import type { Type, TypeSymbol } from "../../model/symbols/symbols.js";
import { instanceType, isNamed, mayChangeInPlace, symbolOf } from "../../model/symbols/types.js";
import { nameOf, unwrap } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { importingExtensions } from "../compare/bindings/unread-sites.js";
import { patching, type Fault, type Repair } from "../faults.js";
import { membersNow, typeNow } from "../scope/counterparts.js";
import { isNew, type Site } from "../scope/sites.js";

/** An operand that has another static type than it had. */
export interface Change {
  readonly old: Type;
  readonly operand: Operand;
}

/** The usings of the extension members that an operation no longer finds. */
export function importsFor(site: Site, lost: readonly MemberBinding[]): Fault | undefined {
  const extensions = lost.flatMap(({ member, via }) =>
    membersNow(site.draft, member)
      .filter((now) => now.isExtension && (site.isMoved || !member.isExtension))
      .map((now) => ({ member: now, owner: instanceType(now.owner), via })),
  );
  return extensions.length > 0 ? importingExtensions(site, extensions) : undefined;
}

/** Casts each operand back to the type by which the operation was chosen. */
export function pins(site: Site, was: Operation, changes: readonly Change[]): Repair[] {
  if (was.name.startsWith("?")) {
    // A struct is never null, and its text is a string with or without the `?`.
    const mark = nameOf(site.node) === "ToString" ? site.node.first("?") : undefined;
    return mark ? patching(remove(mark)) : [];
  }
  const patches = changes.flatMap((change) => pin(site, was, change));
  return patches.length > 0 ? patching(...patches) : [];
}

function pin(site: Site, was: Operation, change: Change): Patch[] {
  const { node, type } = change.operand;
  if (!node || !isCastable(site, node) || isRefStruct(type)) return [];
  // A `Lock` that is converted gets CS9216.
  if (isNamed(type, "System.Threading.Lock")) return [];
  // A call on a boxed struct would work on the copy.
  if (was.kind === "call" && mayChangeInPlace(type)) return [];
  const symbol = formerSymbol(site, was, change);
  const wanted = allSupertypes(site.draft.model, type).find((each) => symbolOf(each)?.key === symbol?.key);
  if (!symbol || !wanted || symbol === symbolOf(type) || !isWritable(wanted)) return [];
  const mayBeNull = symbol.key === "System.Object" && was.kind !== "conversion";
  const cast = castExpression(node, { ...wanted, annotated: mayBeNull || type.annotated });
  const isPostfix = node.parent?.kind === "switch_expression" || node.parent?.kind === "with_expression";
  return isPostfix ? [insertBefore(node, "("), ...cast, insertAfter(node, ")")] : cast;
}

function isCastable({ draft }: Site, node: Node): boolean {
  const { kind } = unwrap(node);
  const use = node.parent && operatorUse(node.parent);
  const isPinned = kind === "cast_expression" && isNew(draft, unwrap(node));
  return !isPinned && kind !== "default_expression" && !(use?.assigns && use.operands[0] === node);
}

/** A type parameter has what its constraints have. A cast would change what is inferred from it. */
function formerSymbol({ draft }: Site, was: Operation, { old, operand }: Change): TypeSymbol | undefined {
  const own = symbolOf(old);
  const current = own && typeNow(draft, own);
  if (own && current !== symbolOf(operand.type)) return current;
  if (was.kind === "other" || was.kind === "creation") return undefined;
  if (own) return was.kind === "test" ? symbolOf(draft.model.framework("object")) : undefined;
  const bounds = lookupTypes(draft.before, old).flatMap((each) => symbolOf(each) ?? []);
  const [called] = was.kind === "call" && was.operands[0]?.type === old ? was.target.candidates : [];
  const receiver = called?.isReduced ? symbolOf(called.member.parameters[0]?.type) : called?.member.owner;
  const bound = receiver ?? bounds.find(({ kind }) => kind === "class");
  // A constant pattern takes an `object`, and no `Enum` or `ValueType` (CS0029).
  if (was.kind === "test" && /^System\.(Enum|ValueType)$/.test(bound?.key ?? ""))
    return symbolOf(draft.model.framework("object"));
  return bound && typeNow(draft, bound);
}
