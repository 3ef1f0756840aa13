import type { Member } from "./symbols.js";

/** A member that is yet to be declared: another, but for some parts. It keeps the declarations of that one. */
export function withSignature(member: Member, changes: Partial<Member>): Member {
  // A spread would miss the parts that a member works out only when asked.
  const { kind, name, owner, access, modifiers, type, refKind, typeParameters, parameters } = member;
  const { accessors, isExtension, explicitInterface, attributes, declarations } = member;
  return {
    ...member,
    ...{ kind, name, owner, access, modifiers, type, refKind, typeParameters, parameters },
    ...{ accessors, isExtension, explicitInterface, attributes, declarations },
    ...changes,
  };
}
