import { changesOf, check, type CheckedChanges } from "./check.js";
import type { CheckOptions, Objection } from "./faults.js";
import { editsOfKind, type Edit } from "../edit/edits.js";
import { addTo, groupBy } from "../base/collections.js";
import type { Member } from "../model/symbols/symbols.js";
import { Draft } from "../edit/draft.js";
import { isRefusal } from "../model/obstacle.js";
import type { SourceFile } from "../workspace/types.js";
import { Model } from "../model/model.js";
import type { Patch } from "../edit/code.js";

/** One of many small changes, none of which needs another. */
export interface SmallChange {
  readonly edits: readonly Edit[];
  /** What it changes. A finding that blames one of these is about this change alone. */
  readonly members: readonly Member[];
}

export interface Verdict {
  readonly files: CheckedChanges;
  readonly findings: readonly Objection[];
  /** Whether the check has added edits, which may not suit a run that changes more in the same files. */
  readonly isAmended: boolean;
}

/** A draft takes in the changes of further files until it has so many. Each draft costs a new model. */
const FULL_DRAFT = 48;

/**
 * Checks many changes in few drafts. A draft that the check has to amend, or has a finding that it cannot pin on one
 * change, is halved until that change stands alone.
 */
export function checkEach<C extends SmallChange>(
  model: Model,
  changes: readonly C[],
  options: CheckOptions,
): Map<C, Verdict> {
  const verdictsOn = (group: readonly C[]): [C, Verdict][] => {
    const [first] = group;
    if (!first) return [];
    const unchecked = Draft.of(model).apply(group.flatMap(({ edits }) => edits));
    const { draft, findings } = check(unchecked, options);
    const isAmended = draft !== unchecked;
    if (isAmended && group.length === 1) return [[first, { files: changesOf(draft), findings, isAmended }]];
    const blamed = groupBy(findings, (finding) => (group.length === 1 ? first : culpritOf(finding, group)));
    if (isAmended || blamed.has(undefined)) {
      const middle = group.length >> 1;
      return [group.slice(0, middle), group.slice(middle)].flatMap(verdictsOn);
    }
    // The check stops short at a refusal, so the others have not been through all of it.
    const refused = group.filter((change) => blamed.get(change)?.some(isRefusal));
    const settled = refused.length > 0 ? refused : group;
    return [
      ...settled.map((change): [C, Verdict] => [
        change,
        { files: changesOf(draft, change.edits), findings: blamed.get(change) ?? [], isAmended },
      ]),
      ...verdictsOn(refused.length > 0 ? group.filter((change) => !refused.includes(change)) : []),
    ];
  };
  return new Map(compatibleGroups(changes).flatMap(verdictsOn));
}

function culpritOf<C extends SmallChange>({ members }: Objection, group: readonly C[]): C | undefined {
  const culprits = group.filter((change) => change.members.some((member) => members.includes(member)));
  return culprits.length === 1 ? culprits[0] : undefined;
}

interface Group<C> {
  readonly changes: C[];
  readonly patches: Map<SourceFile, Patch[]>;
}

/** Changes whose edits overlap, as those of `int a, b;` do, cannot share a draft. */
function compatibleGroups<C extends SmallChange>(changes: readonly C[]): C[][] {
  const groups: Group<C>[] = [];
  let firstOpen = 0;
  for (const change of changes) {
    const patches = editsOfKind(change.edits, "patch");
    const open = groups[firstOpen];
    if (open && open.changes.length >= FULL_DRAFT && !patches.some(({ file }) => open.patches.has(file)))
      firstOpen = groups.length;
    const fits = (group: Group<C>): boolean =>
      patches.every((one) => !group.patches.get(one.file)?.some((other) => collide(one, other)));
    const group = groups.slice(firstOpen).find(fits) ?? {
      changes: [],
      patches: new Map<SourceFile, Patch[]>(),
    };
    if (group.changes.length === 0) groups.push(group);
    group.changes.push(change);
    for (const patch of patches) addTo(group.patches, patch.file, patch);
  }
  return groups.map((group) => group.changes);
}

function collide(one: Patch, other: Patch): boolean {
  return one.start < other.end && other.start < one.end;
}
