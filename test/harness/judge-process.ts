import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";
import { requireSdk, type Sdk } from "./dotnet.js";

const SOURCES = ["Judge.cs", "Oracle.cs"].map((name) => fileURLToPath(new URL(name, import.meta.url)));
const ROSLYN = ["Microsoft.CodeAnalysis.dll", "Microsoft.CodeAnalysis.CSharp.dll"];

/** Roslyn ships precompiled, so profiling it costs more than it gains. Output must not depend on a culture. */
const RUNTIME_SETTINGS = {
  "System.Runtime.TieredPGO": false,
  "System.GC.Concurrent": false,
  "System.GC.Gen0Size": 64 << 20,
  "System.GC.HeapHardLimit": 2 ** 31,
  "System.Globalization.Invariant": true,
  "System.Globalization.PredefinedCulturesOnly": false,
};

export interface JudgeProcess {
  send(request: unknown): void;
  /** The next line, or nothing when the process has ended. */
  receive(): Promise<string | undefined>;
  /** What the runtime said as it ended. */
  lastWords(): Promise<string>;
  /** An idle judge does not keep Node alive, and ends when Node does. */
  setBusy(busy: boolean): void;
  stop(): void;
}

let builtIn: string | undefined;

/** The folder of the compiled judge, named after everything that went into it. */
export function judgeFolder(): string {
  builtIn ??= buildOnce(requireSdk());
  return builtIn;
}

export function startJudge(): JudgeProcess {
  const { references, oldReference } = requireSdk();
  const web = references.replace("Microsoft.NETCore.App.Ref", "Microsoft.AspNetCore.App.Ref");
  const child = spawn("dotnet", [join(judgeFolder(), "Judge.dll"), references, oldReference, web], {
    env: { ...process.env, DOTNET_EnableDiagnostics: "0" },
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const closed = new Promise((resolve) => child.on("close", resolve));
  const handles = [child, ...child.stdio.filter((pipe) => pipe instanceof Socket)];
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  child.stdin.on("error", (error) => (stderr += error.message));
  return {
    send: (request) => child.stdin.write(`${JSON.stringify(request)}\n`),
    receive: async () => (await lines.next()).value,
    lastWords: () => closed.then((status) => stderr.trim().split("\n")[0] || `Exit status ${status}.`),
    setBusy: (busy) => handles.forEach((handle) => (busy ? handle.ref() : handle.unref())),
    stop: () => child.kill(),
  };
}

function buildOnce(sdk: Sdk): string {
  const framework = { name: "Microsoft.AspNetCore.App", version: `${sdk.runtime}.0` };
  const settings = JSON.stringify({ runtimeOptions: { framework, configProperties: RUNTIME_SETTINGS } });
  const key = createHash("sha256")
    .update(Buffer.concat(SOURCES.map((path) => readFileSync(path))))
    .update(settings)
    .digest("hex")
    .slice(0, 16);
  const { cache } = envPaths("oop-mod-judge", { suffix: "" });
  const folder = join(cache, `${sdk.version}-${key}`);
  if (existsSync(folder)) return folder;

  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "draft-"));
  try {
    compileInto(draft, sdk);
    writeFileSync(join(draft, "Judge.runtimeconfig.json"), settings);
    renameSync(draft, folder);
  } catch (error) {
    // Another test process may have finished the same build first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

function compileInto(folder: string, sdk: Sdk): void {
  for (const name of ROSLYN) copyFileSync(join(sdk.compiler, name), join(folder, name));
  const framework = readdirSync(sdk.references).filter((name) => name.endsWith(".dll"));
  const references = [...ROSLYN, ...framework.map((name) => join(sdk.references, name))];
  writeFileSync(join(folder, "references.rsp"), references.map((path) => `-r:"${path}"\n`).join(""));
  const flags = [
    "-nologo",
    "-noconfig",
    "-optimize",
    "-nullable:enable",
    "-out:Judge.dll",
    "@references.rsp",
  ];
  const csc = spawnSync("dotnet", [join(sdk.compiler, "csc.dll"), ...flags, ...SOURCES], {
    cwd: folder,
    encoding: "utf8",
  });
  if (csc.status !== 0) throw new Error(`The judge does not compile:\n${csc.stdout}${csc.stderr}`);
}
