import type { Model } from "../../src/model/model.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { isSourceMember, isStatic, type SourceMember } from "../../src/model/symbols/symbols.js";
import { replace, standingFor, type Patch } from "../../src/edit/code.js";
import { explicitHeader } from "../../src/moves/defaults/copies.js";
import { addMember, unite, type Edit, type NewMember } from "../../src/edit/edits.js";
import { copyMember, removeMembers } from "../../src/edit/generate/members.js";
import { INHERITANCE_WORDS } from "../../src/edit/generate/modifiers.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { usesThroughCasts, type Repetition } from "./repetitions.js";
import { carriedComments, takeBody } from "../../src/moves/body.js";
import { spellOutArguments } from "../../src/moves/interfaces/explicit.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { bind } from "../../src/model/binding/bind.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import { parameterType } from "../../src/model/symbols/types.js";
import { qualifyByType } from "../../src/edit/generate/casts.js";
import { selfParameterOf } from "../../src/model/hierarchy/defaults.js";

/** One body that becomes a default, and the copies that go. */
export interface Promotion {
  readonly repetition: Repetition;
  readonly original: PlacedMember;
  readonly removed: readonly SourceMember[];
}

export function promotionEdits(model: Model, promotion: Promotion): Edit[] {
  const {
    repetition: { iface, slot },
    removed,
  } = promotion;
  const declared = slot.member.owner === iface && isSourceMember(slot.member) ? slot.member : undefined;
  return [
    ...(declared
      ? becomeDefault(model, promotion, declared)
      : [addMember(iface.node, inheritedDefault(model, promotion))]),
    unite(promotion.original.member, ...removed, ...(declared ? [declared] : [])),

    ...removeMembers(removed),
    ...removed.flatMap((member) => spellOutArguments(model, member, slot.member)),
  ];
}

/** A class casts itself to `IBox<int>`, where the default needs `IBox<T>`. */
function openCasts(model: Model, { repetition, original }: Promotion): Patch[] {
  return usesThroughCasts(model, repetition.iface, original.member).flatMap(({ cast, target }) => {
    const written = cast.get("type");
    return written && target.args.length ? replace(written, typeCode(target)) : [];
  });
}

/** An interface reaches a static abstract member only through a type parameter (CS8926). */
function throughSelf(model: Model, { repetition, original: { member } }: Promotion): Patch[] {
  const self = selfParameterOf(repetition.iface);
  const isOwnStatic = (site: Node): boolean =>
    candidatesOf(bind(model, site)).some(
      (each) => isStatic(each.member) && each.member.owner === member.owner,
    );
  const sites = bodiesOf(member.node)
    .flatMap(descendants)
    .filter((site) => site.kind === "identifier" && self && isOwnStatic(site));
  return self ? sites.map((site) => qualifyByType(site, parameterType(self))) : [];
}

/** The interface keeps its own header, and takes the body with the comments that it lacks. */
function becomeDefault(model: Model, promotion: Promotion, declared: SourceMember): Edit[] {
  const { member, substitution } = promotion.original;
  return [
    ...carriedComments(model, member, declared),
    ...takeBody(model, member, declared, substitution, [
      ...openCasts(model, promotion),
      ...throughSelf(model, promotion),
    ]),
    // The name ties the member to the class's, whose settings the check then carries over.
    replace(declared.nameNode, standingFor(member.nameNode, declared.nameNode.text)),
  ];
}

/** A child interface gives a parent's member a body only as `IParent.M`. */
function inheritedDefault(model: Model, promotion: Promotion): NewMember {
  const { member, substitution } = promotion.original;
  const { owner } = promotion.repetition.slot;
  const specifier = member.node.first("explicit_interface_specifier")?.namedChildren[0];
  const header = specifier
    ? owner.args.length
      ? [replace(specifier, typeCode(owner))]
      : []
    : explicitHeader(member, owner);
  const patches = [...header, ...openCasts(model, promotion), ...throughSelf(model, promotion)];
  return copyMember(model, member, {
    substitution,
    patches,
    modifiers: { access: "none", drop: INHERITANCE_WORDS },
  });
}
