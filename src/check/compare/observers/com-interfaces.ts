import { signatureKey } from "../../../model/hierarchy/dispatch.js";
import { obstacle } from "../../../model/obstacle.js";
import { isAbstract, isStatic, type SourceMember, type SourceType } from "../../../model/symbols/symbols.js";
import { asDeclared, typeKey } from "../../../model/symbols/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { blaming, type Objection } from "../../faults.js";
import { DISPATCH_CHANGES, WOULD_NOT_COMPILE } from "../../reasons.js";
import { markOn } from "../../../model/symbols/attributes.js";

const COM_MARKS = ["ComImport", "GeneratedComInterface", "InterfaceType"];

/** Native code calls the members of a COM interface by their place, so it can only gain abstract ones at its end. */
export function comInterfaceFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    const mark = old?.kind === "interface" && COM_MARKS.map((name) => markOn(old, name)).find(Boolean);
    if (!old || !mark) return [];
    const [had, has] = [layoutOf(old), now?.kind === "interface" ? layoutOf(now) : []];
    const withCode = now?.kind === "interface" ? slotsOf(now).filter((each) => !isAbstract(each)) : [];
    if (withCode.length > 0) {
      const message = `${old.name} is a COM interface, whose members can have no body (CS0423).`;
      const blamed = withCode.map((each) => memberBefore(draft, each));
      return blaming(obstacle(WOULD_NOT_COMPILE, mark, message), blamed, [old]);
    }
    if (had.every((entry, index) => entry === has[index])) return [];
    const message = `Native code calls the members of the COM interface ${old.name} by their place.`;
    return blaming(obstacle(DISPATCH_CHANGES, mark, message), [], [old]);
  });
}

function slotsOf({ members }: SourceType): SourceMember[] {
  return members.filter((member) => !isStatic(member));
}

function layoutOf(type: SourceType): string[] {
  const slots = slotsOf(type).map((member) =>
    [member.name, signatureKey(asDeclared(member)), ...member.accessors.map(({ kind }) => kind)].join(),
  );
  return [type.interfaces.map(typeKey).join(), ...slots];
}
