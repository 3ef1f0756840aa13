import { Model } from "../model/model.js";
import { loadParserFor } from "../syntax/parse.js";
import { charactersIn, loadTrees } from "../syntax/stored-trees.js";
import { openDisk } from "../workspace/disk.js";
import { findRoot, openWorkspace, type WorkspaceOptions } from "../workspace/open.js";
import type { Workspace } from "../workspace/types.js";
import { recover } from "./writing/recover.js";

export async function openModel(
  options: WorkspaceOptions,
  onRecovery?: (notice: string) => void,
): Promise<Model> {
  return modelOf(await openRecovered(options, onRecovery));
}

/** Reads a workspace, once any write that was killed there has been rolled back. */
export async function openRecovered(
  options: WorkspaceOptions,
  onRecovery?: (notice: string) => void,
): Promise<Workspace> {
  const disk = openDisk();
  const notice = await recover(findRoot(options, disk));
  if (notice === undefined) return openWorkspace(options, disk);
  onRecovery?.(notice);
  // The folders that were listed may have changed.
  return openWorkspace(options);
}

export async function modelOf(workspace: Workspace): Promise<Model> {
  await loadParserFor(charactersIn(workspace));
  loadTrees(workspace);
  return new Model(workspace);
}
