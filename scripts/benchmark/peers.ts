import { spawnSync } from "node:child_process";
import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { once } from "../../src/base/memoize.js";
import { scratchCopy } from "../scratch-copy.js";
import { timeProcess, type Job, type Process } from "./measure.js";

/** The installed tools that find properties. Those that host the compiler get a restored copy of their own. */
export function propertyPeers(folder: string, roslynatorAnalyzers: string | undefined): Job[] {
  const restored = once(() => restoredCopy(folder));
  const astGrep = peer("ast-grep", () => ({
    cwd: folder,
    command: ["ast-grep", "run", "--lang", "csharp", "--kind", "property_declaration", "--json=stream", "."],
    count: (stdout) => linesWith("{", stdout),
  }));
  const format = peer("dotnet format", () => {
    const { cwd, solution } = restored();
    const rule = ["--diagnostics", "IDE0032", "--severity", "info", "--verify-no-changes", "--no-restore"];
    return {
      cwd,
      command: ["dotnet", "format", "style", solution, ...rule],
      count: (stdout, stderr) => linesWith("IDE0032", stdout + stderr),
    };
  });
  if (!roslynatorAnalyzers) return [...astGrep, ...format];
  const roslynator = peer("roslynator", () => {
    const { cwd, solution } = restored();
    const rule = ["--analyzer-assemblies", roslynatorAnalyzers, "--supported-diagnostics", "RCS1085"];
    const scope = ["--severity-level", "info", "--ignore-analyzer-references"];
    return {
      cwd,
      command: ["roslynator", "analyze", solution, ...rule, ...scope],
      count: (stdout) => linesWith("RCS1085:", stdout),
    };
  });
  return [...astGrep, ...format, ...roslynator];
}

/** The installed tools that find copies. */
export function copyPeers(cwd: string): Job[] {
  return peer("jscpd", () => ({
    cwd,
    command: ["jscpd", "--format", "csharp", "--reporters", "silent", "."],
    count: (stdout, stderr) => Number(/(\d+) exact clones/.exec(stdout + stderr)?.[1] ?? 0),
  }));
}

/** The first word of its name is its program. */
function peer(name: string, processOf: () => Process): Job[] {
  const isInstalled = spawnSync(name.replace(/ .*/, ""), ["--version"]).status === 0;
  return isInstalled ? [{ name, measure: () => [timeProcess(processOf())] }] : [];
}

function restoredCopy(folder: string): { cwd: string; solution: string } {
  const names = readdirSync(folder);
  const solution =
    names.find((name) => /\.slnx?$/.test(name)) ?? names.find((name) => name.endsWith(".csproj"));
  if (!solution) throw new Error("It needs a solution or project at the top of the folder.");
  const cwd = scratchCopy(folder);
  const { status, stdout } = spawnSync("dotnet", ["restore", solution, "-p:NuGetAudit=false"], {
    cwd,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${solution} cannot be restored: ${/error .*/.exec(stdout)?.[0] ?? ""}`);
  const severities = ["IDE0032", "RCS1085"].map((id) => `dotnet_diagnostic.${id}.severity = suggestion\n`);
  appendFileSync(join(cwd, ".editorconfig"), `\n[*.cs]\n${severities.join("")}`);
  return { cwd, solution };
}

function linesWith(text: string, output: string): number {
  return new Set(output.split("\n").filter((line) => line.includes(text))).size;
}
