import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isWithin } from "../../workspace/paths.js";
import { stateFolder } from "../../workspace/state-folder.js";
import { errorCode } from "../../base/system-error.js";
import { UserError } from "../../base/user-error.js";
import { namesIn, onState } from "./journal.js";

const PATIENCE_MS = 10_000;
const HEARTBEAT_MS = 5_000;
/** For a holder on another machine, or one whose process id has been given to another program. */
const STALE_AFTER_MS = 120_000;

export type Release = () => void;

export function overlap(a: string, b: string): boolean {
  return isWithin(a, b) || isWithin(b, a);
}

/** Runs `action` while no other run writes in this root, above it or below it. */
export async function withLock<T>(root: string, action: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  let release = tryLock(root);
  while (!release && Date.now() < deadline) {
    await sleep(10 + Math.random() * 50);
    release = tryLock(root);
  }
  if (!release)
    throw new UserError(`Another run of oop-mod is writing in ${root}.`, "Run again when it has ended.");
  try {
    return await action();
  } finally {
    release();
  }
}

/**
 * Each run files a claim and then looks for others, so of two rivals at least one sees the other and withdraws.
 * Unlike one shared lock file, this covers nested roots, and clearing a dead run's claim is no race.
 */
export function tryLock(root: string): Release | undefined {
  const folder = lockFolder();
  const name = `v1-${machineKey()}-${process.pid}-${randomBytes(4).toString("hex")}`;
  const path = join(folder, name);
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();

  function release(): void {
    clearInterval(heartbeat);
    try {
      rmSync(path, { force: true });
    } catch {
      // A claim that is left behind lapses when this process ends.
    }
  }

  let isHeld = false;
  try {
    isHeld = onState(() => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeFileSync(path, `${root}\n`);
      return !namesIn(folder).some((other) => other !== name && blocks(folder, other, root));
    });
    return isHeld ? release : undefined;
  } finally {
    if (!isHeld) release();
  }
}

export function isLocked(root: string): boolean {
  return onState(() => namesIn(lockFolder()).some((name) => blocks(lockFolder(), name, root)));
}

function lockFolder(): string {
  return join(stateFolder(), "locks");
}

function blocks(folder: string, name: string, root: string): boolean {
  const [, machine, pid] = /^v\d+-(\w+)-(\d+)-/.exec(name) ?? [];
  if (pid === undefined) return false;
  const path = join(folder, name);
  try {
    const isDead = machine === machineKey() && !isRunning(Number(pid));
    if (isDead || Date.now() - statSync(path).mtimeMs > STALE_AFTER_MS) {
      rmSync(path, { force: true });
      return false;
    }
    // A run that has not finished its claim has yet to look, and will see ours.
    const claimed = readFileSync(path, "utf-8");
    return claimed.endsWith("\n") && overlap(claimed.slice(0, -1), root);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return false;
    throw error;
  }
}

function machineKey(): string {
  return createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
