import { createHash } from "node:crypto";
import type { Model } from "../../model/model.js";
import type { Obstacle } from "../../model/obstacle.js";
import type { FileChange } from "../../edit/file-change.js";
import type { NearMiss, Proposal, Refused, Subject } from "../../kit/codemod.js";
import { pathsOf } from "./conflicts.js";
import type { History } from "./history.js";
import {
  identityKey,
  type Change,
  type Finding,
  type Location,
  type Miss,
  type Refusal,
  type Risk,
} from "./plan.js";
import type { Found } from "./round.js";
import { severityAt } from "../settings.js";
import { selectorOf } from "../task/selector.js";
import { linesSavedBy, type Copy } from "./copies.js";

/** What a finding is about, without holding on to the model of its round. */
export interface About {
  readonly typeKey: string;
  readonly member: string | undefined;
}

export interface Entry<Item> extends About {
  readonly item: Item;
  /** The last round that gave it. */
  readonly round: number;
}

export interface ChangeEntry extends Entry<Change> {
  readonly coveredTypes: readonly string[];
  readonly coveredMembers: readonly string[] | undefined;
}

/** Gathers the outcomes of all rounds into one list, in which nothing is stale and nothing comes twice. */
export class Ledger {
  readonly taken: ChangeEntry[] = [];
  readonly nearMisses: Entry<Miss>[] = [];
  private readonly leftOut = new Map<string, Entry<Change>>();
  private readonly refused = new Map<string, Entry<Refusal>>();
  /** The last round that changed each subject, and that changed any part of each type. */
  private readonly changedIn = new Map<string, number>();
  private readonly firstEdits = new Map<string, readonly FileChange[]>();
  private readonly idUses = new Map<string, number>();

  constructor(private readonly history: History) {}

  /** The same for a proposal in whichever round it comes. */
  idOf(proposal: Found<Proposal>): string {
    const { identity, subject, summary, risks, copies } = proposal;
    // The line tells overloads apart.
    const { lineText } = this.history.locate(subject.place);
    const held = copies.map(({ member, lines }) => `${member.owner.name}.${member.name} ${lines}`).sort();
    const parts = [identityKey(identity), lineText.trim(), summary, risks.length > 0, ...held];
    return createHash("sha256").update(parts.join("\n")).digest("hex").slice(0, ID_LENGTH);
  }

  /** The proposals of the first round apply to the files as they were read, even if they wait for a later one. */
  noteFirstRound(proposals: readonly Found<Proposal>[], nearMisses: readonly Found<NearMiss>[]): void {
    for (const proposal of proposals.toReversed()) this.firstEdits.set(this.idOf(proposal), proposal.files);
    for (const miss of nearMisses) {
      this.nearMisses.push(
        entryOf(miss.subject, { ...this.findingOf(miss), why: miss.why, isSmall: !!miss.isSmall }, 1),
      );
    }
  }

  noteRefused(refusals: readonly Found<Refused>[], round: number): void {
    const repeats = new Map<string, number>();
    const seen = new Set<string>();
    for (const refused of refusals) {
      const item = { ...this.findingOf(refused), ...this.riskOf(refused.obstacle) };
      const kind = `${identityKey(item.identity)}\n${item.id}\n${item.message}`;
      const exact = `${kind}\n${item.location.path}:${item.location.line}:${item.location.column}`;
      if (seen.has(exact)) continue;
      seen.add(exact);
      // Edits move an obstacle, so between rounds it is known by its rank among those that read the same.
      const key = `${kind}\n${count(repeats, kind)}`;
      this.keep(this.refused, key, entryOf(refused.subject, item, round));
    }
  }

  noteLeftOut(model: Model, proposals: readonly Found<Proposal>[], round: number): void {
    const repeats = new Map<string, number>();
    for (const proposal of proposals) {
      const subject = identityKey(proposal.identity);
      const entry = entryOf(proposal.subject, this.changeOf(model, proposal, false, round), round);
      this.keep(this.leftOut, `${subject}\n${count(repeats, subject)}`, entry);
    }
  }

