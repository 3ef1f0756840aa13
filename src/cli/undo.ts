import { undo } from "../engine/writing/undo.js";
import { counted, printable } from "../report/printable.js";
import { shownPath } from "../workspace/paths.js";
import type { Io } from "./io.js";

export async function runUndo({ cwd, stdout }: Io): Promise<void> {
  const { description, paths } = await undo(cwd);
  const lines = [
    `Took back ${description} in ${counted(paths.length, "file")}:`,
    ...paths.map((path) => `  ${shownPath(cwd, path)}`),
  ];
  stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}
