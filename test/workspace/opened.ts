import { join } from "node:path";
import { openWorkspace } from "../../src/workspace/open.js";
import { shownPath } from "../../src/workspace/paths.js";
import { folderWith } from "../folder-with.js";
import { openCaches } from "../../src/workspace/cache.js";

export const CODE = "class C { }\n";

export function sdkProject(properties = "", items = "", sdk = "Microsoft.NET.Sdk") {
  const target = properties.includes("<TargetFramework") ? "" : "<TargetFramework>net8.0</TargetFramework>";
  return `<Project Sdk="${sdk}">\n<PropertyGroup>${target}${properties}</PropertyGroup>\n<ItemGroup>${items}</ItemGroup>\n</Project>\n`;
}

export async function opened(files: Record<string, string | Buffer>, paths: string[] = [], root?: string) {
  return openedAt(folderWith(files), paths, root);
}

/** A workspace, with what it holds as paths relative to the test's folder. */
export async function openedAt(cwd: string, paths: string[] = [], root?: string) {
  const workspace = await openWorkspace({ paths, cwd, root }, openCaches(false));
  const shown = ({ path }: { path: string }) => shownPath(cwd, path);
  return {
    workspace,
    at: (path: string) => join(cwd, path),
    root: shownPath(cwd, workspace.root),
    files: workspace.files.map(shown),
    targets: workspace.files.filter(({ path }) => workspace.isTarget(path)).map(shown),
    generated: workspace.files.filter((file) => file.generated).map(shown),
    warnings: Object.fromEntries(workspace.warnings.map((warning) => [shown(warning), warning.cause])),
    owners: Object.fromEntries(
      workspace.files.map((file) => [
        shown(file),
        file.projects.map((each) => (each.kind === "loose" ? "loose" : each.assemblyName)).join(),
      ]),
    ),
    file: (path: string) => workspace.files.find((file) => shown(file) === path)!,
    project: (name: string) => workspace.projects.find((project) => project.assemblyName === name)!,
  };
}
