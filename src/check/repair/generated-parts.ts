import type { Draft } from "../../edit/draft.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { claimOn, hasBaseAmong } from "../../model/observers/frameworks/declarations.js";
import type { Framework } from "../../model/observers/frameworks/framework.js";
import { FRAMEWORKS } from "../../model/observers/frameworks/table.js";
import { reflect } from "../../model/observers/shape.js";
import { isInView } from "../../model/observers/views.js";
import { obstacle } from "../../model/obstacle.js";
import { withContainers } from "../../model/symbols/access.js";
import type { SourceMember, SourceType } from "../../model/symbols/symbols.js";
import { blaming, patching, type Fault, type Objection } from "../faults.js";
import { SEEN_BY_FRAMEWORK } from "../reasons.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";

/** A generator needs each class that it writes a part for to be partial, and may need it to have some base. */
export function generatedPartFaults(draft: Draft): Fault[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) =>
    FRAMEWORKS.flatMap((framework): Fault[] => {
      const { needs, does } = framework;
      const causes = needs && now?.kind === "class" ? generatedFor(framework, now) : undefined;
      if (!needs || !now || !causes || (old && generatedFor(framework, old))) return [];
      const blamed = causes.map((member) => memberBefore(draft, member));
      const place = blamed[0]?.declarations[0]?.name ?? draft.placeBefore(now.nameNode) ?? now.nameNode;
      const lacking = (what: string): Objection =>
        blaming(obstacle(SEEN_BY_FRAMEWORK, place, `${now.name} would not ${what}, and ${does}.`), blamed, [
          old,
        ]);
      if (needs.bases && !hasBaseAmong(framework, now, needs.bases))
        return [{ finding: lacking(`derive from ${needs.bases[0]}`), repairs: [] }];
      const whole = withContainers(now).filter(({ modifiers }) => !modifiers.has("partial"));
      const patches = whole.flatMap(({ node }) => changeModifiers(node, { add: ["partial"] }));
      return whole.length > 0 ? [{ finding: lacking("be partial"), repairs: patching(...patches) }] : [];
    }),
  );
}

/** The members for whose sake a generator writes a part of a class; nothing if it writes none. */
function generatedFor(framework: Framework, type: SourceType): SourceMember[] | undefined {
  if (!framework.finds.all) return claimOn(framework, type) && [];
  const marked = type.members.filter(
    (member) =>
      member.attributes.length > 0 &&
      framework.views.some((view) => isInView(view, reflect(type, member)[0])),
  );
  return marked.length > 0 ? marked : undefined;
}
