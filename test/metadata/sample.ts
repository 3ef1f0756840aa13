import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { requireSdk } from "../harness/dotnet.js";

/** The bytes of Sample.cs as an assembly. */
export function compileSample(...options: string[]) {
  const { compiler, references } = requireSdk();
  const folder = mkdtempSync(join(tmpdir(), "oop-mod-sample-"));
  const output = join(folder, "Sample.dll");
  try {
    execFileSync(
      "dotnet",
      [
        join(compiler, "csc.dll"),
        ...["-noconfig", "-target:library", "-unsafe", "-deterministic", `-out:${output}`, ...options],
        ...["System.Runtime", "System.Collections", "System.Linq.Expressions"].map(
          (name) => `-r:${join(references, name)}.dll`,
        ),
        fileURLToPath(new URL("Sample.cs", import.meta.url)),
      ],
      { encoding: "utf8" },
    );
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
