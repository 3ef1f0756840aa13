import { groupBy, unique } from "../../base/collections.js";
import type { Difference, Outcome, Proposal, ScanLimits } from "../../kit/codemod.js";
import { tooSmall } from "../../kit/outcomes.js";
import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { codeLinesIn } from "../../syntax/code-lines.js";
import { contains } from "../../syntax/tree/queries.js";
import { copiesRemovedBy, linesSavedBy, type Copy } from "../plan/copies.js";
import { isMigration } from "./migrations.js";
import { constantOf, linesOfSubstance } from "./substance.js";

/** What a new base must save in each class but the first. A lower `--min-lines` lowers this too. */
const LINES_FOR_EACH_CLASS = 3;

/** The shared lines that a body must have for each step that it gets, and more where a class would owe many. */
const LINES_FOR_EACH_STEP = 3;
const FEW_STEPS = 4;
const LINES_FOR_EACH_OF_MANY_STEPS = 10;

/** What is left of a proposal. `isPlain` says that it is made without the flags that `scan` sets. */
export type Advised = Outcome & { readonly isPlain?: boolean };

/** Runs the codemod again, as `--type` and `--member` would. */
export type Rerun = (
  types: readonly SourceType[],
  members: readonly string[],
  isPlain: boolean,
) => Proposal[];

/**
 * What `scan` makes of a remedy for repeated code: all of it, a mere count, or nothing. If only some members are
 * unwanted it tries without those, and then with exact copies alone.
 */
export function advise(model: Model, proposal: Proposal, limits: ScanLimits, rerun: Rerun): Advised[] {
  const type = proposal.selects?.type ?? [proposal.subject.type];
  const narrow = (wide: Proposal, isPlain: boolean): Advised[] => {
    const { outcomes, member } = judge(model, wide, limits);
    if (member.length === 0) return outcomes.map((each) => ({ ...each, isPlain }));
    return rerun(type, member, isPlain)
      .flatMap((narrowed) => judge(model, { ...narrowed, selects: { type, member } }, limits).outcomes)
      .map((each) => ({ ...each, isPlain }));
  };
  const advised = narrow(proposal, false);
  if (advised.length > 0 || !proposal.differences?.length || proposal.subject.member !== undefined)
    return advised;
  return rerun(type, [], true).flatMap((plain) => narrow(plain, true));
}

export function scanLimits(minLinesAt: ScanLimits["minLinesAt"]): ScanLimits {
  const limits: ScanLimits = {
    minLinesAt,
    mayList(model, proposal) {
      const { outcomes, member } = judge(model, proposal, limits);
      return outcomes.includes(proposal) || member.length > 0;
    },
  };
  return limits;
}

/** What to list of a proposal, or else the members to try it with again. */
function judge(
  model: Model,
  proposal: Proposal,
  limits: ScanLimits,
): { outcomes: Outcome[]; member: string[] } {
  const { subject, covers, files, differences = [] } = proposal;
  const copies = copiesRemovedBy(model, files);
  const classes = unique(copies.map(({ member }) => member.owner));
  const substance = repeatedSubstance(model, copies);
  const takesBase = classes.some((type) => changesBaseList(proposal, type));
  if (substance <= 0 || classes.some(isMigration)) return { outcomes: [], member: [] };

  // Constants, private fields and stored arguments may go along with shared code, but they make up no more than half of its worth.
  const worth = Math.min(linesSavedBy(files), 2 * substance);
  const fewest = limits.minLinesAt(subject.place);
  const spread = takesBase ? Math.min(LINES_FOR_EACH_CLASS, fewest) * (classes.length - 1) : 0;
  const small = tooSmall({ scan: { minLinesAt: () => Math.max(fewest, spread) } }, subject, worth);
  if (small) return { outcomes: [small], member: [] };

  const unwanted = copies
    .filter((copy) => isAnswer(model, subject.type, copy) || isMostlySteps(copy, differences, fewest))
    .map(({ member }) => member.name);
  if (unwanted.length === 0) return { outcomes: [proposal], member: [] };
  return { outcomes: [], member: unique(covers?.members ?? []).filter((name) => !unwanted.includes(name)) };
}

/** The lines of real code in all the copies but the one that must stay. */
export function repeatedSubstance(model: Model, copies: readonly Copy[]): number {
  const sizes = [...groupBy(copies, ({ member }) => member.owner).values()].map((own) =>
    own.reduce((sum, copy) => sum + linesOfSubstance(model, copy), 0),
  );
  return sizes.reduce((sum, size) => sum + size, 0) - Math.max(0, ...sizes);
}

function changesBaseList({ files }: Proposal, { declarations }: SourceType): boolean {
  return declarations.some((node) => {
    const [from, to] = [node.get("name")?.end ?? node.end, node.get("body")?.start ?? node.end];
    const change = files.find(({ file }) => file === node.file);
    return change?.kind === "edit" && change.edits.some(({ start }) => from <= start && start < to);
  });
}

/** Where classes give different constants, each must go on choosing: the commonest is no default for the next class. */
function isAnswer(model: Model, supertype: SourceType, { member }: Copy): boolean {
  const own = member.kind === "field" ? undefined : constantOf(model, member);
  if (own === undefined) return false;
  return subtypesOf(model, supertype)
    .flatMap(({ members }) => members.filter(({ name }) => name === member.name))
    .some((other) => (constantOf(model, other) ?? own) !== own);
}

/** A few lines around a step are easier to read in each class than in a base. */
function isMostlySteps(
  { member: { node } }: Copy,
  differences: readonly Difference[],
  fewest: number,
): boolean {
  const steps = differences
    .map(({ places }) => places.filter((place) => contains(node, place)))
    .filter(({ length }) => length > 0);
  const differing = steps.flat().reduce((sum, place) => sum + codeLinesIn(place), 0);
  const price = differences.length > FEW_STEPS ? LINES_FOR_EACH_OF_MANY_STEPS : LINES_FOR_EACH_STEP;
  const lines = bodiesOf(node).reduce((sum, body) => sum + codeLinesIn(body), 0);
  return steps.length > 0 && lines - differing < steps.length * Math.min(price, fewest);
}
