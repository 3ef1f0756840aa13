import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, resolve } from "node:path";
import { Command } from "commander";
import { z } from "zod";
import { unique } from "../src/base/collections.js";
import { openCaches } from "../src/workspace/cache.js";
import { openDisk } from "../src/workspace/disk.js";
import { isProjectFile } from "../src/workspace/file-kinds.js";
import { splitList } from "../src/workspace/msbuild/items.js";
import { projectReader } from "../src/workspace/msbuild/project.js";
import { valuesOf } from "../src/workspace/msbuild/properties.js";
import { openWorkspace } from "../src/workspace/open.js";
import { shownPath } from "../src/workspace/paths.js";
import { projectName } from "../src/workspace/projects/project-graph.js";
import type { Project, Workspace } from "../src/workspace/types.js";
import { markdownTable } from "./markdown-table.js";

const ITEMS = ["Compile", "ProjectReference", "PackageReference", "FrameworkReference", "Reference"];
const PROPERTIES = ["TargetFramework", "TargetFrameworks", "DefineConstants"];
const KINDS = ["files", "references", "symbols"] as const;

const ANSWER = z.object({
  Properties: z.record(z.string(), z.string()),
  Items: z.record(
    z.string(),
    z.array(z.object({ Identity: z.string(), FullPath: z.string() }).catchall(z.string())),
  ),
});
type Answer = z.infer<typeof ANSWER>;
type Item = Answer["Items"][string][number];

/** Something that MSBuild has in a project, and whether oop-mod has it too. */
interface Fact {
  readonly kind: (typeof KINDS)[number];
  readonly name: string;
  readonly isKnown: boolean;
}

const program = new Command("compare-msbuild")
  .description(
    "Holds each project's files, references and symbols against dotnet msbuild. Exits 1 on a miss.",
  )
  .argument("<folders...>", "repositories; none is written to")
  .option("--configurations <names>", "with commas between", "Debug,Release")
  .action(run);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

async function run(folders: string[], options: { readonly configurations: string }): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const folder of folders) rows.push(await compare(resolve(folder), options.configurations.split(",")));
  const head = [
    "repository",
    "projects",
    "not evaluated",
    ...KINDS.map((kind) => `${kind} found`),
    "extra files",
  ];
  console.log(markdownTable(head, rows));
}

async function compare(cwd: string, configurations: readonly string[]): Promise<(string | number)[]> {
  const workspace = await openWorkspace({ paths: [], cwd }, openCaches(false));
  const projects = workspace.projects.filter(({ path }) => isProjectFile(path));
  const facts: Fact[] = [];
  let [failed, extra] = [0, 0];
  for (const project of projects) {
    const tell = (text: string): void => console.error(`${shownPath(cwd, project.path)}: ${text}`);
    const own = new Map<string, Fact>();
    try {
      for (const configuration of configurations) {
        for (const fact of factsOf(workspace, project, configuration)) {
          const key = `${fact.kind} ${fact.name}`;
          if (own.get(key)?.isKnown !== false) own.set(key, fact);
        }
      }
    } catch (error) {
      tell(`MSBuild cannot evaluate it: ${error instanceof Error ? error.message : String(error)}`);
      failed++;
      continue;
    }
    for (const [key, { isKnown }] of own) if (!isKnown) tell(`missed among its ${key}`);
    extra += filesOf(workspace, project).filter((path) => !own.has(`files ${path}`)).length;
    facts.push(...own.values());
  }
  if (facts.some(({ isKnown }) => !isKnown)) process.exitCode = 1;
  const shares = KINDS.map((kind) => {
    const all = facts.filter((fact) => fact.kind === kind);
    return `${all.filter(({ isKnown }) => isKnown).length} of ${all.length}`;
  });
  return [basename(cwd), projects.length, failed, ...shares, extra];
}

function filesOf({ files }: Workspace, project: Project): string[] {
  return files
    .filter(({ projects }) => projects.includes(project))
    .map(({ path }) => realpathSync.native(path));
}

