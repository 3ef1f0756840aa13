// Bundles the command and the library into dist/. `--fast` leaves out the library's type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { dependencies, optionalDependencies } = JSON.parse(readFileSync(inRoot("package.json"), "utf8"));

rmSync(inRoot("dist"), { recursive: true, force: true });

await build({
  absWorkingDir: root,
  entryPoints: { "oop-mod": "src/cli/main.ts", index: "src/index.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  logLevel: "warning",
});
chmodSync(inRoot("dist/oop-mod.js"), 0o755);

if (!process.argv.includes("--fast")) {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { cwd: root, stdio: "inherit" });
}
