import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { SourceMember, SourceType } from "../../model/symbols/symbols.js";
import type { Row, Table } from "./rows.js";

/** With this many classes, what only a few of them share says nothing about the rest. */
export const MANY_CLASSES = 7;

const TEST_FRAMEWORK = /^(xunit|nunit|mstest|tunit|Microsoft\.NET\.Test\.Sdk)\b/i;

export function isTestCode({ project }: SourceType): boolean {
  return project.dependencies.some((name) => TEST_FRAMEWORK.test(name));
}

/** Whether only test classes have a row's commonest body, which then has no place in the code that they test. */
export function isTestOnly(table: Table, row: Row): boolean {
  return commonestBody(table, row).every(({ owner }) => isTestCode(owner));
}

/** Whether a row's commonest body would be a fair default for classes yet to be written. */
export function isTypical(table: Table, row: Row): boolean {
  const sharers = commonestBody(table, row);
  const isRare = row.entries.length >= MANY_CLASSES && sharers.length * 2 < row.entries.length;
  const isMisplaced = isTestOnly(table, row) && !table.sources.every(({ type }) => isTestCode(type));
  return !isRare && !isMisplaced && !sharers.some(isStub);
}

function commonestBody(table: Table, row: Row): SourceMember[] {
  return (table.variantsOf(row)[0] ?? []).map(({ member }) => member);
}

function isStub({ node }: SourceMember): boolean {
  const bodies = bodiesOf(node);
  return (
    bodies.length > 0 &&
    bodies.every(({ text }) => /^\W*throw new [\w.]*NotImplementedException\b/.test(text))
  );
}
