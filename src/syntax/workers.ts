import { availableParallelism } from "node:os";
import type { MessagePort } from "node:worker_threads";
import type { SourceFile } from "../workspace/types.js";
import { UserError } from "../workspace/user-error.js";
import { peek } from "../workspace/watch.js";
import { trees } from "./tree-cache.js";
import { unpack } from "./tree-pack.js";

// The main thread goes through a list of files from the front, and workers parse them from the back. It never waits
// for them: their trees only fill its cache. So no result can depend on a worker, and one that fails does no harm.

/** Files to parse: their outlines, and the bodies that mention a name. */
export interface Errand {
  readonly texts: readonly string[];
  readonly name: string | undefined;
  /** Shared between the threads. */
  readonly progress: Int32Array;
}

/** In `progress`: the file that the main thread is at, and the last that a worker has taken. */
export const FRONT = 0;
export const BACK = 1;

/** Parsing this much shows that the trees of a list are not in the cache. */
const PROBE_CHARACTERS = 10_000;
/** With less text left than this, the list is done before a new worker is up to speed. */
const MIN_CHARACTERS = 1_000_000;
/** The main thread has its own work to do on each file, and cannot keep up with more. */
const MOST_WORKERS = 4;

let ports: readonly MessagePort[] | undefined;

/** Like `flatMap`, for a function that parses each file's outline, and the bodies that mention `name`. */
export function flatMapParsing<T>(
  files: readonly SourceFile[],
  name: string | undefined,
  visit: (file: SourceFile) => readonly T[],
): T[] {
  let probeEnd = trees.parsedCharacters + PROBE_CHARACTERS;
  let progress: Int32Array | undefined;
  return files.flatMap((file, index) => {
    if (trees.parsedCharacters > probeEnd) {
      probeEnd = Infinity;
      progress = delegate(files, index, name);
    }
    if (progress) Atomics.store(progress, FRONT, index);
    // Trees from the back serve the front too, where declarations have the same shape.
    if (ports) receiveTrees();
    return visit(file);
  });
}

function delegate(
  files: readonly SourceFile[],
  front: number,
  name: string | undefined,
): Int32Array | undefined {
  const texts = files.map((file, index) => (index > front ? peek(file) : ""));
  const characters = texts.reduce((sum, text) => sum + text.length, 0);
  if (!ports && characters < MIN_CHARACTERS) return undefined;
  const progress = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  progress.set([front, files.length]);
  const errand: Errand = { texts, name, progress };
  for (const port of (ports ??= startWorkers())) port.postMessage(errand);
  return progress;
}

function receiveTrees(): void {
  const { receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
  for (const port of ports ?? []) {
    for (let sent = receiveMessageOnPort(port); sent; sent = receiveMessageOnPort(port)) {
      trees.offer(unpack(sent.message));
    }
  }
}

function startWorkers(): MessagePort[] {
  return Array.from({ length: workerCount() }).flatMap(() => startWorker() ?? []);
}

function startWorker(): MessagePort | undefined {
  const { MessageChannel, Worker } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  try {
    const options = { workerData: port2, transferList: [port2], execArgv: [] };
    new Worker(new URL("./parse-worker.js", import.meta.url), options).on("error", () => undefined).unref();
    return port1;
  } catch {
    // The system, or Node's permission model, allows no further thread.
    return undefined;
  }
}

function workerCount(): number {
  const chosen = process.env.OOP_MOD_WORKERS ?? "";
  // V8 keeps a second core busy with compiling and collecting.
  if (chosen === "") return Math.max(0, Math.min(availableParallelism() - 2, MOST_WORKERS));
  if (/^\d{1,2}$/.test(chosen)) return Number(chosen);
  throw new UserError(`OOP_MOD_WORKERS is "${chosen}".`, "Set it to a number from 0 to 99, or unset it.");
}
