import type { Caches } from "./cache.js";

/** How a file's text maps to bytes. Decoding and encoding again gives back the same bytes. */
export interface Encoding {
  /** What the compiler reads the file as, such as `utf-8` or `cp1251`. */
  readonly charset: string;
  readonly bom: boolean;
  /** Set when the bytes are not valid in the charset. Each character of the text then stands for one byte. */
  readonly undecoded?: true;
}

export interface TextFile {
  /** Absolute, with the platform's separators. */
  readonly path: string;
  /** Without the byte-order mark, and with line ends as they were saved. */
  readonly text: string;
  readonly encoding: Encoding;
}

/** One version of a C# file. An edit makes a new object, so caches can key on identity. */
export interface SourceFile extends TextFile {
  /** Generated files are read for uses and never edited. */
  readonly generated: boolean;
  /** Why a file that no tool wrote counts as `generated`: a project compiles it, but it is not ours to edit. */
  readonly offLimits?: "ignored" | "outside-workspace";
  /** The projects that compile the file: never none, and several for a linked file. */
  readonly projects: readonly [Project, ...Project[]];
}

/** Razor, XAML, Visual Basic or F#: it can use C# members in ways that we cannot follow. */
export interface ForeignFile extends TextFile {
  readonly language: "razor" | "xaml" | "visual-basic" | "f-sharp";
}

/** An implicit using, or a `<Using>` item. */
export interface ProjectUsing {
  readonly name: string;
  readonly isStatic: boolean;
  readonly alias: string | undefined;
}

/** One assembly. Files that belong to no project share a stand-in with the newest language and runtime. */
export interface Project {
  /** The `.csproj` or `.asmdef`; for the stand-in, the workspace folder. */
  readonly path: string;
  readonly kind: "sdk" | "old-style" | "unity" | "loose";
  readonly assemblyName: string;
  readonly packageId: string;
  readonly rootNamespace: string;
  /** Every project whose types this one sees, directly or through another; never itself. */
  readonly references: ReadonlySet<Project>;
  readonly targetFrameworks: readonly string[];
  /** The lowest C# version over all targets and configurations, such as 5, 7.3 or 14. */
  readonly languageVersion: number;
  /** A target that cannot run default interface members, or that could not be worked out. */
  readonly oldRuntime: { readonly target: string; readonly certain: boolean } | undefined;
  readonly nullable: "enable" | "disable" | "warnings" | "annotations";
  /** Whether some builds have nullable annotations and others do not. */
  readonly isNullableUneven: boolean;
  /** The warnings that every build suppresses, as `CS0168`. */
  readonly noWarn: ReadonlySet<string>;
  /** The usings that hold for every target. */
  readonly usings: readonly ProjectUsing[];
  /** Those that only some builds have, or may have. */
  readonly otherUsings: readonly ProjectUsing[];
  /** From project items; the assembly attribute in source is the model's to read. */
  readonly internalsVisibleTo: readonly string[];
  /** Whether a visible member with no doc comment gets CS1591. */
  readonly generatesDocumentation: boolean;
  readonly allowsUnsafe: boolean;
  /** Whether arithmetic is checked by default. */
  readonly checksOverflow: boolean;
  readonly analysis: Analysis;
  /** What its files are read as, unless they have a byte-order mark. */
  readonly charset: string;
  /** Packages, assemblies and unread projects that it references, itself or through a project. */
  readonly dependencies: readonly string[];
  /** Where a restore leaves `project.assets.json`. The file may not exist. */
  readonly assetsFile: string | undefined;
  /** Those of the session that read it. */
  readonly caches: Caches;
  /** How it chooses its files. The stand-in has no rules. */
  readonly sourceRules?: SourceRules;
}

/** The analyzers that a project's builds run, and their settings other than those of `.editorconfig`. */
export interface Analysis {
  /** The packages whose analyzers run, if they have any. */
  readonly packages: readonly string[];
  /** From `.globalconfig` and `.ruleset` files, with keys and values in lower case. */
  readonly settings: ReadonlyMap<string, string>;
  /** Whether the code style rules run in a build. */
  readonly enforcesStyle: boolean;
  /** For the SDK's rules of one category, in each build that runs them. */
  modesOf(category: string): readonly AnalysisMode[];
}

export interface AnalysisMode {
  /** The release of .NET whose rules count. */
  readonly level: number;
  /** In lower case, such as `recommended`; empty by default. */
  readonly mode: string;
}

export interface SourceRules {
  /** Each is a target, a configuration and perhaps a platform, with `|` between them. */
  readonly builds: readonly string[];
  /** The builds, each a target and configuration, that would compile a file at this path. */
  buildsOf(path: string): readonly string[];
  /** The `Compile` items that name this very file, with no wildcard. */
  listingsOf(path: string): readonly Listing[];
}

export interface Listing {
  readonly action: "include" | "remove";
  readonly build: string;
  /** The project file, or the import, that holds the item. */
  readonly file: TextFile;
  /** The path as it is written there. */
  readonly written: string;
}

/** A file that could not be used as it is. The other files are still served. */
export interface Warning {
  readonly path: string;
  readonly cause: string;
  /** Whether a compiler elsewhere may well read it, as with one that is only too large or closed to us. */
  readonly mayHoldCode?: boolean;
}

/** A file or folder that may hold any code. With no projects, it is not known whose. */
export interface UnreadFile extends Warning {
  readonly projects: readonly Project[];
}

export interface Solution {
  readonly path: string;
  /** The paths of the C# projects that it lists. */
  readonly projects: readonly string[];
  /** Whether the user named it. */
  readonly isTarget: boolean;
}

export interface Workspace {
  readonly root: string;
  readonly projects: readonly Project[];
  /** Sorted by path. */
  readonly files: readonly SourceFile[];
  readonly foreignFiles: readonly ForeignFile[];
  readonly caches: Caches;
  readonly warnings: readonly Warning[];
  readonly unreadFiles: readonly UnreadFile[];
  readonly solutions: readonly Solution[];
  /** A file that has been edited, added or removed since the workspace was read, other than the expected ones. */
  changedFile(expected?: ReadonlySet<string>): string | undefined;
  /** Whether the paths that the user named cover this file, which need not exist yet. */
  isTarget(path: string): boolean;
  /** Whether a `.resx` file of the same name lies beside a C# file. */
  hasResources(path: string): boolean;
  /** The `.editorconfig` properties of a file, with keys and values in lower case. */
  settings(path: string): ReadonlyMap<string, string>;
}

/** A file before and after. It is new with no `before`, gone with no `after`, and renamed when the paths differ. */
export interface FileDiff {
  readonly before: TextFile | undefined;
  readonly after: TextFile | undefined;
}
