import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { readAssets } from "../../src/metadata/assets-file.js";
import { findSdk } from "../harness/dotnet.js";
import { compileSample } from "./sample.js";
import { project } from "./shape.js";
import { openCaches } from "../../src/workspace/cache.js";
import { runCommand } from "../harness/command.js";

const CAT = "Sample.Shapes.Cat";
let folder, assemblyPath, cache;

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "oop-mod-packages-"));
  assemblyPath = join(folder, "packages/sample/1.0.0/lib/Sample.dll");
  cache = join(folder, "home/cache/assemblies");
  vi.stubEnv("OOP_MOD_HOME", join(folder, "home"));
});

afterEach(() => {
  vi.unstubAllEnvs();
  fs.rmSync(folder, { recursive: true });
});

function write(path, content) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
  return path;
}

function restored({ entry = {}, assets = {}, name = "App", ...settings } = {}) {
  const content = {
    targets: {
      "net10.0": {
        "Sample/1.0.0": { type: "package", compile: { "lib/Sample.dll": {} }, ...entry },
        "Empty/1.0.0": { type: "package", compile: { "lib/_._": {} } },
        "Other/1.0.0": { type: "project", compile: { "bin/placeholder/Other.dll": {} } },
      },
    },
    libraries: { "Sample/1.0.0": { path: "sample/1.0.0" } },
    packageFolders: { [join(folder, "elsewhere")]: {}, [join(folder, "packages")]: {} },
    ...assets,
  };
  const assetsFile = write(join(folder, name, "project.assets.json"), JSON.stringify(content));
  return project({ dependencies: ["sample", "Empty"], assetsFile, caches, ...settings });
}

let caches;

/** The module as a new session would have it. */
function newRun() {
  caches = openCaches(true);
  return import("../../src/metadata/library.js");
}

async function libraryInNewRun(settings) {
  return (await newRun()).libraryOf(restored(settings));
}

