import { dirname, join } from "node:path";
import type { Disk, Entry } from "../disk.js";
import { isProjectFile } from "../file-kinds.js";
import type { Document } from "../msbuild/evaluate.js";
import { pinnedSdk } from "../msbuild/global-json.js";
import { escapeValue, resolveWritten } from "../msbuild/wildcards.js";
import { element, type Element } from "../msbuild/xml.js";
import { unique } from "../../base/collections.js";
import { isWarning, readText } from "../read-text.js";
import { projectFolderOf } from "../roots.js";
import type { TextFile } from "../types.js";

const FIRST_SDK = 10;

interface Directive {
  readonly name: string;
  readonly value: string;
}

/** What may stand before the statements or declarations of a file. */
const PREAMBLE =
  /^(?:\s+|\/\/.*|\/\*[^]*?\*\/|#.*|\[[^\]]*\]|extern alias \w+;|(?:global\s+)?using\s+(?:static\s+)?[\w.:]+\s*(?:=[^;]*)?;)*/;
const DECLARATION =
  /^(?:(?:public|internal|file|static|sealed|abstract|partial|unsafe|readonly|ref)\s+)*(?:namespace|class|struct|interface|enum|record|delegate)\b|^$/;

/** The files that are file-based apps: by their directives, or as one of several programs that no project holds. */
export function fileBasedApps(disk: Disk, uncompiled: readonly Entry[]): TextFile[] {
  const files = uncompiled.map(({ path }) => readText(path)).flatMap((file) => (isWarning(file) ? [] : file));
  const marked = files.filter(({ text }) => directivesOf(text).length > 0);
  const programs = files.filter(
    ({ path, text }) => opensWithStatement(text) && projectFolderOf(disk, dirname(path)) === undefined,
  );
  // One assembly can have only one file with top-level statements (CS8802).
  return unique([...marked, ...(programs.length > 1 ? programs : [])]);
}

function opensWithStatement(text: string): boolean {
  return !DECLARATION.test(text.replace(PREAMBLE, ""));
}

/** The project that `dotnet run app.cs` makes up. */
export function projectOfApp(disk: Disk, file: TextFile): Document {
  const directives = directivesOf(file.text);
  const folder = dirname(file.path);
  const valuesOf = (wanted: string): string[] =>
    directives.flatMap(({ name, value }) => (name === wanted ? value : []));
  const withoutVersion = (value: string): string => value.replace(/[@\s].*/, "");
  const items = (type: string, paths: readonly string[]): Element[] =>
    paths.map((include) => element(type, { include }));
  const properties = [
    "OutputType=Exe",
    `TargetFramework=net${Math.max(FIRST_SDK, pinnedSdk(disk, folder) ?? 0)}.0`,
    "ImplicitUsings=enable",
    "Nullable=enable",
    "EnableDefaultCompileItems=false",
    ...valuesOf("property"),
  ];
  const groups = [
    element("propertygroup", {}, properties.map(propertyOf)),
    element("itemgroup", {}, [
      ...items("compile", [
        escapeValue(file.path),
        ...valuesOf("include").filter((path) => /\.cs$/i.test(path)),
      ]),
      ...items("packagereference", valuesOf("package").map(withoutVersion)),
      ...items(
        "projectreference",
        valuesOf("project").map((written) => projectAt(disk, folder, written)),
      ),
    ]),
  ];
  const sdk = valuesOf("sdk").map(withoutVersion).join(";") || "Microsoft.NET.Sdk";
  return { file, root: element("project", { sdk }, groups) };
}

/** They stand before the first token, among comments and other directives. */
function directivesOf(text: string): Directive[] {
  const directives: Directive[] = [];
  const trivia = /\s+|\/\/.*|\/\*[^]*?\*\/|#(?::[ \t]*(\w+)|(!))?(.*)/y;
  for (let match = trivia.exec(text); match; match = trivia.exec(text)) {
    const [, word, shebang, value = ""] = match;
    const name = word ?? shebang;
    if (name) directives.push({ name, value: value.trim() });
  }
  return directives;
}

function propertyOf(assignment: string): Element {
  const [name = "", ...value] = assignment.split("=");
  return { ...element(name.trim().toLowerCase()), text: value.join("=").trim() };
}

/** A folder stands for the project in it. */
function projectAt(disk: Disk, folder: string, written: string): string {
  const entry = disk.find(resolveWritten(folder, written));
  const inside = entry?.isFolder ? disk.list(entry.path).find(({ name }) => isProjectFile(name)) : undefined;
  return inside ? join(written, escapeValue(inside.name)) : written;
}
