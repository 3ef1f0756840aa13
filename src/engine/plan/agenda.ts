import { groupBy, unique } from "../../base/collections.js";
import { wordsOf } from "../../model/index/file-facts.js";
import { subtypesOf, supertypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isSourceType, type SourceType } from "../../model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../model/symbols/types.js";
import { lineEnd, lineStart } from "../../edit/lines.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Proposal, Refused, Subject } from "../../kit/codemod.js";
import type { Policy } from "./policy.js";
import type { Revision } from "./revisions.js";
import type { Found } from "./round.js";
import { targetFiles } from "./targets.js";
import { namesTargets, type Task } from "../task/task.js";
import { Claims } from "./conflicts.js";
import { identityKey } from "./plan.js";

/** Working out what can have changed costs more than searching this many files again. */
const FEW_FILES = 20;

/** So it does once this share of the files has changed. */
const MOST_FILES = 0.5;

/** What one round runs, and where. */
export interface Scope {
  readonly tasks: readonly Task[];
  readonly files: readonly SourceFile[];
  /** Set in a round that is only for some of the proposals that have waited. */
  readonly isDue?: Policy["isDue"];
}

/** A candidate that was not changed, and may fare better once its name's uses or these files change. */
interface Postponed {
  readonly typeKey: string;
  readonly name: string;
  readonly paths: readonly string[];
}

/**
 * Decides where each round looks. Proposals that only waited their turn get it first, and each is drafted again only
 * once that turn has come. Then one round looks at all that the changes since the last such round can have affected.
 */
export class Agenda {
  private waiting: readonly Found<Proposal>[] = [];
  private postponed: Postponed[] = [];
  /** By key. They are found before each change, since it may take a type out of a hierarchy. */
  private readonly touchedTypes = new Set<string>();
  private readonly touchedPaths = new Set<string>();
  /** Those that an edit wrote or removed. */
  private readonly touchedWords = new Set<string>();
  /** Whether so many files have changed that it no longer matters what was touched in each. */
  private isSweeping = false;

  constructor(
    private readonly tasks: readonly Task[],
    private readonly policy: Policy,
  ) {}

  noteOutcomes(
    unmade: readonly (Proposal | Refused)[],
    taken: readonly Found<Proposal>[],
    waiting: readonly Found<Proposal>[],
  ): void {
    const renewed = new Set([...taken, ...waiting].map(({ identity }) => identityKey(identity)));
    this.waiting = [
      ...waiting,
      ...this.waiting.filter(({ identity }) => !renewed.has(identityKey(identity))),
    ];
    for (const { subject } of waiting) this.touchedTypes.add(subject.type.key);
    for (const outcome of unmade) {
      const { type, member } = outcome.subject;
      const places =
        outcome.kind === "refused"
          ? [outcome.obstacle.place]
          : [...outcome.files, ...outcome.risks.map(({ place }) => place)];
      this.postponed.push({
        typeKey: type.key,
        name: member ?? type.name,
        paths: places.map(({ file }) => file.path),
      });
    }
  }

  /** Takes the model from before the revisions. */
  noteRevisions(model: Model, revisions: readonly Revision[]): void {
    this.isSweeping ||= revisions.length >= model.files.length * MOST_FILES;
    for (const revision of revisions) {
      const { before, after } = revision;
      if (before) this.touchedPaths.add(before.path);
      if (after) this.touchedPaths.add(after.path);
      if (this.isSweeping) continue;
      for (const word of editedTexts(revision).flatMap(wordsOf)) this.touchedWords.add(word);
      for (const { key } of before ? model.typesIn(before).flatMap(withSupertypes) : [])
        this.touchedTypes.add(key);
    }
  }

