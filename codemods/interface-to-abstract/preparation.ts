import { implementersOf } from "../../src/model/hierarchy.js";
import type { SourceType } from "../../src/model/symbols.js";
import { symbolOf } from "../../src/model/types.js";
import { Draft } from "../../src/rewrite/draft.js";
import type { Edit } from "../../src/rewrite/edits.js";
import { makePublic } from "../../src/rewrite/explicit.js";
import type { Planned } from "../../src/rewrite/lift/captured-parameters.js";
import { planPrepared } from "../../src/rewrite/lift/preparation.js";
import { bestDesign, type Candidate, type Design } from "./design.js";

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
      contract: find(wanted.contract),
      classes: wanted.classes.map(find),
    };
    const design = bestDesign(candidate, excluded);
    return { draft, candidate, design, table: design.table, plan: design.plan };
  };
  const start = Draft.of(wanted.model);
  return planPrepared(wanted.replaces ? start.apply(publishExplicitMembers(wanted)) : start, planIn);
}

/** Explicit implementations will have no interface left to name, so they become public first. */
function publishExplicitMembers({ model, contract }: Candidate): Edit[] {
  return implementersOf(model, contract)
    .flatMap(({ members }) => members.filter((member) => symbolOf(member.explicitInterface) === contract))
    .flatMap((member) => makePublic(member));
}
