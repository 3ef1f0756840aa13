// A child process that writes, undoes, recovers or verifies, and meets a fault at its nth change to the file system,
// or when it puts the named file in place.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { recover } from "../../src/engine/writing/recover.js";
import { undo } from "../../src/engine/writing/undo.js";
import { verifyChanges } from "../../src/engine/writing/verify.js";
import { UserError } from "../../src/base/user-error.js";
import { at, everyKind, write } from "./scenario.js";

const [root, action, fault, step, command] = process.argv.slice(2);
const CHANGES = [
  "mkdirSync",
  "writeFileSync",
  "fsyncSync",
  "chmodSync",
  "renameSync",
  "unlinkSync",
  "rmdirSync",
];

let count = 0;
for (const name of CHANGES) {
  const real = fs[name];
  fs[name] = (...values) => {
    if (++count === Number(step) || (name === "renameSync" && values[1].endsWith(`${step}.cs`))) {
      fs.writeSync(1, `fault at ${name}\n`);
      if (fault === "kill") process.kill(process.pid, "SIGKILL");
      if (fault === "interrupt") return (process.kill(process.pid, "SIGINT"), real(...values));
      throw Object.assign(new Error("no space"), { code: "ENOSPC" });
    }
    return real(...values);
  };
}
syncBuiltinESMExports();

try {
  if (action === "write") await write(root, everyKind(root), "the change");
  if (action === "undo") await undo(root);
  if (action === "recover") await recover(root, "write");
  if (action === "verify") {
    await verifyChanges({
      workspace: at(root),
      command,
      description: "the change",
      changes: everyKind(root),
      diffsOf: (diffs) => diffs,
    });
  }
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  fs.writeSync(1, error.message);
  process.exitCode = 2;
}
