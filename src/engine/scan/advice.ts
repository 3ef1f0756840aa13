import { groupBy, unique } from "../../base/collections.js";
import type { Outcome, Proposal, ScanLimits } from "../../kit/codemod.js";
import { tooSmall } from "../../kit/outcomes.js";
import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { copiesRemovedBy, linesSavedBy, type Copy } from "../plan/copies.js";
import { isMigration } from "./migrations.js";
import { constantOf, linesOfSubstance } from "./substance.js";

/** Runs the codemod again as `--type` and `--member` would. */
type Narrow = (types: readonly SourceType[], members: readonly string[]) => readonly Outcome[];

/** What `scan` makes of a remedy for repeated code: all of it, a part, a mere count, or nothing. */
export function advise(model: Model, proposal: Proposal, limits: ScanLimits, narrow?: Narrow): Outcome[] {
  const { subject, selects, covers, files } = proposal;
  const copies = copiesRemovedBy(model, files);
  if (copies.some(({ member }) => isMigration(member.owner))) return [];
  const substance = repeatedSubstance(model, copies);
  if (substance <= 0) return [];

  const saved = linesSavedBy(files);
  // Constants and stored arguments may go along with shared code, but they make up no more than half of its worth.
  const small = tooSmall({ scan: limits }, subject, Math.min(saved, 2 * substance));
  if (small) return [small];
  const answers = copies
    .filter((copy) => isAnswer(model, subject.type, copy))
    .map(({ member }) => member.name);
  if (answers.length === 0) return [proposal];

  const type = selects?.type ?? [subject.type];
  const member = unique(covers?.members ?? []).filter((name) => !answers.includes(name));
  if (!narrow || member.length === 0) return [];
  return narrow(type, member)
    .filter((outcome) => outcome.kind === "proposal")
    .filter(({ risks }) => risks.length > 0 === proposal.risks.length > 0)
    .flatMap((narrowed) => advise(model, { ...narrowed, selects: { type, member } }, limits));
}

/** The lines of real code in all the copies but the one that must stay. */
export function repeatedSubstance(model: Model, copies: readonly Copy[]): number {
  const sizes = [...groupBy(copies, ({ member }) => member.owner).values()].map((own) =>
    own.reduce((sum, copy) => sum + linesOfSubstance(model, copy), 0),
  );
  return sizes.reduce((sum, size) => sum + size, 0) - Math.max(0, ...sizes);
}

/** Where classes give different constants, each must go on choosing: the commonest is no default for the next class. */
function isAnswer(model: Model, supertype: SourceType, { member }: Copy): boolean {
  const own = member.kind === "field" ? undefined : constantOf(model, member);
  if (own === undefined) return false;
  return subtypesOf(model, supertype)
    .flatMap(({ members }) => members.filter(({ name }) => name === member.name))
    .some((other) => (constantOf(model, other) ?? own) !== own);
}
