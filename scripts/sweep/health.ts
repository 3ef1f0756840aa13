import { spawnSync } from "node:child_process";

export interface Commands {
  readonly build: string;
  readonly test?: string | undefined;
}

export interface Log {
  readonly passed: boolean;
  readonly text: string;
}

/** What building and testing a folder gave. Tests do not run after a failed build. */
export interface Health {
  readonly build: Log;
  readonly test: Log | undefined;
}

export function checkHealth(folder: string, commands: Commands): Health {
  const build = run(folder, commands.build);
  return { build, test: build.passed && commands.test ? run(folder, commands.test) : undefined };
}

/** Errors, new warnings and changed test results, a line each. */
export function deterioration(before: Health, after: Health): string[] {
  if (!after.build.passed) return errorsOf(after.build);
  const known = warningsByKind(before.build);
  const warnings = [...warningsByKind(after.build)]
    .filter(([kind, lines]) => lines.length > (known.get(kind)?.length ?? 0))
    .flatMap(([kind, lines]) => lines.filter((line) => !known.get(kind)?.includes(line)));
  if (!before.test || !after.test) return warnings;
  const [was, is] = [testResults(before.test), testResults(after.test)];
  return [
    ...warnings,
    ...is.filter((result) => !was.includes(result)).map((result) => `tests now: ${result}`),
    ...was.filter((result) => !is.includes(result)).map((result) => `tests before: ${result}`),
  ];
}

export function errorsOf(log: Log): string[] {
  const errors = distinctLines(log).filter((line) => /\berror \w+\d:/.test(line));
  return errors.length > 0 ? errors : ["The build failed.", ...distinctLines(log).slice(-10)];
}

/** By code and project, since a change moves lines and an incremental build skips whole projects. */
function warningsByKind(log: Log): Map<string, string[]> {
  const kinds = new Map<string, string[]>();
  for (const line of distinctLines(log)) {
    const [, code, project = ""] = /\bwarning (\w+\d):.*?(\[[^[]*\])?$/.exec(line) ?? [];
    if (code) kinds.set(code + project, [...(kinds.get(code + project) ?? []), line]);
  }
  return kinds;
}

/** The exit status, and from the output of `dotnet test` each failed test and the totals. */
function testResults(log: Log): string[] {
  const lines = distinctLines(log);
  const failed = lines
    .filter((line) => /^failed \S/i.test(line))
    .map((line) => line.replace(/ [[(][^[(]*s[\])]$/, ""));
  const totals = lines.flatMap((line) => /Failed: +\d+, Passed: +\d+/.exec(line) ?? []);
  return [log.passed ? "the command passes" : "the command fails", ...failed, ...totals];
}

function distinctLines({ text }: Log): string[] {
  return [...new Set(text.split("\n").map((line) => line.trim()))];
}

function run(cwd: string, command: string): Log {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout: 3_600_000,
    env: { ...process.env, DOTNET_CLI_UI_LANGUAGE: "en" },
  });
  return { passed: status === 0, text: `${stdout}\n${stderr}`.replaceAll(cwd, ".") };
}
