import {
  accessOfType,
  covers,
  effectiveAccess,
  narrowest,
  signatureTypes,
  withContainers,
} from "../symbols/access.js";
import { modifiersOf } from "../../syntax/tree/queries.js";
import {
  memberLabel,
  type MemberKind,
  type SourceMember,
  type Type,
  type TypeSymbol,
} from "../symbols/symbols.js";
import { flatten } from "../symbols/types.js";
import type { Diagnostic } from "./diagnostic.js";
import { branchDeclarations } from "../conditions.js";

/** For a member's own type, and for the type of a parameter. */
const CODES: Readonly<Record<MemberKind, readonly [string, string?]>> = {
  constructor: ["CS0051"],
  finalizer: ["CS0050"],
  method: ["CS0050", "CS0051"],
  field: ["CS0052"],
  property: ["CS0053"],
  indexer: ["CS0054", "CS0055"],
  operator: ["CS0056", "CS0057"],
  event: ["CS7025"],
};

/** A member is no more visible than the types in its signature. */
export function exposureDiagnostics(member: SourceMember): Diagnostic[] {
  const visibility = narrowest(member.access, effectiveAccess(member.owner));
  // A nested type's access is measured from its container, which a single word cannot express.
  const isHidden = (part: Type): boolean =>
    part.kind === "named" &&
    (!part.symbol.container ||
      part.symbol.container === member.owner ||
      visibility === "public" ||
      accessOfType(part) === "internal") &&
    !covers(accessOfType({ ...part, args: [] }), visibility);
  const isHiddenInBranch = (part: Type): boolean =>
    visibility === "public" &&
    part.kind === "named" &&
    isSometimesPublic(part.symbol) &&
    !isSometimesPublic(member.owner);
  const exposes = (type: Type): boolean =>
    flatten(type).some((part) => isHidden(part) || isHiddenInBranch(part));
  if (visibility === "private" || !signatureTypes(member).some(exposes)) return [];
  const [ofType, ofParameter = "CS0051"] = CODES[member.kind];
  const message = `${memberLabel(member)} is more visible than a type in its signature`;
  return [{ code: exposes(member.type) ? ofType : ofParameter, type: member.owner, member, message }];
}

/** Whether an `#if` chooses between `public` and a narrower access, for a type or one around it. */
function isSometimesPublic(symbol: TypeSymbol): boolean {
  return withContainers(symbol).some(
    (each) =>
      each.modifiers.has("public") &&
      branchDeclarations(each).some((node) => !modifiersOf(node).includes("public")),
  );
}
