import type { Draft } from "../../../edit/draft.js";
import type { MemberBinding } from "../../../model/binding/bindings.js";
import { subtypesOf } from "../../../model/hierarchy/hierarchy.js";
import type { Operation } from "../../../model/operations/operation.js";
import { isSourceMember, type Type } from "../../../model/symbols/symbols.js";
import { keywordOf, partsOf, symbolOf, UNKNOWN } from "../../../model/symbols/types.js";
import { corresponds, membersNow, sameTypeAcross } from "../../scope/counterparts.js";
import { dispatchOn, runsSameCode } from "../../scope/equivalence.js";

/** Whether a value is known to have another static type: a type argument for its parameter, or another class. */
export function hasOtherType(draft: Draft, old: Type, now: Type): boolean {
  if (old.kind === "unknown" || now.kind === "unknown") return false;
  if ((old.kind === "parameter") !== (now.kind === "parameter")) return true;
  if (old.kind === "named" && now.kind === "named" && !corresponds(draft, old.symbol, now.symbol))
    return true;
  const parts = partsOf(now);
  return (
    old.kind === now.kind &&
    partsOf(old).some((part, index) => hasOtherType(draft, part, parts[index] ?? UNKNOWN))
  );
}

/** Whether two operations, each with a known target, run the same code. */
export function sameTarget(draft: Draft, was: Operation, now: Operation): boolean {
  const [old, current] = [was.target, now.target];
  if (old.kind === "predefined" && current.kind === "predefined")
    return was.kind === "conversion" || old.name === current.name;
  if (old.kind === "member" && current.kind === "predefined") return isGenericMath(was, now);
  return (
    old.kind === current.kind &&
    lostCandidates(draft, was, now).length === 0 &&
    gainedCandidates(draft, was, now).length === 0
  );
}

export function lostCandidates(draft: Draft, was: Operation, now: Operation): MemberBinding[] {
  return was.target.candidates.filter(
    (old) => !now.target.candidates.some((each) => sameCall(draft, old, each)),
  );
}

export function gainedCandidates(draft: Draft, was: Operation, now: Operation): MemberBinding[] {
  return now.target.candidates.filter(
    (each) => !was.target.candidates.some((old) => sameCall(draft, old, each)),
  );
}

/** The framework's numbers implement the operators of its interfaces with their predefined ones. */
function isGenericMath(was: Operation, now: Operation): boolean {
  return (
    was.target.candidates.every(
      ({ member }) => member.owner.kind === "interface" && !isSourceMember(member),
    ) && now.target.name?.split(" ").at(-1) === keywordOf(now.operands[0]?.type ?? UNKNOWN)
  );
}

function sameCall(draft: Draft, old: MemberBinding, now: MemberBinding): boolean {
  const sameTypeArguments =
    old.typeArguments.length !== now.typeArguments.length ||
    old.typeArguments.every((each, index) =>
      sameTypeAcross(draft, each, now.typeArguments[index] ?? UNKNOWN),
    );
  return (
    sameTypeArguments &&
    (runsSameCode(draft, old, now, old.receiver) ||
      dispatchesAlike(draft, old, now) ||
      isLibraryPair(old, now))
  );
}

/** Whether both members run the same code on each class that the receiver can now be. */
function dispatchesAlike(draft: Draft, old: MemberBinding, now: MemberBinding): boolean {
  const receiver = symbolOf(now.receiver);
  const [former] = membersNow(draft, old.member);
  if (!receiver || !former || receiver.kind === "interface") return false;
  return [receiver, ...subtypesOf(draft.model, receiver)].every((type) => {
    const [ran, runs] = [former, now.member].map((member) => dispatchOn(type, member));
    return ran?.some((one) =>
      runs?.some((other) => one.kind === "member" && other.kind === "member" && one.member === other.member),
    );
  });
}

/** A compiled type's own enumerator is taken to give what its interface's does. */
function isLibraryPair(old: MemberBinding, now: MemberBinding): boolean {
  return (
    old.member.name === now.member.name &&
    [old, now].every(({ member }) => !isSourceMember(member) && !member.isExtension) &&
    [old, now].some(({ member }) => member.owner.kind === "interface")
  );
}
