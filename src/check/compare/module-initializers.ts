import { unique } from "../../base/collections.js";
import { obstacle } from "../../model/obstacle.js";
import { memberLabel, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import type { Draft } from "../../edit/draft.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { blaming, type Objection } from "../faults.js";
import { DISPATCH_CHANGES } from "../reasons.js";

/** Each `[ModuleInitializer]` runs once, in the order of the source, so none can be merged, copied or moved. */
export function moduleInitializerFindings(draft: Draft): Objection[] {
  const initializersOf = (type: SourceType | undefined): SourceMember[] =>
    type?.members.filter(({ attributes }) => attributes.includes("ModuleInitializer")) ?? [];
  const gone = disturbanceOf(draft).edited.flatMap(({ old, now }) =>
    initializersOf(old).filter(({ name }) => !initializersOf(now).some((each) => each.name === name)),
  );
  return unique(gone).map((member) => {
    const message = `${memberLabel(member)} runs when its assembly loads, once for each copy.`;
    return blaming(obstacle(DISPATCH_CHANGES, member.nameNode, message), [member]);
  });
}
