// Bundles the command and the library: node scripts/build.js [--fast] [--out <folder>]
// `--fast` leaves out the type declarations. `--out` is the folder that gets `dist`, in place of the checkout.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const { values } = parseArgs({ options: { fast: { type: "boolean" }, out: { type: "string" } } });
const dist = resolve(values.out ?? root, "dist");
const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

rmSync(dist, { recursive: true, force: true });

await build({
  absWorkingDir: root,
  entryPoints: {
    "oop-mod": "src/cli/main.ts",
    index: "src/index.ts",
    "parse-worker": "src/syntax/parse-worker.ts",
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  logLevel: "warning",
});
chmodSync(join(dist, "oop-mod.js"), 0o755);

if (!values.fast) {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  const args = [tsc, "--project", "tsconfig.types.json", "--outDir", join(dist, "types")];
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
}
