import { Draft } from "../../src/edit/draft.js";
import type { Edit, NewMember } from "../../src/edit/edits.js";
import type { Model } from "../../src/model/model.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { addForwarder, castThis } from "../../src/moves/forwarders.js";
import {
  asDeclared,
  instanceType,
  mentions,
  symbolOf,
  withoutNullable,
} from "../../src/model/symbols/types.js";
import { boundMembersNamed, implementationOf, sameSignature } from "../../src/model/hierarchy/dispatch.js";
import { constructionsOf, implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import { declareIn } from "../../src/moves/stubs.js";
import { foreignImplementers } from "../../src/moves/defaults/edits.js";
import { implementsOnce } from "../../src/moves/pull-up/interface-base.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import { obstacle } from "../../src/model/obstacle.js";
import { rivalOf } from "../../src/model/hierarchy/slots.js";
import { signatureTypes } from "../../src/model/symbols/access.js";
import { withSignature } from "../../src/model/symbols/signature.js";

/** Whether a member names its interface's type parameters only in a result that an `object` can hold. */
export function canBeUntyped(member: SourceMember): boolean {
  const { owner, type, kind } = member;
  const canBox = type.kind !== "pointer" && !symbolOf(type)?.modifiers.has("ref") && !member.refKind;
  return (
    !isStatic(member) &&
    member.access === "public" &&
    (kind === "method" || accessorOf(member, "get")?.access === "public") &&
    canBox &&
    mentionsOwn(owner, type) &&
    !signatureTypes(member)
      .slice(1)
      .some((each) => mentionsOwn(owner, each))
  );
}

/** The member again, with an `object` for its result. */
export function untypedDeclaration(model: Model, member: SourceMember): NewMember {
  const { type } = member;
  const isNeverNull = (each: string): boolean => ["class", "struct", "unmanaged", "notnull"].includes(each);
  const mayBeNull =
    type.kind === "parameter"
      ? !type.parameter.keywords.some(isNeverNull) &&
        type.parameter.constraints.every((each) => each.annotated)
      : withoutNullable(type) !== type;
  const result = { ...model.framework("object"), annotated: !!type.annotated || mayBeNull };
  const accessors = member.accessors.filter(({ kind }) => kind === "get");
  return declareIn(member.owner, asDeclared(withSignature(member, { type: result, accessors })), {
    modifiers: [],
  });
}

/** Each implementer passes the untyped member on to the typed one. The edits are to the draft's model. */
export function untypedForwarders(draft: Draft, members: readonly SourceMember[], name: string): Edit[] {
  return members.flatMap((old) => {
    const [typed] = membersNow(draft, old).filter(isSourceMember);
    const base = typed?.owner.interfaces.find((each) => symbolOf(each)?.name === name);
    const untyped =
      base &&
      typed &&
      boundMembersNamed(base, old.name).find((each) => sameSignature(each, asDeclared(typed)));
    if (!typed || !untyped) return [];
    return implementersOf(draft.model, typed.owner).flatMap((type) => {
      const [owner] = constructionsOf(instanceType(type), typed.owner);
      const slot = owner && { member: typed, owner };
      const own = slot && rivalOf(type, slot)?.member;
      const runs = slot && implementationOf(instanceType(type), slot);
      const isDirect = own && runs?.kind === "member" && runs.member === own;
      return owner
        ? addForwarder(type, untyped, isDirect ? own : typed, isDirect ? undefined : castThis(owner))
        : [];
    });
  });
}

/** One untyped member cannot stand for two typed ones. */
export function untypedFindings(model: Model, member: SourceMember): Objection[] {
  const twice = implementersOf(model, member.owner).find((type) => !implementsOnce(type, member.owner));
  const message = `${twice?.name} implements ${member.owner.name} in two ways, and could pass ${member.name} on to only one.`;
  return [
    ...(twice ? [blaming(obstacle(WOULD_NOT_COMPILE, twice.nameNode, message), [member])] : []),
    ...foreignImplementers(model, member.owner),
  ];
}

export function mentionsOwn(iface: SourceType, type: Type): boolean {
  return mentions(type, (part) => part.kind === "parameter" && iface.typeParameters.includes(part.parameter));
}
