import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Session } from "../engine/session.js";
import type { Model } from "../model/model.js";
import type { SourceFile } from "../workspace/types.js";

/** One folder of the editor: what is on disk, with the open buffers laid over it. */
export class Folder {
  private readonly session: Session;
  private onDisk: Promise<Model> | undefined;
  private latest:
    { readonly base: Model; readonly buffers: readonly SourceFile[]; readonly model: Model } | undefined;

  constructor(readonly path: string) {
    this.session = new Session({ paths: [], cwd: path, cache: true, ownsProcess: true });
  }

  /** The next question reads the disk again. */
  forget(): void {
    this.onDisk = undefined;
  }

  /** Each version is made from the one on disk, so that none keeps an earlier one alive. */
  async model(documents: () => readonly TextDocument[]): Promise<Model> {
    const reading = (this.onDisk ??= this.session.read());
    const base = await reading.catch((error: unknown) => {
      this.forget();
      throw error;
    });
    const kept = this.latest?.base === base ? this.latest : undefined;
    const buffers = documents().flatMap((document) => {
      const [saved, text] = [base.fileAt(pathOf(document.uri)), document.getText()];
      if (!saved || saved.text === text) return [];
      return (
        kept?.buffers.find((each) => each.path === saved.path && each.text === text) ?? { ...saved, text }
      );
    });
    const isSame =
      kept?.buffers.length === buffers.length && buffers.every((each) => kept.buffers.includes(each));
    if (kept && isSame) return kept.model;
    const model = buffers.length > 0 ? base.edited(new Map(buffers.map((each) => [each.path, each]))) : base;
    this.latest = { base, buffers, model };
    return model;
  }
}

/** Editors spell a drive letter in lower case, and Node in upper. */
export function pathOf(uri: string): string {
  return fileURLToPath(uri).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
