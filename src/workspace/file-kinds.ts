import { extname, parse } from "node:path";
import type { ForeignFile } from "./types.js";

const FOREIGN_EXTENSIONS: Readonly<Record<ForeignFile["language"], readonly string[]>> = {
  razor: [".razor", ".cshtml", ".vbhtml", ".aspx", ".ascx", ".asax", ".ashx", ".asmx", ".master"],
  xaml: [".xaml", ".axaml", ".paml"],
  "visual-basic": [".vb"],
  "f-sharp": [".fs", ".fsi", ".fsx"],
};
const FOREIGN_LANGUAGES = new Map(
  (["razor", "xaml", "visual-basic", "f-sharp"] as const).flatMap((language) =>
    FOREIGN_EXTENSIONS[language].map((extension) => [extension, language] as const),
  ),
);

const GENERATED_NAME = /\.(g|g\.i|generated|designer)\.cs$|[\\/]TemporaryGeneratedFile_[^\\/]*$/i;

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

export function isCSharp(path: string): boolean {
  return extensionOf(path) === ".cs";
}

export function isProjectFile(path: string): boolean {
  return extensionOf(path) === ".csproj";
}

export function isSolution(path: string): boolean {
  return [".sln", ".slnx", ".slnf"].includes(extensionOf(path));
}

export function isUnityAssembly(path: string): boolean {
  return [".asmdef", ".asmref"].includes(extensionOf(path));
}

export function isWorkspaceFile(path: string): boolean {
  return (
    isCSharp(path) ||
    isProjectFile(path) ||
    isSolution(path) ||
    isUnityAssembly(path) ||
    foreignLanguage(path) !== undefined
  );
}

/** `Report.resx` and `Report.fr-FR.resx` both belong to `Report.cs`. */
export function isResourceOf(name: string, source: string): boolean {
  if (extensionOf(name) !== ".resx") return false;
  const stem = parse(name).name;
  return [stem, stem.replace(/\.[a-z]{2,3}(-\w+)*$/i, "")].includes(parse(source).name);
}

export function foreignLanguage(path: string): ForeignFile["language"] | undefined {
  return FOREIGN_LANGUAGES.get(extensionOf(path));
}

/** As in the compiler, the `generated_code` setting overrules the name and the opening comment, both ways. */
export function isGenerated(path: string, text: string, setting?: string): boolean {
  if (setting === "true" || setting === "false") return setting === "true";
  return GENERATED_NAME.test(path) || opensWithGeneratedComment(text);
}

function opensWithGeneratedComment(text: string): boolean {
  const trivia = /\s+|\/\/.*|#.*|\/\*[^]*?\*\//y;
  for (let match = trivia.exec(text); match; match = trivia.exec(text)) {
    if (/<auto-?generated/i.test(match[0])) return true;
  }
  return false;
}
