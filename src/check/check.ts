import { widest } from "../model/symbols/access.js";
import { groupBy } from "../base/collections.js";
import { isRefusal } from "../model/obstacle.js";
import { textOf, type Patch } from "../edit/code.js";
import type { Draft } from "../edit/draft.js";
import { changeModifiers } from "../edit/generate/modifiers.js";
import { addUsings } from "../edit/generate/usings.js";
import { breaksPublicApi } from "./compare/public-api.js";
import type { Fault, Objection, CheckOptions, Repair } from "./faults.js";
import type { Encoding } from "../workspace/types.js";
import { PASSES } from "./passes.js";
import * as reasons from "./reasons.js";
import { disturbanceOf } from "./scope/disturbance.js";
import type { Edit } from "../edit/edits.js";
import type { FileChange } from "../edit/file-change.js";
import { patchedFiles } from "../edit/render.js";

/** Every reason that `check` can give. */
export const CHECK_REASONS = Object.values(reasons);

declare const passed: unique symbol;

/** Only this module can make one, and applying an edit to one gives a plain draft. */
export type CheckedDraft = Draft & { readonly [passed]: true };

/** The only changes that a proposal takes. */
export type CheckedChanges = readonly FileChange[] & { readonly [passed]: true };

/** What a draft changes, or only what some of the edits that it was made of do. */
export function changesOf(draft: CheckedDraft, edits?: readonly Edit[]): CheckedChanges {
  const changes: readonly FileChange[] = edits
    ? patchedFiles(draft.before.workspace, edits)
    : draft.fileChanges;
  return changes as CheckedChanges;
}

/** The same text, in other encodings for some of the files. */
export function withEncodings(
  changes: CheckedChanges,
  encodings: ReadonlyMap<FileChange, Encoding>,
): CheckedChanges {
  const encoded: readonly FileChange[] = changes.map((change) => {
    const encoding = encodings.get(change);
    if (!encoding) return change;
    return change.kind === "edit"
      ? { ...change, encoding }
      : { ...change, file: { ...change.file, encoding } };
  });
  return encoded as CheckedChanges;
}

export interface Checked {
  /** With its repairs. */
  readonly draft: CheckedDraft;
  readonly options: CheckOptions;
  /** What could not be repaired. With none, the draft keeps the promise. */
  readonly findings: readonly Objection[];
  readonly breaksPublicApi: boolean;
  /** As in `Proposal`. */
  readonly reshapes?: readonly string[];
}

/** One repair can show the need for the next, as each link of a call chain does. */
const MOST_ROUNDS = 24;

/**
 * Holds a draft against the code before it. Every name must bind as it did, every class must run the code that it
 * ran, and no declaration may gain an error or warning. What can be repaired is: usings, qualifiers, casts, access,
 * `new`, directives, `cref`s and doc comments.
 */
export function check(unchecked: Draft, options: CheckOptions = {}): Checked {
  let draft = unchecked;
  let faults = faultsOf(draft, options);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const patches = patchesFor(
      draft,
      faults.flatMap(({ repairs }) => repairs),
    );
    if (patches.length === 0) break;
    const earlier = stateOf(draft, faults);
    draft = draft.apply(patches);
    faults = faultsOf(draft, options);
    if (stateOf(draft, faults) === earlier) break;
  }
  const findings = [
    ...faults.map(({ finding }) => finding),
    ...PASSES.compare.flatMap((pass) => pass(draft, options)),
  ].filter((finding) => !options.excuses?.(finding));
  if (findings.some(isRefusal))
    return { draft: draft as CheckedDraft, options, findings, breaksPublicApi: false };
  const breaks = breaksPublicApi(draft);
  const reshapes = disturbanceOf(draft).affected.flatMap(({ old, now }) => [
    ...(old ? [old.key] : []),
    ...(now && now.key !== old?.key ? [now.name] : []),
  ]);
  for (const stage of PASSES.tidy) {
    const patches = stage.flatMap((pass) => pass(draft, options));
    if (patches.length) draft = draft.apply(patches);
  }
  return { draft: draft as CheckedDraft, options, findings, breaksPublicApi: breaks, reshapes };
}

/** Makes further edits to a checked draft, which must then pass again. */
export function amend(checked: Checked, edits: readonly Edit[]): Checked {
  return edits.length > 0 ? check(checked.draft.apply(edits), checked.options) : checked;
}

/** A repair can write what already stands there. If the faults stay as they were too, more rounds will not help. */
function stateOf(draft: Draft, faults: readonly Fault[]): string {
  const described = faults.map(({ finding, repairs }) => [
    finding.message,
    ...repairs.map(({ kind }) => kind),
  ]);
  return [...described, ...draft.changedFiles.map(({ text }) => text)].join("\n");
}

function faultsOf(draft: Draft, options: CheckOptions): Fault[] {
  const faults: Fault[] = [];
  for (const stage of PASSES.repair) {
    faults.push(...stage.flatMap((pass) => pass(draft, options)));
    if (faults.some(({ repairs }) => repairs.length > 0)) break;
  }
  return faults;
}

function patchesFor(draft: Draft, repairs: readonly Repair[]): Patch[] {
  const widenings = groupBy(
    repairs.filter((repair) => repair.kind === "widen"),
    ({ member, accessor }) => accessor ?? member,
  );
  const widened = [...widenings.values()].map((group) => {
    const access = widest(...group.map((each) => each.access));
    return group
      .slice(0, 1)
      .flatMap(({ member, accessor }) =>
        accessor?.node
          ? changeModifiers(accessor.node, { access: access === member.access ? "none" : access })
          : member.declarations.flatMap(({ node }) => changeModifiers(node, { access })),
      );
  });
  const patched = repairs.flatMap((repair) => (repair.kind === "patch" ? [repair.patches] : []));
  return [
    ...addUsings(
      draft.model,
      repairs.filter((repair) => repair.kind === "import"),
    ),
    ...apart([...widened, ...patched]),
  ];
}

/** Of repairs that touch the same place, the first is made. The others wait for the next round. */
function apart(repairs: readonly (readonly Patch[])[]): Patch[] {
  const taken = new Set<string>();
  return repairs.flatMap((patches) => {
    const places = patches.flatMap(({ file, start, end }) => [
      `${start} ${file.path}`,
      `${end} ${file.path}`,
    ]);
    if (places.some((place) => taken.has(place))) return [];
    for (const place of places) taken.add(place);
    return patches.filter((patch) => patch.start < patch.end || textOf(patch.code));
  });
}
