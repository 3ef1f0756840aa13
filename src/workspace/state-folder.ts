import { resolve } from "node:path";
import envPaths from "env-paths";

/** Where journals and caches live: outside every project. */
export function stateFolder(): string {
  const chosen = process.env.OOP_MOD_HOME;
  return chosen ? resolve(chosen) : envPaths("oop-mod", { suffix: "" }).log;
}