describe.skipIf(!findSdk())("a restored project", () => {
  let bytes;
  beforeAll(() => void (bytes = compileSample()));
  beforeEach(() => {
    write(assemblyPath, bytes);
    fs.utimesSync(assemblyPath, 1000, 1000);
  });

  it("sees its packages' types, with the framework's first", async () => {
    const { libraryOf, isRestored } = await newRun();
    const library = libraryOf(restored());
    expect(library.complete).toBe(true);
    expect(isRestored(restored())).toBe(true);
    expect(library.type(CAT).base.name).toBe("Sample.Shapes.Animal");
    expect(library.type(CAT)).toBe(libraryOf(restored()).type(CAT));
    expect(library.type("InNoNamespace").kind).toBe("class");
    expect(library.type("System.Uri")).toBe(libraryOf(project()).type("System.Uri"));
    expect(library.typesNamed("Uri")).toEqual(["System.Uri"]);
    expect(library.hasNamespace("Sample")).toBe(true);
    expect(library.extensionClasses("Twice")).toEqual(["Sample.Shapes.Calls"]);
    expect(libraryOf(project()).type(CAT)).toBeUndefined();
  });

  it("leaves a member whose type is read in a restored project, and unread in the one above it", async () => {
    const projectText = (items: string): string =>
      `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup><ItemGroup><PackageReference Include="Sample" />${items}</ItemGroup></Project>`;
    const classText = (name: string): string =>
      `public class ${name} : IVet\n{\n    public int Fee => 40;\n    public void See(Cat cat) => System.Console.Write("${name}");\n}\n`;
    const root = join(folder, "clinic");
    write(join(root, "Lib/Lib.csproj"), projectText(""));
    write(
      join(root, "Lib/IVet.cs"),
      `using Sample.Shapes;\npublic interface IVet { int Fee { get; } void See(Cat cat); }\n${classText("Day")}${classText("Night")}`,
    );
    write(join(root, "App/App.csproj"), projectText('<ProjectReference Include="../Lib/Lib.csproj" />'));
    write(join(root, "App/Farm.cs"), `using Sample.Shapes;\n${classText("Farm")}`);
    restored({ name: "clinic/App/obj" });
    const { stdout } = await runCommand(root, [
      "interface-to-abstract",
      "--type",
      "IVet",
      "--format",
      "json",
    ]);
    const { patch } = JSON.parse(stdout);
    expect(patch).toContain("+public class Farm : VetBase, IVet");
    expect(patch).not.toContain("abstract void See");
  });

  it("doubts a change that shifts a call which tells a package its line", async () => {
    const app = join(folder, "App");
    write(
      join(app, "App.csproj"),
      '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>',
    );
    write(
      join(app, "A.cs"),
      "class A\n{\n    int n;\n    public int N => n;\n    public int F() => Sample.Shapes.Calls.Here();\n}\n",
    );
    restored({ name: "App/obj" });
    const { stdout } = await runCommand(app, ["auto-property", "--format", "json"]);
    expect(JSON.parse(stdout).changes).toMatchObject([{ risks: [{ id: "line-number-shifts" }] }]);
  });

  it.each([
    ["a package that was added since", { dependencies: ["Sample", "Newer"] }],
    ["a project that was not read", { dependencies: ["Other"] }],
    ["an extern alias", { entry: { compile: { "lib/Sample.dll": { aliases: "Old" } } } }],
    ["a source package", { entry: { contentFiles: { "any/Guard.cs": { buildAction: "Compile" } } } }],
    ["a package that needs WPF", { entry: { frameworkReferences: ["Microsoft.WindowsDesktop.App.WPF"] } }],
    ["a failed restore", { assets: { logs: [{ level: "Error", code: "NU1101" }] } }],
  ])("is incomplete with %s", async (_, settings) => {
    expect((await libraryInNewRun(settings)).complete).toBe(false);
  });

  it("is complete for Windows unless it uses the desktop framework", async () => {
    const targetFrameworks = ["net10.0-windows"];
    const frameworks = { any: { frameworkReferences: { "Microsoft.WindowsDesktop.App.WindowsForms": {} } } };
    expect((await libraryInNewRun({ targetFrameworks })).complete).toBe(true);
    expect((await libraryInNewRun({ targetFrameworks, assets: { project: { frameworks } } })).complete).toBe(
      false,
    );
  });

  it("is complete without a package that is private to a referenced project", async () => {
    const references = new Set([restored({ name: "Core" })]);
    const library = await libraryInNewRun({ references, assets: { targets: { "net10.0": {} } } });
    expect(library.complete).toBe(true);
    expect(library.type(CAT)).toBeUndefined();
  });

  it("needs a restore once a package is deleted", async () => {
    fs.rmSync(assemblyPath);
    const { libraryOf, isRestored } = await newRun();
    expect([libraryOf(restored()).complete, isRestored(restored())]).toEqual([false, false]);
  });

  it("is incomplete, and still has the framework, when an assembly is damaged", async () => {
    write(assemblyPath, bytes.subarray(0, 2000));
    const library = await libraryInNewRun();
    expect(library.complete).toBe(false);
    expect(library.type(CAT)).toBeUndefined();
    expect(library.type("System.String").kind).toBe("class");
  });

  it("takes names from the cache, and opens the assembly only for a type", async () => {
    expect((await libraryInNewRun()).complete).toBe(true);
    write(assemblyPath, Buffer.alloc(bytes.length));
    fs.utimesSync(assemblyPath, 1000, 1000);
    const library = await libraryInNewRun();
    expect(library.typesNamed("Cat")).toEqual([CAT]);
    expect(library.type(CAT)).toBeUndefined();
    expect(library.complete).toBe(false);

    fs.utimesSync(assemblyPath, 2000, 2000);
    expect((await libraryInNewRun()).typesNamed("Cat")).toEqual([]);
  });

  it("rebuilds a damaged cache entry", async () => {
    expect((await libraryInNewRun()).complete).toBe(true);
    const entry = join(cache, fs.readdirSync(cache)[0]);
    const content = fs.readFileSync(entry, "utf8");
    for (const damaged of [content.replace(" Cat ", " Cot "), content.slice(0, -9), ""]) {
      write(entry, damaged);
      expect((await libraryInNewRun()).type(CAT).kind).toBe("class");
      expect(fs.readFileSync(entry, "utf8")).toBe(content);
    }
  });

  it("works when the cache cannot be written", async () => {
    write(join(folder, "home"), "a file where the folder should be");
    expect((await libraryInNewRun()).type(CAT).kind).toBe("class");
  });

  it("writes no cache when it is disabled", async () => {
    const { libraryOf } = await newRun();
    expect(libraryOf(restored({ caches: openCaches(false) })).type(CAT).kind).toBe("class");
    expect(fs.existsSync(cache)).toBe(false);
  });

  it("drops the oldest entries of a full cache", async () => {
    for (const [time, name] of ["older", "newer"].entries()) {
      fs.truncateSync(write(join(cache, name), ""), 20 * 1024 * 1024);
      fs.utimesSync(join(cache, name), time, time);
    }
    expect((await libraryInNewRun()).complete).toBe(true);
    expect(fs.readdirSync(cache).sort()).toEqual([expect.stringMatching(/^Sample/), "newer"]);
  });
});

describe("an assets file", () => {
  it("is asked for only when there is something to restore", async () => {
    const { isRestored } = await newRun();
    const assetsFile = join(folder, "project.assets.json");
    expect(isRestored(project({ assetsFile }))).toBe(true);
    expect(isRestored(project({ assetsFile, dependencies: ["Sample"] }))).toBe(false);
    write(assetsFile, '{ "targets": ');
    expect(isRestored(project({ assetsFile, dependencies: ["Sample"] }))).toBe(false);
  });

  it("gives the assemblies of every target, newest first", () => {
    const target = (name) => ({ "Sample/1.0.0": { type: "package", compile: { [`${name}.dll`]: {} } } });
    const paths = ["ten", "eight", "old"].map((name) =>
      write(join(dirname(assemblyPath), `../${name}.dll`), ""),
    );
    const targets = { net48: target("old"), "net8.0": target("eight"), "net10.0": target("ten") };
    expect(readAssets(restored({ assets: { targets } }).assetsFile).assemblies).toEqual(paths);
  });

  it("can hold any JSON in any place", () => {
    const place = fc.constantFrom(
      "libraries",
      "packageFolders",
      "project",
      "logs",
      "compile",
      "contentFiles",
      "frameworkReferences",
    );
    const property = fc.property(fc.dictionary(place, fc.jsonValue()), (junk) => {
      expect(readAssets(restored({ assets: junk, entry: junk }).assetsFile).packages).toContain("sample");
    });
    fc.assert(property);
  });
});
