import { basename } from "node:path";
import type { Project } from "../types.js";

export const NEWEST_LANGUAGE_VERSION = 14;

/** The stand-in for the files that no project compiles. */
export function looseProject(root: string): Omit<Project, "caches"> {
  return {
    path: root,
    kind: "loose",
    assemblyName: basename(root),
    references: new Set(),
    targetFrameworks: [],
    languageVersion: NEWEST_LANGUAGE_VERSION,
    oldRuntime: undefined,
    nullable: "disable",
    usings: [],
    internalsVisibleTo: [],
    generatesDocumentation: false,
    allowsUnsafe: true,
    checksOverflow: false,
    dependencies: [],
    assetsFile: undefined,
  };
}
