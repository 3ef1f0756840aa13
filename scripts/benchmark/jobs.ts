import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { appendFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { temporaryFolder } from "../../test/harness/temporary-folder.js";
import { writeTree } from "../../test/harness/tree.js";
import { BUILT_COMMAND, runBuilt, type Report } from "../built-command.js";
import { loneFile } from "./generate.js";
import { measure, type Job } from "./measure.js";

/** Each timing starts with an empty cache, and pays for filling it. */
export function cold(name: string, cwd: string, args: readonly string[]): Job {
  const home = temporaryFolder("home");
  return {
    name,
    cwd,
    command: [process.execPath, BUILT_COMMAND, ...args, "--dry-run", "--format", "json"],
    prepare: () => {
      rmSync(home, { recursive: true, force: true });
      return { OOP_MOD_HOME: home };
    },
    count: (stdout) => {
      if (!stdout.startsWith("{")) return 0;
      const report: Report = JSON.parse(stdout);
      return report.changes.length;
    },
  };
}

/** Each timing follows an untimed run and a new class in the next of some files. */
export function afterEdit(name: string, cwd: string, args: readonly string[], files: readonly string[]): Job {
  const env = { OOP_MOD_HOME: temporaryFolder("home") };
  const job = { ...cold(name, cwd, args), prepare: () => env };
  let run = 0;
  return {
    ...job,
    prepare: () => {
      measure(job);
      appendFileSync(
        files[run++] ?? "",
        `internal static class Added${randomUUID().replaceAll("-", "")} { }\n`,
      );
      return env;
    },
  };
}

export function onLoneFile(name: string): Job {
  const folder = temporaryFolder("lone");
  writeTree(folder, loneFile());
  return cold(name, folder, ["interface-to-abstract", "File.cs"]);
}

export function firstInterface(folder: string): string | undefined {
  const answer = runBuilt(folder, ["interface-to-abstract", "--dry-run"]);
  return answer.kind === "report" ? answer.report.changes[0]?.target : undefined;
}

export function bareParse(name: string, files: readonly string[]): Job {
  const list = join(temporaryFolder("list"), "files.json");
  writeFileSync(list, JSON.stringify(files));
  // It is compiled beforehand, into a folder from which Node finds the parser.
  const outfile = fileURLToPath(new URL("../../node_modules/.cache/oop-mod/bare-parse.mjs", import.meta.url));
  const entry = fileURLToPath(new URL("bare-parse.ts", import.meta.url));
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return {
    name,
    cwd: process.cwd(),
    command: [process.execPath, outfile, list],
    count: (stdout) => Number(stdout),
  };
}

/** The peers that are installed. Those that host the compiler need a restored solution. */
export function peers(cwd: string, roslynatorAnalyzers: string | undefined): Job[] {
  const jobs: Job[] = [];
  if (isInstalled("ast-grep")) {
    const command = [
      "ast-grep",
      "run",
      "--lang",
      "csharp",
      "--kind",
      "property_declaration",
      "--json=stream",
    ] as const;
    jobs.push({
      name: "ast-grep",
      cwd,
      command: [...command, "."],
      count: (stdout) => linesWith("{", stdout),
    });
  }
  if (!isInstalled("dotnet")) return jobs;

  const solution = restoredSolution(cwd);
  const severities = ["IDE0032", "RCS1085"].map((id) => `dotnet_diagnostic.${id}.severity = suggestion\n`);
  appendFileSync(join(cwd, ".editorconfig"), `\n[*.cs]\n${severities.join("")}`);
  const format = ["--diagnostics", "IDE0032", "--severity", "info", "--verify-no-changes", "--no-restore"];
  jobs.push({
    name: "dotnet format",
    cwd,
    command: ["dotnet", "format", "style", solution, ...format],
    count: (stdout, stderr) => linesWith("IDE0032", stdout + stderr),
  });
  if (roslynatorAnalyzers) {
    const rule = ["--analyzer-assemblies", roslynatorAnalyzers, "--supported-diagnostics", "RCS1085"];
    jobs.push({
      name: "Roslynator",
      cwd,
      command: [
        "roslynator",
        "analyze",
        solution,
        ...rule,
        "--severity-level",
        "info",
        "--ignore-analyzer-references",
      ],
      count: (stdout) => linesWith("RCS1085:", stdout),
    });
  }
  return jobs;
}

function restoredSolution(cwd: string): string {
  const names = readdirSync(cwd);
  const solution =
    names.find((name) => /\.slnx?$/.test(name)) ?? names.find((name) => name.endsWith(".csproj"));
  if (!solution)
    throw new Error("The peers need a solution or project at the top of the folder. Pass --no-peers.");
  const { status, stdout } = spawnSync("dotnet", ["restore", solution, "-p:NuGetAudit=false"], {
    cwd,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${solution} cannot be restored:\n${stdout}`);
  return solution;
}

function isInstalled(program: string): boolean {
  return spawnSync(program, ["--version"]).status === 0;
}

function linesWith(text: string, output: string): number {
  return new Set(output.split("\n").filter((line) => line.includes(text))).size;
}
