// Bundles the command and the library: node scripts/build.js [--fast] [--out <folder>]
// `--fast` leaves out the type declarations. `--out` is the folder that gets `dist`, in place of the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

/**
 * Finding and compiling the files of these would be a good part of a short run. Any other library is loaded with
 * `require`, through which the default export of an ES module cannot be imported.
 */
const INLINED = [
  "commander",
  "diff",
  "env-paths",
  "fast-string-width",
  "fastest-levenshtein",
  "magic-string",
  "picocolors",
];

/** Commander loads `child_process` at once, for a kind of subcommand that we do not have. */
const LATE_SPAWN = {
  name: "late-spawn",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]lib[\\/]/.test(importer) ? { path, namespace: "late" } : undefined,
    );
    onLoad({ filter: /./, namespace: "late" }, () => ({
      contents: 'exports.spawn = (...args) => require("node:child_process").spawn(...args);',
    }));
  },
};

const root = fileURLToPath(new URL("..", import.meta.url));
const { values } = parseArgs({ options: { fast: { type: "boolean" }, out: { type: "string" } } });
const dist = resolve(values.out ?? root, "dist");
const { exports, dependencies, optionalDependencies } = JSON.parse(
  readFileSync(join(root, "package.json"), "utf8"),
);
const packages = Object.keys({ ...dependencies, ...optionalDependencies });
const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: [...packages, "vitest"],
  logLevel: "warning",
};

rmSync(dist, { recursive: true, force: true });
await Promise.all([buildModules(), buildScript(), buildLauncher("src/cli/launch.ts", "oop-mod.cjs")]);
chmodSync(join(dist, "oop-mod.cjs"), 0o755);
await storeBytecode();
if (!values.fast) buildTypes();

function buildModules() {
  return build({
    ...common,
    entryPoints: {
      main: "src/cli/main.ts",
      index: "src/index.ts",
      kit: "src/kit/public.ts",
      testing: "src/testing.ts",
    },
    outdir: dist,
    splitting: true,
  });
}

/** The command as a script whose value is a function, for src/cli/bundle.ts to run. */
async function buildScript() {
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: join(dist, "bundle.cjs"),
    format: "cjs",
    external: packages.filter((name) => !INLINED.includes(name)),
    supported: { "dynamic-import": false },
    plugins: [LATE_SPAWN],
    minify: true,
    define: { "import.meta.url": "bundleUrl" },
    banner: {
      js: '// See NOTICES.txt for the libraries in this file.\n(function (require, bundleUrl) { "use strict";',
    },
    footer: { js: "})" },
    metafile: true,
  });
  const script = readFileSync(join(dist, "bundle.cjs"), "utf8");
  writeFileSync(join(dist, "bundle.cjs"), script.replace(/[\u0080-\uffff]/g, unicodeEscape));
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  writeFileSync(join(dist, "NOTICES.txt"), [...new Set(folders)].map(noticeOf).join("\n"));
}

function unicodeEscape(character) {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function noticeOf(folder) {
  const read = (name) => readFileSync(resolve(root, folder, name), "utf8");
  const { name, version } = JSON.parse(read("package.json"));
  const licence = readdirSync(resolve(root, folder)).find((file) => /^licen[sc]e/i.test(file));
  return `# ${name} ${version}\n\n${read(licence)}`;
}

/** It is CommonJS, since starting Node's loader of ES modules would be a good part of a short run too. */
function buildLauncher(entry, name) {
  return build({
    ...common,
    entryPoints: [entry],
    outfile: join(dist, name),
    format: "cjs",
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: '"use strict";\nconst launcherUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
}

/** A scan of the example goes through most of the code that any run needs. Without bytecode, the command is only slower. */
async function storeBytecode() {
  const launcher = join(dist, "store-bytecode.cjs");
  await buildLauncher("scripts/store-bytecode.ts", "store-bytecode.cjs");
  const example = join(root, "examples/shop");
  const env = { ...process.env, OOP_MOD_HOME: join(dist, "home"), OOP_MOD_PARSER: "" };
  spawnSync(process.execPath, [launcher, "scan", "--no-cache", "--root", example], { env, stdio: "ignore" });
  for (const path of [launcher, env.OOP_MOD_HOME]) rmSync(path, { recursive: true, force: true });
}

/** Only the declarations that the exports reach are kept. */
function buildTypes() {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  const args = [tsc, "--project", "tsconfig.types.json", "--outDir", join(dist, "types")];
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  const shipped = new Set(Object.values(exports).map(({ types }) => join(dist, "..", types)));
  for (const file of shipped) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/from "(\.[^"]*)\.js"/g))
      shipped.add(join(file, "..", `${path}.d.ts`));
  }
  const texts = [...shipped].map((file) => [file, readFileSync(file)]);
  rmSync(join(dist, "types"), { recursive: true });
  for (const [file, text] of texts) {
    mkdirSync(join(file, ".."), { recursive: true });
    writeFileSync(file, text);
  }
}
