import { groupBy, unique } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { syntaxOf } from "../syntax/parse.js";
import type { Node, Place } from "../syntax/tree/types.js";
import type { SourceFile } from "../workspace/types.js";
import { additionsToOtherBranches } from "./branches.js";
import type { Origin } from "./code.js";
import { editsOfKind, type Edit } from "./edits.js";
import type { FileChange } from "./file-change.js";
import { render, renderPatches } from "./render.js";
import { styleOf } from "./style.js";
import {
  editFile,
  netEdits,
  segmentAt,
  segmentsOf,
  segmentsOfMarks,
  type Segment,
  type Trace,
} from "./trace.js";

/** A file of the first version and what it has become. A new file has no `before`, and a deleted one no `after`. */
export interface Version {
  readonly before: SourceFile | undefined;
  readonly after: SourceFile | undefined;
}

/**
 * A change in the making: the model before it, the model with it, and where each piece of the new text came from.
 * Applying edits gives another draft, so a codemod can look at the result of one step to write the next.
 */
export class Draft {
  private byOrigin: Map<SourceFile | undefined, (Segment & { file: SourceFile })[]> | undefined;

  private netChanges: readonly FileChange[] | undefined;
  /** The files that are new or edited, as they are now. */
  readonly changedFiles: readonly SourceFile[];

  private constructor(
    readonly before: Model,
    readonly model: Model,
    readonly versions: readonly Version[],
    /** Each group holds names, in the first version, of declarations that mean the same. */
    readonly unions: readonly (readonly Origin[])[],
    private readonly trace: Trace,
  ) {
    this.changedFiles = versions.flatMap(({ after }) => after ?? []);
  }

  static of(model: Model): Draft {
    return new Draft(model, model, [], [], new WeakMap());
  }

  /** The edits are to the files of `this.model`. What they copy may be from any version of this draft. */
  apply(edits: readonly Edit[]): Draft {
    const { workspace } = this.model;
    const patched = renderPatches(workspace, [...edits, ...additionsToOtherBranches(this.model, edits)]);
    const paths = new Map(editsOfKind(edits, "rename-file").map(({ file, path }) => [file, path]));
    const deleted = new Set(editsOfKind(edits, "delete-file").map(({ file }) => file));
    const steps: Version[] = unique([...patched.keys(), ...paths.keys(), ...deleted]).map((file) => {
      if (this.model.fileAt(file.path) !== file)
        throw new Error(`An edit of ${file.path} is to another version of it.`);
      const after = deleted.has(file)
        ? undefined
        : editFile(this.trace, file, paths.get(file) ?? file.path, patched.get(file) ?? []);
      return { before: file, after };
    });
    for (const { path, like, code, annotations } of editsOfKind(edits, "create-file")) {
      const { text, marks } = render(code, styleOf(workspace, like), "", () => annotations);
      const after = { ...like, path, text, generated: false };
      this.trace.set(after, segmentsOfMarks(this.trace, marks, 0));
      steps.push({ before: undefined, after });
    }
    const united = editsOfKind(edits, "unite").map(({ names }) =>
      names.flatMap((name) => this.originOf(name) ?? []),
    );
    return new Draft(
      this.before,
      this.model.with(replacementsOf(steps)),
      chain(this.versions, steps),
      [...this.unions, ...united],
      this.trace,
    );
  }

  segmentsOf(file: SourceFile): readonly Segment[] {
    return segmentsOf(this.trace, file);
  }

  segmentAt({ file, start }: Origin): Segment | undefined {
    return segmentAt(this.trace, file, start);
  }

  /** Where the start of a place stood before the change; nothing for new text. */
  originOf(place: Origin): Origin | undefined {
    const segment = this.segmentAt(place);
    return (
      segment?.origin && {
        file: segment.origin.file,
        start: segment.origin.start + place.start - segment.start,
      }
    );
  }

  /** Where the start of a place of the first version stands now: nowhere, or once for each copy. */
  destinationsOf({ file, start }: Origin): Origin[] {
    if (this.model.fileAt(file.path) === file && !this.versions.length) return [{ file, start }];
    this.byOrigin ??= groupBy(
      this.changedFiles.flatMap((each) =>
        this.segmentsOf(each).map((segment) => ({ ...segment, file: each })),
      ),
      ({ origin }) => origin?.file,
    );
    const copies = (this.byOrigin.get(file) ?? []).flatMap((segment) => {
      const offset = segment.start + start - (segment.origin?.start ?? 0);
      return segment.start <= offset && offset < segment.end ? { file: segment.file, start: offset } : [];
    });
    return this.model.fileAt(file.path) === file ? [{ file, start }, ...copies] : copies;
  }

  /** The tokens that a token has become, in every copy and view. */
  tokensNow(token: Place): Node[] {
    return this.destinationsOf(token).flatMap(tokensAt);
  }

  /** The token that a token was, in every view. */
  tokensBefore(token: Place): Node[] {
    const origin = this.originOf(token);
    return origin ? tokensAt(origin) : [];
  }

  /** A place of the first version to show the user for any place: its origin, or the old text nearest before it. */
  placeBefore(place: Place): Place | undefined {
    const own = this.originOf(place);
    if (own) return { ...own, end: Math.min(own.file.text.length, own.start + place.end - place.start) };
    const near = this.segmentsOf(place.file).findLast(
      ({ start, origin }) => origin && start <= place.start,
    )?.origin;
    return near && { ...near, end: near.start };
  }

  get fileChanges(): readonly FileChange[] {
    return (this.netChanges ??= this.versions.flatMap(({ before, after }): FileChange[] => {
      if (!before || !after)
        return after ? [{ kind: "create", file: after }] : before ? [{ kind: "delete", file: before }] : [];
      const edits = netEdits(this.trace, before, after);
      return edits.length || before.path !== after.path
        ? [{ kind: "edit", file: before, path: after.path, edits }]
        : [];
    }));
  }
}

function tokensAt({ file, start }: Origin): Node[] {
  return syntaxOf(file)
    .nodesAt(start)
    .filter((node) => node.start === start || node.kind === "opaque");
}

function chain(earlier: readonly Version[], steps: readonly Version[]): Version[] {
  const next = new Map(steps.map((step) => [step.before, step]));
  const continued = new Set(earlier.map(({ after }) => after));
  return [
    ...earlier.map((version) => ({
      ...version,
      after: version.after && (next.get(version.after) ?? version).after,
    })),
    ...steps.filter(({ before }) => !before || !continued.has(before)),
  ];
}

/** What `Model.with` takes. */
export function replacementsOf(versions: readonly Version[]): Map<string, SourceFile | undefined> {
  const replaced = new Map<string, SourceFile | undefined>();
  for (const { before } of versions) if (before) replaced.set(before.path, undefined);
  for (const { after } of versions) if (after) replaced.set(after.path, after);
  return replaced;
}
