import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Session } from "../engine/session.js";
import type { Model } from "../model/model.js";
import { observersOf } from "../model/observers/observers.js";
import { isCSharp, isGenerated } from "../workspace/file-kinds.js";
import { isWarning, readText } from "../workspace/read-text.js";
import { charsetFor } from "../workspace/sources.js";
import type { SourceFile } from "../workspace/types.js";

/** Beyond this many saved files, the folder is read again. */
const MOST_SAVED = 100;
const SLICE_MILLISECONDS = 20;

/** One folder of the editor: what was read from disk, with the files saved since and the open buffers laid over it. */
export class Folder {
  private readonly session: Session;
  private onDisk: Promise<Model> | undefined;
  /** The paths that have changed since they were read. */
  private readonly changed = new Set<string>();
  private readonly saved = new Map<string, string>();
  private latest:
    { readonly base: Model; readonly overlay: readonly SourceFile[]; readonly model: Model } | undefined;

  constructor(
    readonly path: string,
    private readonly onRead: (model: Model) => void,
  ) {
    this.session = new Session({ paths: [], cwd: path, cache: true, ownsProcess: true });
  }

  /** The next question reads these files again, or with no list the whole folder. */
  noteChange(paths: readonly string[] | undefined): void {
    if (!paths) this.onDisk = undefined;
    for (const path of paths ?? []) this.changed.add(path);
  }

  /** Parses what most questions need, a little at a time, so that the first to need it does not wait. */
  async load(pause: () => Promise<void>): Promise<void> {
    const model = await this.base();
    let sliceEnd = 0;
    for (const step of preparationsOf(model)) {
      if (performance.now() > sliceEnd) {
        await pause();
        sliceEnd = performance.now() + SLICE_MILLISECONDS;
      }
      step();
    }
    this.session.store(model);
  }

  /** Each version is made from the one on disk, so that none keeps an earlier one alive. */
  async model(documents: () => readonly TextDocument[]): Promise<Model> {
    const base = await this.base();
    const kept = this.latest?.base === base ? this.latest : undefined;
    const texts = new Map([
      ...this.saved,
      ...documents().map((each) => [pathOf(each.uri), each.getText()] as const),
    ]);
    const overlay = [...texts].flatMap(([path, text]) => {
      const read = base.fileAt(path);
      if (!read || read.text === text) return [];
      return (
        kept?.overlay.find((each) => each.path === path && each.text === text) ?? withText(base, read, text)
      );
    });
    const isSame =
      kept?.overlay.length === overlay.length && overlay.every((each) => kept.overlay.includes(each));
    if (kept && isSame) return kept.model;
    const model = overlay.length > 0 ? base.edited(new Map(overlay.map((each) => [each.path, each]))) : base;
    this.latest = { base, overlay, model };
    return model;
  }

  private async base(): Promise<Model> {
    for (;;) {
      const reading = (this.onDisk ??= this.read());
      const base = await reading;
      if (reading !== this.onDisk) continue;
      if ([...this.changed].every((path) => this.takeSaved(base, path))) return base;
      this.onDisk = undefined;
    }
  }

  private async read(): Promise<Model> {
    this.changed.clear();
    this.saved.clear();
    try {
      const model = await this.session.read();
      this.onRead(model);
      return model;
    } catch (error) {
      this.onDisk = undefined;
      throw error;
    }
  }

  /** Whether a change is only a new text for a known C# file. Those in no project decide each other's usings. */
  private takeSaved(base: Model, path: string): boolean {
    const known = isCSharp(path) ? base.fileAt(path) : undefined;
    if (!known || known.projects[0].kind === "loose" || this.saved.size >= MOST_SAVED) return false;
    const now = readText(path, charsetFor(known.projects));
    if (isWarning(now) || !isDeepStrictEqual(now.encoding, known.encoding)) return false;
    this.saved.set(path, now.text);
    this.changed.delete(path);
    return true;
  }
}

function withText({ workspace }: Model, file: SourceFile, text: string): SourceFile {
  const setting = workspace.settings(file.path).get("generated_code");
  return { ...file, text, generated: file.offLimits !== undefined || isGenerated(file.path, text, setting) };
}

/** Every declaration, and the code that hands objects to serializers and reflection. */
function* preparationsOf(model: Model): Iterable<() => unknown> {
  for (const file of model.files) yield () => model.typesIn(file);
  const type = model.typesInAll(model.files).find(({ kind }) => kind === "class");
  if (type) yield () => observersOf(model, type);
}

/** Editors spell a drive letter in lower case, and Node in upper. */
export function pathOf(uri: string): string {
  return fileURLToPath(uri).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