/** The targets are those that MSBuild gives, so that one which oop-mod overlooks shows too. */
function factsOf(workspace: Workspace, project: Project, configuration: string): Fact[] {
  const outer = askMSBuild(project.path, [`Configuration=${configuration}`]);
  const targets = outer.Properties.TargetFramework ? [] : splitList(outer.Properties.TargetFrameworks ?? "");
  const inner = targets.map((target) =>
    askMSBuild(project.path, [`Configuration=${configuration}`, `TargetFramework=${target}`]),
  );
  const files = new Set(filesOf(workspace, project));
  return (inner.length > 0 ? inner : [outer]).flatMap((answer) => [
    ...(answer.Items.Compile ?? [])
      .filter(({ FullPath }) => existsSync(FullPath))
      .map(({ FullPath }) => realpathSync.native(FullPath))
      .map((name): Fact => ({ kind: "files", name, isKnown: files.has(name) })),
    ...referenceFacts(project, answer),
    ...symbolFacts(project, configuration, answer),
  ]);
}

function referenceFacts({ references, dependencies }: Project, { Items }: Answer): Fact[] {
  const names = [...references].flatMap(({ path, assemblyName }) => [path, assemblyName]);
  const known = new Set([...names, ...dependencies].map((name) => name.toLowerCase()));
  const spellings = ({ Identity, FullPath, HintPath }: Item): string[] => [
    FullPath,
    Identity.replace(/,.*/, ""),
    ...[Identity, HintPath ?? ""].filter((path) => /\.(dll|exe|\w+proj)$/i.test(path)).map(projectName),
  ];
  return ITEMS.slice(1)
    .flatMap((type) => Items[type] ?? [])
    .filter(bringsTypes)
    .map((item) => ({
      kind: "references",
      name: item.Identity,
      isKnown: spellings(item).some((name) => known.has(name.toLowerCase())),
    }));
}

/** The framework that the SDK adds by itself is in the framework table, and an analyzer has no types to use. */
function bringsTypes(item: Item): boolean {
  const namesCompile = (assets = ""): boolean => /\b(all|compile)\b/i.test(assets);
  return (
    (item.IsImplicitlyDefined !== "true" ||
      /^Microsoft\.(AspNetCore|WindowsDesktop)\.App$/.test(item.Identity)) &&
    item.ReferenceOutputAssembly?.toLowerCase() !== "false" &&
    namesCompile(item.IncludeAssets || "all") &&
    !namesCompile(item.ExcludeAssets)
  );
}

/** Besides those that the project files give, the SDK defines `TRACE` and the configuration's name. */
function symbolFacts({ path }: Project, configuration: string, { Properties }: Answer): Fact[] {
  const target = Properties.TargetFramework?.toLowerCase();
  const symbolsIn = (list: string): string[] => list.match(/\w+/g) ?? [];
  const known = projectReader(openDisk())
    .builds(path)
    .filter((build) => build.name.split("|")[1] === configuration && (!target || build.target === target))
    .flatMap(({ evaluation }) => valuesOf(evaluation.properties, "defineconstants").flatMap(symbolsIn));
  return unique(symbolsIn(Properties.DefineConstants ?? ""))
    .filter((name) => name !== "TRACE" && name !== configuration.toUpperCase())
    .map((name) => ({ kind: "symbols", name, isKnown: known.includes(name) }));
}

/** It runs outside the repository, whose `global.json` may ask for an SDK that is not installed. */
function askMSBuild(path: string, properties: readonly string[]): Answer {
  const args = [
    ...["msbuild", path, "-nodeReuse:false", `-getItem:${ITEMS.join()}`, `-getProperty:${PROPERTIES.join()}`],
    ...properties.map((property) => `-property:${property}`),
  ];
  const { error, status, stdout, stderr } = spawnSync("dotnet", args, {
    cwd: tmpdir(),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) program.error(`dotnet cannot be run: ${error.message}`, { exitCode: 2 });
  if (status !== 0) throw new Error(`${stderr}${stdout}`.trim().split("\n")[0]);
  return ANSWER.parse(JSON.parse(stdout));
}
