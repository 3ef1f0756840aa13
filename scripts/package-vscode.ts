// Packs the VS Code extension, with the built command inside as its server.
// Usage: npm run build && npx tsx scripts/package-vscode.ts [oop-mod.vsix]
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** The server parses with WebAssembly, so one package serves every system. */
const NATIVE_PARTS = /[\\/](prebuilds|tree-sitter|node-addon-api)$|\.(c|map)$/;

const root = fileURLToPath(new URL("..", import.meta.url));
const readJson = (path: string): Record<string, unknown> =>
  JSON.parse(readFileSync(join(root, path), "utf8"));
const output = resolve(process.argv[2] ?? "oop-mod.vsix");
const folder = mkdtempSync(join(tmpdir(), "oop-mod-vscode-"));
try {
  const manifest = { ...readJson("editors/vscode/manifest.json"), version: readJson("package.json").version };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest, undefined, 2));
  buildSync({
    entryPoints: [join(root, "editors/vscode/extension.ts")],
    outfile: join(folder, "extension.cjs"),
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
  const listed = execSync("npm ls --omit=dev --omit=optional --all --parseable", {
    cwd: root,
    encoding: "utf8",
  });
  const libraries = listed
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((path) => relative(root, path));
  for (const path of ["package.json", "data", "dist", ...libraries])
    cpSync(join(root, path), join(folder, "server", path), {
      recursive: true,
      filter: (each) => !NATIVE_PARTS.test(each),
    });
  execSync(
    "npx --yes @vscode/vsce@3 package --no-dependencies --allow-missing-repository --skip-license --out oop-mod.vsix",
    { cwd: folder, stdio: "inherit" },
  );
  cpSync(join(folder, "oop-mod.vsix"), output);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
