import { basename } from "node:path";
import { IMPLICIT_USINGS } from "../msbuild/sdk.js";
import type { Project, ProjectUsing, TextFile } from "../types.js";

export const NEWEST_LANGUAGE_VERSION = 14;

/** The stand-in for the files that no project compiles. */
export function looseProject(root: string): Omit<Project, "caches"> {
  return {
    path: root,
    kind: "loose",
    assemblyName: basename(root),
    rootNamespace: "",
    packageId: "",
    references: new Set(),
    targetFrameworks: [],
    languageVersion: NEWEST_LANGUAGE_VERSION,
    oldRuntime: undefined,
    nullable: "disable",
    isNullableUneven: false,
    noWarn: new Set(),
    analysis: { packages: [], settings: new Map(), enforcesStyle: false, modesOf: () => [] },
    usings: [],
    otherUsings: [],
    internalsVisibleTo: [],
    generatesDocumentation: false,
    allowsUnsafe: true,
    checksOverflow: false,
    charset: "utf-8",
    dependencies: [],
    assetsFile: undefined,
  };
}

/**
 * Code is mostly pasted from a project with the SDK's implicit usings. One that the files write out is left to them,
 * so that code which moves to a new file takes it along.
 */
export function assumedUsings(files: readonly TextFile[]): ProjectUsing[] {
  const unwritten = IMPLICIT_USINGS.filter(
    (name) => !files.some(({ text }) => text.includes(`using ${name};`)),
  );
  return unwritten.map((name) => ({ name, isStatic: false, alias: undefined }));
}