  noteTaken(model: Model, proposals: readonly Found<Proposal>[], round: number): void {
    for (const proposal of proposals) {
      const coveredTypes = proposal.covers?.types?.map(({ key }) => key) ?? [];
      const entry = entryOf(proposal.subject, this.changeOf(model, proposal, true, round), round);
      this.taken.push(Object.assign(entry, { coveredTypes, coveredMembers: proposal.covers?.members }));
      const parts = [entry.member ?? WHOLE, ANY_PART, ...(proposal.covers?.members ?? [])];
      for (const part of parts) this.changedIn.set(partKey(entry, part), round);
      for (const typeKey of coveredTypes) this.changedIn.set(partKey({ ...entry, typeKey }, ANY_PART), round);
    }
  }

  standingRefusals(): Entry<Refusal>[] {
    return [...this.refused.values()].filter((entry) => !this.isStale(entry));
  }

  standingLeftOut(): Entry<Change>[] {
    return [...this.leftOut.values()].filter((entry) => !this.isStale(entry));
  }

  /** What a codemod says of its own result, such as "already has a base class", is no news. */
  private keep<Item extends Finding>(
    entries: Map<string, Entry<Item>>,
    key: string,
    entry: Entry<Item>,
  ): void {
    const known = entries.get(key);
    if (known) {
      if (!this.isStale(known)) entries.set(key, { ...known, round: entry.round });
      return;
    }
    const parts = entry.member === undefined ? [ANY_PART] : [entry.member, WHOLE];
    if (!parts.some((part) => this.changedIn.has(partKey(entry, part)))) entries.set(key, entry);
  }

  private isStale(entry: Entry<Finding>): boolean {
    return (this.changedIn.get(partKey(entry, entry.member ?? WHOLE)) ?? 0) > entry.round;
  }

  private findingOf({ identity, subject }: Found): Finding {
    const location = this.history.locate(subject.place);
    return { identity, codemod: identity.codemod, target: targetOf(subject), location };
  }

  private riskOf({ reason, message, hint, place }: Obstacle): Risk {
    return { id: reason.id, message, hint, location: this.history.locate(place) };
  }

  private changeOf(model: Model, proposal: Found<Proposal>, included: boolean, round: number): Change {
    const finding = this.findingOf(proposal);
    const id = this.idOf(proposal);
    const isRepeat = included && count(this.idUses, id) > 1;
    const first = isRepeat ? undefined : this.firstEdits.get(id);
    const severity = severityAt(model.workspace, proposal.subject.place.file.path, finding.codemod);
    const locate = ({ place }: Copy): Location => this.history.locate(place);
    const edits = first ?? proposal.files;
    return {
      ...finding,
      location: proposal.reportedAt ? this.history.locate(proposal.reportedAt) : finding.location,
      declaration: finding.location,
      copies: proposal.copies.map(locate),
      selectedCopies: (proposal.selectedCopies ?? []).map(locate),
      hasNewCopy: !!proposal.hasNewCopy,
      differences: proposal.differences ?? [],
      linesSaved: proposal.role?.kind === "sharing" ? linesSavedBy(edits) : undefined,
      id,
      summary: proposal.summary,
      verdict: proposal.risks.length > 0 ? "unsafe" : "safe",
      risks: proposal.risks.map((risk) => this.riskOf(risk)),
      breaksPublicApi: proposal.breaksPublicApi,
      severity: severity === "none" ? "suggestion" : severity,
      included,
      standsAlone: first !== undefined,
      asksFor: proposal.asksFor,
      edits,
      round,
      editsInRound: proposal.files,
      files: proposal.files.flatMap(pathsOf),
      selector: selectorOf(model, proposal.task, proposal),
      role: proposal.role,
      rationale: proposal.rationale ?? [],
    };
  }
}

const ID_LENGTH = 12;
const WHOLE = "";
const ANY_PART = "*";

export function targetOf({ type, member }: Subject): string {
  return member === undefined ? type.name : `${type.name}.${member}`;
}

function entryOf<Item>({ type, member }: Subject, item: Item, round: number): Entry<Item> {
  return { typeKey: type.key, member, item, round };
}

function partKey({ item, typeKey }: Entry<Finding>, part: string): string {
  return `${item.codemod}\n${typeKey}\n${part}`;
}

function count(counts: Map<string, number>, key: string): number {
  const next = (counts.get(key) ?? 0) + 1;
  counts.set(key, next);
  return next;
}
