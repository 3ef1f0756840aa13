import { existsSync, readdirSync, readFileSync, rmSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { readTree, writeTree, type Tree } from "./tree.js";

const FIXTURES = fileURLToPath(new URL("../../fixtures", import.meta.url));

const strings = z.array(z.string());

/** CONTRIBUTING.md says what each key means. */
const caseSchema = z
  .strictObject({
    about: z.string().min(1),
    args: strings.optional(),
    commands: z.array(strings).min(1).optional(),
    properties: z.record(z.string(), z.string()).optional(),
    loose: z.boolean().optional(),
    defines: z.array(strings).optional(),
    errorsBefore: strings.min(1).optional(),
    outputAfter: strings.optional(),
    unbuildable: z.string().min(1).optional(),
    error: z.string().min(1).optional(),
    refusals: strings.optional(),
    risks: strings.optional(),
    exit: z.number().optional(),
  })
  .refine((spec) => !(spec.args && spec.commands), "Give args or commands, not both.");

export type Case = z.infer<typeof caseSchema>;

export interface Fixture {
  /** `<codemod>/<case>`. */
  readonly name: string;
  readonly spec: Case;
  readonly before: Tree;
  /** Nothing when the files must stay as they are. */
  readonly after: Tree | undefined;
}

/** With filters, the names that start with one of them. */
export function fixtureNames(filters: readonly string[] = []): string[] {
  const names = foldersIn(FIXTURES).flatMap((codemod) =>
    foldersIn(join(FIXTURES, codemod)).map((name) => `${codemod}/${name}`),
  );
  if (filters.length === 0) return names;
  return names.filter((name) =>
    filters.some((filter) => (names.includes(filter) ? name === filter : name.startsWith(filter))),
  );
}

export function codemodOf(name: string): string {
  return name.slice(0, name.indexOf("/"));
}

export function parseCase(name: string, data: unknown): Case {
  const parsed = caseSchema.safeParse(data);
  if (!parsed.success) throw new Error(`${name}: ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

export function readCase(name: string): Case {
  return parseCase(name, JSON.parse(readFileSync(join(FIXTURES, name, "case.json"), "utf8")));
}

export function readFixture(name: string): Fixture {
  const before = readTree(join(FIXTURES, name, "before"));
  const after = readTree(join(FIXTURES, name, "after"));
  if (before.size === 0) throw new Error(`${name} has no files in before/.`);
  return { name, spec: readCase(name), before, after: after.size > 0 ? after : undefined };
}

export function writeFixture({ name, spec, before, after }: Fixture): void {
  const folder = join(FIXTURES, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const lines = Object.entries(spec)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  writeFileSync(join(folder, "case.json"), `{\n${lines.join(",\n")}\n}\n`);
  writeTree(join(folder, "before"), before);
  if (after) writeTree(join(folder, "after"), after);
}

function foldersIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const folders = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map((entry) => entry.name).sort();
}
