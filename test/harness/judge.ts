import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { judgeFolder, startJudge, type JudgeProcess } from "./judge-process.js";
import type { Tree } from "./tree.js";
import { unitsOf, type Unit } from "./units.js";

export interface Message {
  readonly id: string;
  readonly text: string;
}

/** What the compiler says of a program, and what the program does. With errors it is not run. */
export interface Judgement {
  readonly errors: readonly Message[];
  readonly warnings: readonly Message[];
  readonly output: string;
  readonly crash: string | null;
}

export interface JudgeOptions {
  /** Symbols to define beside those of each project. */
  readonly defines?: readonly string[];
  /** How long the program may run. */
  readonly seconds?: number;
  /** Keeps the judgement on disk, keyed by the compiler and every byte of the program. */
  readonly remember?: boolean;
  /** An existing folder for the assemblies. */
  readonly saveTo?: string;
}

interface Request {
  readonly units: readonly Unit[];
  readonly seconds: number;
  readonly saveTo: string | undefined;
}

let running: JudgeProcess | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Compiles every project of the tree for each of its targets, and runs those that have an entry point. */
export async function judge(tree: Tree, options: JudgeOptions = {}): Promise<Judgement> {
  const { defines = [], seconds = 30, remember = false, saveTo } = options;
  const request = { units: unitsOf(tree, defines), seconds, saveTo };
  if (!remember) return enqueue(request);

  const key = createHash("sha256").update(JSON.stringify(request)).digest("hex");
  const path = join(judgeFolder(), "judgements", `${key}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const judgement = await enqueue(request);
  if (!judgement.crash) store(path, judgement);
  return judgement;
}

/** The ways in which `after` breaks the promise: an error, a new warning, other behaviour. */
export function regressions(before: Judgement, after: Judgement): string[] {
  if (after.errors.length > 0) return after.errors.map((error) => error.text);
  const count = ({ warnings }: Judgement, id: string): number =>
    warnings.filter((one) => one.id === id).length;
  const found = after.warnings
    .filter(({ id }) => count(after, id) > count(before, id))
    .map((warning) => `new: ${warning.text}`);
  if (after.crash !== before.crash) found.push(after.crash ?? `It no longer ends with ${before.crash}`);
  else if (after.output !== before.output) found.push(firstDifference(before.output, after.output));
  return found;
}

function firstDifference(before: string, after: string): string {
  const [was, is] = [before.split("\n"), after.split("\n")];
  let line = 0;
  while (was[line] === is[line]) line++;
  return `Line ${line + 1} of the output was ${JSON.stringify(was[line])} and is ${JSON.stringify(is[line])}.`;
}

function store(path: string, judgement: Judgement): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, JSON.stringify(judgement));
  renameSync(`${path}.${process.pid}`, path);
}

function enqueue(request: Request): Promise<Judgement> {
  const answer = queue.then(async () => {
    const judgeProcess = (running ??= startJudge());
    judgeProcess.setBusy(true);
    try {
      return await ask(judgeProcess, request);
    } finally {
      judgeProcess.setBusy(false);
    }
  });
  queue = answer.catch(() => undefined);
  return answer;
}

async function ask(judgeProcess: JudgeProcess, request: Request): Promise<Judgement> {
  judgeProcess.send(request);
  const compiled = await judgeProcess.receive();
  if (compiled === undefined) {
    running = undefined;
    throw new Error(`The judge stopped: ${await judgeProcess.lastWords()}`);
  }
  const diagnostics: Pick<Judgement, "errors" | "warnings"> = JSON.parse(compiled);
  if (diagnostics.errors.length > 0) return { ...diagnostics, output: "", crash: null };

  const ran = await judgeProcess.receive();
  // A stack overflow ends the process, and .NET cannot stop a thread that loops for ever.
  const { output, crash, stuck } = ran
    ? JSON.parse(ran)
    : { output: "", crash: await judgeProcess.lastWords(), stuck: true };
  if (stuck) {
    judgeProcess.stop();
    running = undefined;
  }
  return { ...diagnostics, output, crash };
}
