import { groupBy, unique, uniqueBy } from "../../base/collections.js";
import type { Difference, NearMiss, Outcome, Outline, ScanLimits } from "../../kit/codemod.js";
import { tooSmall } from "../../kit/outcomes.js";
import { subtypesOf, supertypeSymbols } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { bodiesOf, holdsState } from "../../model/symbols/member-syntax.js";
import { isSourceType, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { codeLinesIn } from "../../syntax/code-lines.js";
import { contains } from "../../syntax/tree/queries.js";
import { copiesRemovedBy, linesSavedBy, type Copy } from "../plan/copies.js";
import { isMigration } from "./migrations.js";
import { constantOf, linesOfSubstance, namesUsedBy } from "./substance.js";
import { outlineOf } from "../../kit/screening.js";
import { looksLikeTest } from "../../model/symbols/test-methods.js";

/** What a new base must save in each class but the first. A lower `--min-lines` lowers this too. */
const LINES_FOR_EACH_CLASS = 3;

/** The shared lines that a body must have for each step that it gets, and more where a class would owe many. */
const LINES_FOR_EACH_STEP = 3;
const FEW_STEPS = 4;
const LINES_FOR_EACH_OF_MANY_STEPS = 10;

/** What is left of a proposal. `isPlain` says that it is made without the flags that `scan` sets. */
export type Advised = Outcome & { readonly isPlain?: boolean };

/** Runs the codemod again, as `--type` and `--member` would. */
export type Rerun = (types: readonly SourceType[], members: readonly string[], isPlain: boolean) => Outcome[];

/**
 * What `scan` makes of a remedy for repeated code: all of it, a mere count, or nothing. If only some members are
 * unwanted it tries without those, and then with exact copies alone.
 */
export function advise(model: Model, outcome: Outcome, limits: ScanLimits, rerun: Rerun): Advised[] {
  const whole = outlineOf(outcome);
  if (!whole) return [outcome];
  const type = whole.selects?.type ?? [whole.subject.type];
  const narrow = (wide: Outcome, isPlain: boolean, mayNarrow = true): Advised[] => {
    const outline = outlineOf(wide);
    const verdict = outline && judge(model, outline, limits);
    if (verdict?.kind === "whole") return [{ ...wide, isPlain }];
    if (verdict?.kind === "small") return [verdict.miss];
    if (verdict?.kind !== "part" || !mayNarrow) return [];
    return rerun(type, verdict.members, isPlain).flatMap((part) =>
      narrow(selecting(part, type, verdict.members), isPlain, false),
    );
  };
  const advised = narrow(outcome, false);
  if (advised.length > 0 || !whole.differences?.length || whole.subject.member !== undefined) return advised;
  return rerun(type, [], true).flatMap((plain) => narrow(plain, true));
}

/** A member that was asked for and stays has no place in the printed command, which would report it. */
function selecting(outcome: Outcome, type: readonly SourceType[], asked: readonly string[]): Outcome {
  if (outcome.kind !== "proposal") return outcome;
  const member = asked.filter((name) => outcome.covers?.members?.includes(name) ?? true);
  return { ...outcome, selects: { type, member } };
}

export function scanLimits(minLinesAt: ScanLimits["minLinesAt"]): ScanLimits {
  const limits: ScanLimits = {
    minLinesAt,
    mayList: (model, outline) => ["whole", "part"].includes(judge(model, outline, limits).kind),
    listsWhole: (model, outline) => judge(model, outline, limits).kind === "whole",
  };
  return limits;
}

/** What to list of a change. A `part` is to be tried again with just some members. */
type Verdict =
  | { readonly kind: "whole" | "none" }
  | { readonly kind: "small"; readonly miss: NearMiss }
  | { readonly kind: "part"; readonly members: readonly string[] };

function judge(model: Model, outline: Outline, limits: ScanLimits): Verdict {
  const { subject, covers, files, differences = [] } = outline;
  const copies = copiesRemovedBy(model, files);
  const classes = unique(copies.map(({ member }) => member.owner));
  const substance = repeatedSubstance(model, copies);
  const takesBase = classes.some((type) => changesBaseList(outline, type));
  if (substance <= 0 || classes.some(isMigration) || (takesBase && !canDoWithABase(classes)))
    return { kind: "none" };

  // Constants, private fields and stored arguments may go along with shared code, but they make up no more than half of its worth.
  const worth = Math.min(linesSavedBy(files), 2 * substance);
  const fewest = limits.minLinesAt(subject.place);
  const spread = takesBase ? Math.min(LINES_FOR_EACH_CLASS, fewest) * (classes.length - 1) : 0;
  const doubt = takesBase && mayBeStrangers(outline, classes) ? 2 * fewest : fewest;
  const small = tooSmall({ scan: { minLinesAt: () => Math.max(doubt, spread) } }, subject, worth);
  if (small) return { kind: "small", miss: small };

  const isUnwanted = (copy: Copy): boolean =>
    isAnswer(model, subject.type, copy) ||
    isMostlySteps(copy, differences, fewest) ||
    looksLikeTest(copy.member.node);
  const unwanted = [...copies.filter(isUnwanted), ...strayState(copies)].map(({ member }) => member.name);
  if (unwanted.length === 0) return { kind: "whole" };
  // Private state goes up with the code that needs it, and may have got another name on its way.
  const wanted = copies
    .filter(({ member }) => !isPrivateState(member) && !unwanted.includes(member.name))
    .map(({ member }) => member.name);
  const members = unique(covers?.members ?? []).filter((name) => wanted.includes(name));
  return members.length > 0 ? { kind: "part", members } : { kind: "none" };
}

/** A designer cannot open a form whose base is abstract. Classes of one full name are one class, built for several platforms. */
function canDoWithABase(classes: readonly SourceType[]): boolean {
  return (
    classes.every((type) => type.membersNamed("InitializeComponent").length === 0) &&
    uniqueBy(classes, ({ qualifiedName, arity }) => `${qualifiedName} ${arity}`).length === classes.length
  );
}

/** Classes that share no name and no supertype, or that are private to different types, were not written as a family. */
function mayBeStrangers({ asksFor }: Outline, classes: readonly SourceType[]): boolean {
  const homes = unique(
    classes.filter(({ access }) => access === "private").map(({ container }) => container),
  );
  const [own = [], ...others] = classes.map((type) => supertypeSymbols(type).filter(isSourceType));
  const areKin = own.some((above) => others.every((each) => each.includes(above)));
  return (asksFor === "name" && !areKin) || homes.length > 1;
}

function isPrivateState(member: SourceMember): boolean {
  return member.access === "private" && holdsState(member);
}

/** Private state that the shared code does not use. It goes up only from classes that are mostly copies. */
function strayState(copies: readonly Copy[]): Copy[] {
  const byClass = [...groupBy(copies, ({ member }) => member.owner)];
  const isMostlyCopy = ([type, own]: (typeof byClass)[number]): boolean =>
    2 * own.reduce((sum, { lines }) => sum + lines, 0) >=
    type.declarations.reduce((sum, node) => sum + codeLinesIn(node), 0);
  if (byClass.some(isMostlyCopy)) return [];
  const used = new Set(copies.flatMap(namesUsedBy));
  return copies.filter(({ member }) => isPrivateState(member) && !used.has(member.name));
}

/** The lines of real code in all the copies but the one that must stay. */
export function repeatedSubstance(model: Model, copies: readonly Copy[]): number {
  const sizes = [...groupBy(copies, ({ member }) => member.owner).values()].map((own) =>
    own.reduce((sum, copy) => sum + linesOfSubstance(model, copy), 0),
  );
  return sizes.reduce((sum, size) => sum + size, 0) - Math.max(0, ...sizes);
}

function changesBaseList({ files }: Outline, { declarations }: SourceType): boolean {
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
