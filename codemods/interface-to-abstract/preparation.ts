import { implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { Draft } from "../../src/edit/draft.js";
import type { Edit } from "../../src/edit/edits.js";
import { makePublic } from "../../src/moves/interfaces/explicit.js";
import type { Planned } from "../../src/moves/pull-up/captured-parameters.js";
import { bestDesign, type Candidate, type Design } from "./design.js";
import { planPrepared } from "../../src/moves/pull-up/shared-fields.js";

/** A candidate in the model of a draft that has made it ready, and the best base for it there. */
export interface Prepared extends Planned {
  readonly candidate: Candidate;
  readonly design: Design;
}

export function prepare(wanted: Candidate, excluded: ReadonlySet<string>): Prepared {
  const planIn = (draft: Draft): Prepared => {
    const { model } = draft;
    const find = (type: SourceType): SourceType => model.typeByKey(type.key) ?? type;
    const candidate = {
      ...wanted,
      model,
      iface: find(wanted.iface),
      classes: wanted.classes.map(find),
    };
    const design = bestDesign(candidate, excluded);
    return { draft, candidate, design, table: design.table, plan: design.plan };
  };
  const start = Draft.of(wanted.model);
  return planPrepared(wanted.replaces ? start.apply(publishExplicitMembers(wanted)) : start, planIn);
}

/** Explicit implementations will have no interface left to name, so they become public first. */
function publishExplicitMembers({ model, iface }: Candidate): Edit[] {
  return implementersOf(model, iface)
    .flatMap(({ members }) => members.filter((member) => symbolOf(member.explicitInterface) === iface))
    .flatMap((member) => makePublic(member));
}
