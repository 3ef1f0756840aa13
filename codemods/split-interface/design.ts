import type { Request } from "../../src/kit/codemod.js";
import { signatureTypes } from "../../src/model/symbols/access.js";
import { helpersOf, leavingHelpers } from "../../src/model/hierarchy/defaults.js";
import type { Model } from "../../src/model/model.js";
import { isStatic, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { parametersNeededBy, type NewInterface } from "../../src/moves/interfaces/new-interface.js";
import { crefFrom, type Placement } from "../../src/edit/generate/new-type.js";
import { locate } from "../../src/kit/placement.js";
import { canLeaveBody, needsInterface } from "./bodies.js";
import { isSettable, isUntyped, parentsHiddenBy, parentsUsedBy, typesIn } from "./selection.js";
import { mentionsOwn } from "./untyped.js";

export interface Split {
  readonly model: Model;
  readonly request: Request;
  readonly iface: SourceType;
  readonly name: string;
}

/** What becomes of the chosen members. */
export interface Division {
  /** They move with their code, and with the private members that only they use. */
  readonly whole: readonly SourceMember[];
  /** They move as declarations, and the old interface keeps their bodies. */
  readonly declared: readonly SourceMember[];
  /** They stay, and the new interface declares their getters. */
  readonly settable: readonly SourceMember[];
  /** They stay, and the new interface declares them with an `object` for their result. */
  readonly untyped: readonly SourceMember[];
}

export function divide(split: Split, all: readonly SourceMember[]): Division {
  const { model, request, iface } = split;
  const untyped = all.filter((member) => isUntyped(request, member));
  const chosen = all.filter((member) => !untyped.includes(member));
  const settable = request.has("read-only") ? chosen.filter(isSettable) : [];
  const isGeneric = (member: SourceMember): boolean =>
    request.has("non-generic") &&
    [...typesIn(model, member), ...parentsUsedBy(model, member)].some((type) => mentionsOwn(iface, type));
  const canGo = (helper: SourceMember): boolean =>
    (!isStatic(helper) || helper.kind === "method" || helper.modifiers.has("const") || iface.arity === 0) &&
    !isGeneric(helper) &&
    !needsInterface(model, helper, [...chosen, ...helpersOf(model, [helper], () => true), helper]);
  let whole = chosen.filter((member) => !settable.includes(member));
  for (;;) {
    const helpers = leavingHelpers(model, whole, helpersOf(model, whole, canGo));
    const isTied = (member: SourceMember): boolean =>
      !request.has("detach") &&
      canLeaveBody(member) &&
      (isGeneric(member) || needsInterface(model, member, [...chosen, ...helpers]));
    if (!whole.some(isTied))
      return {
        whole: [...whole, ...helpers],
        settable,
        untyped,
        declared: chosen.filter((member) => ![...whole, ...settable].includes(member)),
      };
    whole = whole.filter((member) => !isTied(member));
  }
}

export function designOf(
  split: Split,
  { whole, declared, settable }: Division,
): Omit<NewInterface, "members"> {
  const { model, request, iface, name } = split;
  const needed = new Set([
    ...[...whole, ...declared, ...settable].flatMap(parentsHiddenBy),
    ...whole.flatMap((member) => parentsUsedBy(model, member)),
  ]);
  const takesAll = request.members.length === 0 && !request.has("read-only");
  const parents = iface.interfaces.filter((parent) =>
    request.has("non-generic")
      ? !mentionsOwn(iface, parent) && (takesAll || needed.has(parent))
      : needed.has(parent),
  );
  const named = [
    ...parents,
    ...[...declared, ...settable].flatMap(signatureTypes),
    ...whole.flatMap((member) => typesIn(model, member)),
  ];
  const typeParameters = parametersNeededBy(named, iface.typeParameters);
  const placement = locate(model, request, { beside: iface, name, arity: typeParameters.length });
  return { placement, access: iface.access, typeParameters, parents, summary: summaryOf(split, placement) };
}

function summaryOf({ request, iface }: Split, placement: Placement): string {
  const link = crefFrom(placement, iface);
  if (request.has("read-only")) return `A read-only view of ${link}.`;
  if (request.has("non-generic")) return `What every ${link} has, whatever its type arguments.`;
  return request.has("detach")
    ? `What only some implementers of ${link} can do.`
    : `The part of ${link} that can be used by itself.`;
}
