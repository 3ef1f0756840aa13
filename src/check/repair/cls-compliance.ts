import { isClsCompliant, isPublicApi, signatureTypes, withContainers } from "../../model/symbols/access.js";
import { directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isAbstract,
  isSourceType,
  memberLabel,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { flatten, keywordOf, symbolOf } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertBefore, type Code } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { blaming, patching, type Fault } from "../faults.js";
import { WOULD_NOT_COMPILE } from "../reasons.js";
import { markOn } from "../../model/symbols/attributes.js";
import { hasToken } from "../../syntax/tree/tokens.js";

const ATTRIBUTE: Code = [
  {
    kind: "text",
    text: "CLSCompliant",
    means: { namespace: "System", path: ["CLSCompliantAttribute"], arity: 0 },
  },
];

/**
 * In an assembly that is marked CLS-compliant, what is not compliant must say so (CS3001 to CS3003, CS3009, CS3027).
 * Only a whole type can say it of an abstract member (CS3010, CS3011).
 */
export function clsFaults(draft: Draft): Fault[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }): Fault[] => {
    if (!now || !isPublicApi(now) || isExempt(now) || !isClsCompliant(draft.model, now.project)) return [];
    const members = now.members.filter(
      (member) => offends(member) && memberBefore(draft, member)?.owner.key !== now.key,
    );
    const inherits =
      !old &&
      (now.kind === "interface" ? now.interfaces : [now.base]).some((each) => each && isForeign(each));
    const fault = (message: string, marked: Node | undefined, blamed?: SourceMember): Fault => {
      const finding = obstacle(
        WOULD_NOT_COMPILE,
        draft.placeBefore((blamed ?? now).nameNode) ?? now.nameNode,
        message,
      );
      return {
        finding: blaming(finding, [memberBefore(draft, blamed)], [old]),
        repairs: marked ? patching(insertBefore(marked, code`[${ATTRIBUTE}(false)]\n`)) : [],
      };
    };
    const isRebased = !!old?.base && !!now.base && isForeign(now.base) && !isForeign(old.base);
    // A new base in this project gets a fault of its own, and a mark.
    if (isRebased && symbolOf(now.base)?.declarations[0]?.project !== now.project)
      return [fault(`The base of ${now.name} would not be CLS-compliant (CS3009).`, undefined)];
    if (members.length === 0 && !inherits) return [];
    const derivedTypes = directSubtypes(draft.model, now).filter(
      (each) => each.kind === now.kind && isPublicApi(each),
    );
    if (!old && derivedTypes.every(isExempt))
      return [fault(`${now.name} would not be CLS-compliant.`, now.node)];
    return members.map((member) =>
      fault(
        `${memberLabel(member)} would not be CLS-compliant (CS3001).`,
        mustBeImplemented(member) ? undefined : member.node,
        member,
      ),
    );
  });
}

function offends(member: SourceMember): boolean {
  if (!isPublicApi(member)) return false;
  return member.attributes.includes("CLSCompliant(false)")
    ? mustBeImplemented(member)
    : signatureTypes(member).flatMap(flatten).some(isForeign);
}

function mustBeImplemented(member: SourceMember): boolean {
  return isAbstract(member) || member.owner.kind === "interface";
}

/** Whether a type is outside the common language specification. */
function isForeign(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol && isSourceType(symbol))
    return isExempt(symbol) || !isClsCompliant(symbol.model, symbol.project);
  return type.kind === "pointer" || /^(sbyte|ushort|uint|ulong|nuint)$/.test(keywordOf(type) ?? "");
}

function isExempt(type: SourceType): boolean {
  return withContainers(type).some((each) => {
    const mark = markOn(each, "CLSCompliant");
    return !!mark && hasToken(mark, "false");
  });
}
