// Installs the committed state of this repository in three ways, outside the checkout, and runs a codemod with
// each. Then it runs, type-checks and tests the example codemods against the tarball. It needs the npm registry, so it is no part of `npm test`.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { temporaryFolder } from "../test/harness/temporary-folder.js";
import { writeTree } from "../test/harness/tree.js";
import { loneFile } from "./benchmark/generate.js";

process.env.OOP_MOD_HOME = temporaryFolder("home");
const clone = temporaryFolder("clone");
execFileSync("git", ["clone", "-q", fileURLToPath(new URL("..", import.meta.url)), clone]);
const tarball = pack(clone);

check("the tarball", `"${tarball}"`);
check("the tarball with --ignore-scripts", `--ignore-scripts "${tarball}"`);
check("a git URL", `"git+${pathToFileURL(clone)}"`);
checkExamples();

function pack(checkout: string): string {
  const folder = temporaryFolder("pack");
  run(checkout, "npm ci --no-audit --no-fund");
  run(checkout, `npm pack --pack-destination "${folder}"`);
  return join(folder, ...readdirSync(folder));
}

function check(name: string, source: string): void {
  const folder = temporaryFolder("install");
  writeFileSync(join(folder, "package.json"), "{}\n");
  writeTree(folder, loneFile());
  run(folder, `npm install --no-audit --no-fund ${source}`);
  const command = "npx --no -- oop-mod interface-to-abstract File.cs";
  const previewed = run(folder, command).includes("abstract class MeterBase");
  run(folder, `${command} --write`);
  const written = readFileSync(join(folder, "File.cs"), "utf8").includes("abstract class MeterBase");
  report(name, previewed && written);
}

function checkExamples(): void {
  const folder = temporaryFolder("examples");
  cpSync(join(clone, "examples/codemods"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  const { devDependencies } = JSON.parse(readFileSync(join(clone, "package.json"), "utf8"));
  const tools = ["typescript", "vitest", "@types/node"].map((name) => `"${name}@${devDependencies[name]}"`);
  run(folder, `npm install --no-audit --no-fund "${tarball}" ${tools.join(" ")}`);

  const modules = readdirSync(folder).filter((name) => name.endsWith(".ts"));
  run(folder, `npx --no -- tsc --noEmit --strict --module nodenext --types node ${modules.join(" ")}`);
  report("the examples' types", true);
  report("the examples' tests", run(folder, "npx --no -- vitest run").includes("passed"));
  for (const name of readdirSync(join(folder, "fixtures"))) {
    const cases = readdirSync(join(folder, "fixtures", name)).map((each) => `fixtures/${name}/${each}`);
    const before = `${cases.find((each) => existsSync(join(folder, each, "after")))}/before`;
    const command = `npx --no -- oop-mod ./${name}.ts --root ${before} --unsafe --format patch`;
    report(`the example ${name}`, run(folder, command).includes("\n+++ "));
  }
}

function report(name: string, holds: boolean): void {
  console.log(`${holds ? "ok" : "FAILED"}: ${name}`);
  if (!holds) process.exitCode = 1;
}

/** Through the shell, since npm is a batch file on Windows. */
function run(cwd: string, command: string): string {
  return execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
}
