import { Model } from "../model/model.js";
import { knownFault, loadParser } from "../syntax/parse.js";
import { charactersIn, loadTrees, storeTrees } from "../syntax/parser/stored-trees.js";
import { openCaches, type Caches } from "../workspace/cache.js";
import { openDisk } from "../workspace/disk.js";
import { whyUndecoded } from "../workspace/encoding.js";
import { findRoot, openWorkspace, type WorkspaceOptions } from "../workspace/open.js";
import type { Warning } from "../workspace/types.js";
import { carriedOver, readingOf, type Reading } from "./carry-over.js";
import { locationAt } from "./lines.js";
import { recover, type Intent } from "./writing/recover.js";

export interface SessionOptions extends WorkspaceOptions {
  /** Whether the cache folder is used. */
  readonly cache: boolean;
  /** Whether the process runs nothing else, so that V8's flags may be set. */
  readonly ownsProcess: boolean;
}

/** One user's work on one workspace. All that was parsed or read for it goes when the session does. */
export class Session {
  private readonly caches: Caches;
  private last: Reading | undefined;

  constructor(private readonly options: SessionOptions) {
    this.caches = openCaches(options.cache);
  }

  /** Reads the workspace as it now is. Only a run that means to write first settles a write that was killed there. */
  async read(onRecovery?: (notice: string) => void, intent: Intent = "preview"): Promise<Model> {
    const disk = openDisk();
    const root = findRoot(this.options, disk);
    const notice = await recover(root, intent);
    if (notice !== undefined) onRecovery?.(notice);
    // A recovery, or a write that was waited for, may have changed the folders that were listed.
    const current = intent === "preview" ? disk : openDisk();
    const fresh = readingOf(await openWorkspace(this.options, this.caches, current), current);
    await loadParser(charactersIn(fresh.workspace), this.options.ownsProcess);
    if (!this.last) loadTrees(fresh.workspace);
    this.last = this.last ? carriedOver(this.last, fresh) : fresh;
    const { workspace } = this.last;
    return new Model(workspace);
  }

  /** Keeps what was parsed for the next session. */
  store(model: Model): void {
    storeTrees(model.workspace);
  }

  /** Ask after planning: a file is known not to parse only once something has needed it. */
  warnings(model: Model): Warning[] {
    const faults = model.files.flatMap((file) => {
      const fault = knownFault(file);
      if (!fault) return [];
      const cause = `line ${locationAt(file, fault.offset).line}: ${fault.cause}`;
      const doubt = `; ${whyUndecoded(file.encoding)}, so set the project's CodePage to its encoding`;
      return { path: file.path, cause: file.encoding.undecoded ? cause + doubt : cause };
    });
    return [...model.workspace.warnings, ...faults];
  }
}
