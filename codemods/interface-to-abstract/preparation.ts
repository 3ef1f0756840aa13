import { implementersOf } from "../../src/model/hierarchy.js";
import type { SourceType } from "../../src/model/symbols.js";
import { symbolOf } from "../../src/model/types.js";
import { storeCapturedParameters } from "../../src/rewrite/captured-parameters.js";
import { Draft } from "../../src/rewrite/draft.js";
import type { Edit } from "../../src/rewrite/edits.js";
import { makePublic } from "../../src/rewrite/explicit.js";
import { bestDesign, worthOf, type Candidate, type Design } from "./design.js";

/** A candidate in the model of a draft that has made it ready, and the best base for it there. */
export interface Prepared {
  readonly draft: Draft;
  readonly candidate: Candidate;
  readonly design: Design;
}

export function prepare(wanted: Candidate, excluded: ReadonlySet<string>): Prepared {
  const after = (draft: Draft, edits: readonly Edit[]): Prepared => {
    const next = edits.length ? draft.apply(edits) : draft;
    const find = (type: SourceType): SourceType => next.model.typeByKey(type.key) ?? type;
    const candidate = {
      ...wanted,
      model: next.model,
      contract: find(wanted.contract),
      classes: wanted.classes.map(find),
    };
    return { draft: next, candidate, design: bestDesign(candidate, excluded) };
  };
  const plain = after(Draft.of(wanted.model), wanted.replaces ? publishExplicitMembers(wanted) : []);
  const { table, plan } = plain.design;
  const blocked = plan.blocked
    .flatMap(({ row }) => table.variantsOf(row)[0] ?? [])
    .map(({ member }) => member);
  const fields = storeCapturedParameters(table.model, blocked);
  const stored = fields.length ? after(plain.draft, fields) : plain;
  return stored.design.plan.blocked.length < plan.blocked.length &&
    worthOf(stored.design) > worthOf(plain.design)
    ? stored
    : plain;
}

/** Explicit implementations will have no interface left to name, so they become public first. */
function publishExplicitMembers({ model, contract }: Candidate): Edit[] {
  return implementersOf(model, contract)
    .flatMap(({ members }) => members.filter((member) => symbolOf(member.explicitInterface) === contract))
    .flatMap((member) => makePublic(member));
}
