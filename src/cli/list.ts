import picocolors from "picocolors";
import type { Codemod } from "../kit/codemod.js";
import { groupBy } from "../base/collections.js";
import { usesColor, type Io } from "./io.js";

const FAMILY_TITLES: Readonly<Record<Codemod["family"], string>> = {
  patterns: "Between the three patterns",
  hierarchy: "Shared code in a hierarchy",
  state: "State",
  contracts: "Contracts",
};

export function listText(codemods: readonly Codemod[], io: Io): string {
  const { bold } = picocolors.createColors(usesColor(io, io.stdout));
  const width = Math.max(...codemods.map(({ name }) => name.length));
  const families = [...groupBy(codemods, ({ family }) => family)].map(([family, members]) => {
    const lines = members.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}\n`);
    return `${bold(`${FAMILY_TITLES[family]}:`)}\n${lines.join("")}`;
  });
  return families.join("\n");
}
