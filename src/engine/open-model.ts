import { Model } from "../model/model.js";
import { loadParserFor } from "../syntax/parse.js";
import { charactersIn, loadTrees } from "../syntax/stored-trees.js";
import { findRoot, openWorkspace, type WorkspaceOptions } from "../workspace/open.js";
import { recover } from "./writing/recover.js";

/** Reads a workspace, once any write that was killed there has been rolled back. */
export async function openModel(
  options: WorkspaceOptions,
  onRecovery?: (notice: string) => void,
): Promise<Model> {
  const notice = await recover(findRoot(options));
  if (notice !== undefined) onRecovery?.(notice);
  const workspace = await openWorkspace(options);
  await loadParserFor(charactersIn(workspace));
  loadTrees(workspace);
  return new Model(workspace);
}
