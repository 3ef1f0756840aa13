import { chmodSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildFilesFor } from "../../src/engine/writing/build-files.js";
import { runBuild } from "../../src/engine/writing/build.js";
import { shownPath } from "../../src/workspace/paths.js";
import { folderWith } from "../folder-with.js";
import { CODE, opened, sdkProject } from "../workspace/opened.js";

describe("for a change to Lib, the default build is of", () => {
  const solution = (...names) =>
    `<Solution>${names.map((name) => `<Project Path="${name}/${name}.csproj" />`).join("")}</Solution>`;
  const PROJECTS = {
    ".git/HEAD": "",
    "src/Lib/Lib.csproj": sdkProject(),
    "src/Lib/A.cs": CODE,
    "src/App/App.csproj": sdkProject("", '<ProjectReference Include="../Lib/Lib.csproj" />'),
    "src/Tool/Tool.csproj": sdkProject(),
  };
  const SOLUTIONS = {
    "src/All.slnx": solution("Lib", "App"),
    "src/A.slnx": solution("Lib"),
    "src/Tool.slnx": solution("Tool"),
  };

  test.each([
    ["the solution with most of its users", SOLUTIONS, [], ["src/All.slnx"]],
    ["the solution that was named", SOLUTIONS, ["src/A.slnx"], ["src/A.slnx"]],
    [
      "Lib too, if the named solution lacks it",
      SOLUTIONS,
      ["src/Tool.slnx"],
      ["src/Tool.slnx", "src/Lib/Lib.csproj"],
    ],
    ["the outermost user, with no solution", {}, [], ["src/App/App.csproj"]],
  ])("%s", async (_, solutions, paths, expected) => {
    const { workspace, file } = await opened({ ...PROJECTS, ...solutions }, paths);
    const before = file("src/Lib/A.cs");
    const files = buildFilesFor(workspace, [{ before, after: before }]);
    expect(files.map((path) => shownPath(workspace.root, path))).toEqual(expected);
  });
});

test.skipIf(process.platform === "win32")(
  "the default build fails on a new warning, and not on one that moved",
  async () => {
    const folder = folderWith({ dotnet: "#!/bin/sh\ncat said\n" });
    chmodSync(join(folder, "dotnet"), 0o755);
    vi.stubEnv("PATH", folder + delimiter + process.env.PATH);
    onTestFinished(() => void vi.unstubAllEnvs());
    const build = (lines: string[], baseline?) => {
      // MSBuild repeats each warning in its summary.
      writeFileSync(join(folder, "said"), [...lines, ...lines, ""].join("\n"));
      return runBuild(folder, [join(folder, "App.csproj")], baseline);
    };
    const old = "A.cs(3,9): warning CS0169: The field 'A.x' is never used [App.csproj]";
    const added = "B.cs(7,9): warning CS0169: The field 'B.y' is never used [App.csproj]";
    const baseline = await build([
      old,
      "C.cs(1,9): warning CS0169: The field 'C.z' is never used [Lib.csproj]",
    ]);
    expect((await build([old.replaceAll("A.", "Base.")], baseline)).passed).toBe(true);
    expect(await build([old, added], baseline)).toMatchObject({ passed: false, output: added });
  },
);
