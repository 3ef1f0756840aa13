import { text } from "node:stream/consumers";
import { Command } from "commander";
import { compilerFaults } from "../test/harness/compiler-check.js";
import { findSdk, NO_SDK } from "../test/harness/dotnet.js";
import { fixtureNames, readFixture, writeFixture, type Fixture } from "../test/harness/fixture.js";
import { temporaryFolder } from "../test/harness/temporary-folder.js";
import { changedPaths, treeDiff } from "../test/harness/tree.js";
import { idsOf, mismatches, runTrial, type Trial } from "../test/harness/trial.js";
import { parseFixtures } from "./fixture-text.js";

interface Options {
  readonly new?: boolean;
  readonly accept?: boolean;
  readonly show?: boolean;
}

const program = new Command("fixture")
  .description("Checks fixtures, makes new ones, and records their results. See CONTRIBUTING.md.")
  .argument("[names...]", "fixtures, or the starts of their names, such as pull-up/")
  .option("--new", "make the fixtures that standard input describes, replacing any of the same name")
  .option("--accept", "record after/, the ids and the exit status, where the compiler finds no fault")
  .option("--show", "print the diff of every fixture, also of those that pass")
  .action(main);
await program.parseAsync();

async function main(filters: readonly string[], options: Options): Promise<void> {
  if (options.accept && !findSdk()) program.error(`${NO_SDK} Nothing can be accepted without the compiler.`);
  if (!findSdk()) console.warn(`${NO_SDK} The compiler checks are SKIPPED.`);
  const names = options.new ? await create() : fixtureNames(filters);
  if (names.length === 0) program.error("No fixture matches.");
  process.env.OOP_MOD_HOME = temporaryFolder("home");

  const failed: string[] = [];
  for (const name of names) {
    const passed = await check(name, options).catch((error: Error) =>
      print("FAIL", name, [error.stack ?? error.message]),
    );
    if (!passed) failed.push(name);
  }
  console.log(`${names.length - failed.length} of ${names.length} pass.`);
  if (failed.length === 0) return;
  console.log(`Failed: ${failed.join(" ")}`);
  process.exitCode = 1;
}

async function create(): Promise<string[]> {
  try {
    const fixtures = parseFixtures(await text(process.stdin));
    fixtures.forEach(writeFixture);
    return fixtures.map((fixture) => fixture.name);
  } catch (error) {
    return program.error(error instanceof Error ? error.message : String(error));
  }
}

async function check(name: string, options: Options): Promise<boolean> {
  const fixture = readFixture(name);
  const trial = await runTrial(fixture);
  const faults = [...trial.faults, ...(findSdk() ? await compilerFaults(fixture, trial.steps) : [])];
  const differences = mismatches(fixture, trial);
  const result = [...reasons(trial), treeDiff(fixture.before, trial.after) || "(no change)"];

  if (faults.length > 0) {
    print("FAIL", name, [...faults, ...result]);
  } else if (differences.length === 0) {
    if (options.show || options.new) print("ok", name, result);
    return true;
  } else if (!options.accept) {
    print("DIFFERS", name, [...reasons(trial), ...differences]);
  } else {
    return accept(fixture, trial, fixture.after ? [...reasons(trial), ...differences] : result, options);
  }
  return false;
}

function accept(fixture: Fixture, trial: Trial, shown: readonly string[], options: Options): boolean {
  const [refusals, risks] = [idsOf(trial.refusals), idsOf(trial.risks)];
  const stated = [...(fixture.spec.refusals ?? []), ...(fixture.spec.risks ?? [])];
  const lost = stated.filter((id) => !refusals.includes(id) && !risks.includes(id));
  const notes = lost.map((id) => `It does not report ${id}.`);
  // The ids in a new fixture are what its author means it to show.
  if (options.new && lost.length > 0) {
    print("FAIL", fixture.name, [...notes, ...shown]);
    return false;
  }
  const spec = {
    ...fixture.spec,
    refusals: refusals.length > 0 ? refusals : undefined,
    risks: risks.length > 0 ? risks : undefined,
    exit: trial.exit || undefined,
  };
  const changes = changedPaths(fixture.before, trial.after).length > 0;
  writeFixture({ ...fixture, spec, after: changes ? trial.after : undefined });
  print("accepted", fixture.name, [...notes, ...shown]);
  return true;
}

function reasons({ refusals, risks, exit }: Trial): string[] {
  return [
    ...refusals.map(({ id, message }) => `refusal ${id}: ${message}`),
    ...risks.map(({ id, message }) => `risk ${id}: ${message}`),
    ...(exit === 0 ? [] : [`exit ${exit}`]),
  ];
}

function print(verdict: string, name: string, lines: readonly string[]): void {
  console.log([`=== ${verdict} ${name}`, ...lines].join("\n"));
}
