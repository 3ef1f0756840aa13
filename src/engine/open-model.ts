import { Model } from "../model/model.js";
import { loadParserFor } from "../syntax/parse.js";
import { charactersIn, loadTrees } from "../syntax/stored-trees.js";
import { findRoot, openWorkspace, type WorkspaceOptions } from "../workspace/open.js";
import { recover } from "./writing/recover.js";

/** Of a workspace whose trees are stored. */
const SHARE_LEFT_TO_PARSE = 0.02;

/** Reads a workspace, once any write that was killed there has been rolled back. */
export async function openModel(
  options: WorkspaceOptions,
  onRecovery?: (notice: string) => void,
): Promise<Model> {
  const notice = await recover(findRoot(options));
  if (notice !== undefined) onRecovery?.(notice);
  const workspace = await openWorkspace(options);
  const isWarm = loadTrees(workspace);
  await loadParserFor(charactersIn(workspace) * (isWarm ? SHARE_LEFT_TO_PARSE : 1));
  return new Model(workspace);
}
