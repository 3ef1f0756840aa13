import { Model } from "../model/model.js";
import { knownFault, loadParser } from "../syntax/parse.js";
import { charactersIn, loadTrees, storeTrees } from "../syntax/parser/stored-trees.js";
import { openCaches, type Caches } from "../workspace/cache.js";
import { openDisk } from "../workspace/disk.js";
import { findRoot, openWorkspace, type WorkspaceOptions } from "../workspace/open.js";
import type { Warning } from "../workspace/types.js";
import { locationAt } from "./lines.js";
import { recover } from "./writing/recover.js";

export interface SessionOptions extends WorkspaceOptions {
  /** Whether the cache folder is used. */
  readonly cache: boolean;
  /** Whether the process runs nothing else, so that V8's flags may be set. */
  readonly ownsProcess: boolean;
}

/** One user's work on one workspace. All that was parsed or read for it goes when the session does. */
export class Session {
  private readonly caches: Caches;

  constructor(private readonly options: SessionOptions) {
    this.caches = openCaches(options.cache);
  }

  /** Reads the workspace as it now is, once any write that was killed there has been rolled back. */
  async read(onRecovery?: (notice: string) => void): Promise<Model> {
    const disk = openDisk();
    const notice = await recover(findRoot(this.options, disk));
    if (notice !== undefined) onRecovery?.(notice);
    // A recovery may change the folders that were listed.
    const workspace = await openWorkspace(
      this.options,
      this.caches,
      notice === undefined ? disk : openDisk(),
    );
    await loadParser(charactersIn(workspace), this.options.ownsProcess);
    loadTrees(workspace);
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
      return fault
        ? { path: file.path, cause: `line ${locationAt(file, fault.offset).line}: ${fault.cause}` }
        : [];
    });
    return [...model.workspace.warnings, ...faults];
  }
}