  /** Nothing when no round is left to run. */
  next(model: Model): Scope | undefined {
    if (this.waiting.length === 0 && this.touchedPaths.size + this.touchedTypes.size === 0) return undefined;
    const targets = targetFiles(model, this.policy);
    const isNarrowed = targets.length > FEW_FILES && !this.tasks.some(namesTargets);
    if (this.waiting.length > 0) return this.scopeOfWaiting(targets, isNarrowed);
    const isLocal = isNarrowed && !this.isSweeping && this.touchedPaths.size < targets.length * MOST_FILES;
    const affected = isLocal ? this.affectedFiles(model, new Set(targets)) : undefined;
    this.touchedTypes.clear();
    this.touchedPaths.clear();
    this.touchedWords.clear();
    this.isSweeping = false;
    return { tasks: this.tasks, files: affected ? targets.filter((file) => affected.has(file)) : targets };
  }

  private scopeOfWaiting(targets: readonly SourceFile[], isNarrowed: boolean): Scope {
    // What a proposal took when it was drafted is the best guess at what it will take now.
    const claims = new Claims();
    const dueByKey = groupBy(
      this.waiting.filter((proposal) => proposal.independent || claims.claim(proposal)),
      ({ identity, subject }) => `${identity.codemod} ${subject.type.key}`,
    );
    const isDue = (codemod: string, { type, member }: Subject): boolean =>
      !!dueByKey
        .get(`${codemod} ${type.key}`)
        ?.some(({ subject }) => member === undefined || (subject.member ?? member) === member);
    const due = [...dueByKey.values()].flat();
    this.waiting = this.waiting.filter(({ identity, subject }) => !isDue(identity.codemod, subject));
    const codemods = new Set(due.map(({ identity }) => identity.codemod));
    // A codemod may find a candidate in another file than its subject's, as it finds an interface by an extension.
    const paths = new Set(
      due.flatMap(({ subject, files }) => [subject.place, ...files].map(({ file }) => file.path)),
    );
    return {
      tasks: this.tasks.filter(({ codemod }) => codemods.has(codemod.name)),
      files: isNarrowed ? targets.filter(({ path }) => paths.has(path)) : targets,
      isDue,
    };
  }

  /** Whether a type is a candidate hangs on its hierarchy; whether it can be changed, also on what stood in the way. */
  private affectedFiles(model: Model, targets: ReadonlySet<SourceFile>): Set<SourceFile> {
    const changed = [...this.touchedPaths].flatMap((path) => model.fileAt(path) ?? []);
    const changedTypes = changed.flatMap((file) => model.typesIn(file));
    const below = unique([...changedTypes, ...changedTypes.flatMap((type) => subtypesOf(model, type))]);
    const keys = unique([...this.touchedTypes, ...this.takeRevived()]);
    const types = unique([
      ...below.flatMap(withSupertypes),
      ...keys.flatMap((key) => model.typeByKey(key) ?? []),
    ]);
    // A codemod reaches a type outside the targets through a subtype inside them.
    const outside = types.filter((type) => !filesOf(type).some((file) => targets.has(file)));
    return new Set([
      ...changed,
      ...[...types, ...outside.flatMap((type) => subtypesOf(model, type))].flatMap(filesOf),
    ]);
  }

  private takeRevived(): string[] {
    const isRevived = ({ name, paths }: Postponed): boolean =>
      this.touchedWords.has(name) || paths.some((path) => this.touchedPaths.has(path));
    const revived = this.postponed.filter(isRevived);
    this.postponed = this.postponed.filter((each) => !isRevived(each));
    return revived.map(({ typeKey }) => typeKey);
  }
}

/** An edit counts with the rest of its lines, since it may change what a name beside it means. */
function editedTexts({ before, after, edits }: Revision): string[] {
  if (!before || !after) return [(before ?? after)?.text ?? ""];
  return edits.flatMap(({ start, end, text }) => {
    const lines = before.text.slice(lineStart(before.text, start), lineEnd(before.text, end));
    return [lines, text];
  });
}

function withSupertypes(type: SourceType): SourceType[] {
  return supertypesOf(instanceType(type))
    .flatMap((each) => symbolOf(each) ?? [])
    .filter(isSourceType);
}

function filesOf(type: SourceType): SourceFile[] {
  return type.declarations.map(({ file }) => file);
}
