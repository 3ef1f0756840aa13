import picocolors from "picocolors";
import type { Codemod } from "../../kit/codemod.js";
import { type Change } from "../../engine/plan/plan.js";
import type { Policy } from "../../engine/plan/policy.js";
import { isReadOnly } from "../../engine/writing/file-state.js";
import { pendingInterrupts } from "../../engine/writing/interrupts.js";
import { undo } from "../../engine/writing/undo.js";
import { writeFiles } from "../../engine/writing/write.js";
import type { Model } from "../../model/model.js";
import type { Screen } from "../../report/finding-text.js";
import { charactersIn } from "../../syntax/parser/stored-trees.js";
import type { FileDiff } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import { tell, usesColor, type Io } from "../io.js";
import { tellOfBadFiles } from "../notices.js";
import { withProgress } from "../progress.js";
import { tuneCompiler } from "../tuning.js";
import { rescan, scan, type Findings } from "./findings.js";
import { bypassingStream, interruptibly } from "./interrupt.js";
import { prose, type Canvas } from "./layout.js";
import type { Prompter } from "./prompter.js";
import { Session } from "../../engine/session.js";

export interface GuidedOptions {
  readonly paths: readonly string[];
  readonly root?: string | undefined;
  readonly keepApi?: boolean | undefined;
}

interface Setting {
  readonly codemods: readonly Codemod[];
  readonly options: GuidedOptions;
  readonly io: Io;
  readonly ask: Prompter;
  /** Set by a Ctrl-C that came while files were read or written. */
  readonly interrupt?: AbortSignal;
}

/** One write. */
export interface AppliedChange {
  readonly description: string;
  /** The lines of a shell script that do the same. */
  readonly commands: readonly string[];
}

/** How a screen was left: for the one before it, the next finding, the list of findings, or the shell. */
export type Exit = "back" | "next" | "home" | "quit";

/** The workspace as it is now, and what has been done to it. */
export class GuidedSession {
  /** Those that still stand, oldest first. */
  readonly steps: AppliedChange[] = [];
  private scanned: Findings;
  private readonly skipped = new Set<string>();
  private news: { readonly text: string; readonly isFault: boolean } | undefined;

  private constructor(
    readonly setting: Setting,
    private readonly session: Session,
    model: Model,
  ) {
    this.scanned = this.compute((policy) => scan(model, setting.codemods, policy));
  }

  static async open(setting: Setting): Promise<GuidedSession> {
    const session = new Session({ ...setting.options, cwd: setting.io.cwd, cache: true, ownsProcess: true });
    const model = await read(session, setting);
    tuneCompiler(charactersIn(model.workspace));
    const guided = new GuidedSession(setting, session, model);
    session.store(model);
    tellOfBadFiles(session.warnings(guided.model), setting.io);
    return guided;
  }

  get model(): Model {
    return this.scanned.model;
  }

  get ask(): Prompter {
    return this.setting.ask;
  }

  get screen(): Screen & Canvas {
    const { io, ask } = this.setting;
    const color = usesColor(io, io.stderr);
    return { cwd: io.cwd, color, paint: picocolors.createColors(color), width: ask.width() };
  }

  get policy(): Policy {
    return { keepApi: this.setting.options.keepApi, isReadOnly };
  }

  /** Best first. */
  findings(which: "open" | "skipped"): Change[] {
    const wantsSkipped = which === "skipped";
    return this.scanned.changes.filter(({ id }) => this.skipped.has(id) === wantsSkipped);
  }

  skip({ id }: Change): void {
    this.skipped.add(id);
  }

  /** Plans under the session's policy, with a progress bar, for as long as Ctrl-C is not pressed. */
  compute<Result>(work: (policy: Policy) => Result): Result {
    return withProgress(bypassingStream(this.setting.io.stderr), (onProgress) =>
      interruptibly(() => work({ ...this.policy, onProgress })),
    );
  }

  /** What came of the last write or undo. It is told once. */
  takeNews(): string[] {
    const { news } = this;
    const { paint, width } = this.screen;
    this.news = undefined;
    return news ? prose(news.text, width).map(news.isFault ? paint.red : paint.green) : [];
  }

  write(diffs: readonly FileDiff[], step: AppliedChange): Promise<void> {
    return this.alter(async () => {
      await writeFiles(this.model.workspace, diffs, {
        description: step.description,
        cwd: this.setting.io.cwd,
      });
      this.steps.push(step);
      return `Done: ${step.description}.`;
    });
  }

  undo(): Promise<void> {
    return this.alter(async () => {
      const { description } = await undo(this.setting.io.cwd);
      // Another run may have written since, and then it is that write which was taken back.
      if (description === this.steps.at(-1)?.description) this.steps.pop();
      return `Undone: ${description}.`;
    });
  }

  /** The files are read again after a failure too, since its usual cause is an edit made meanwhile. */
  private async alter(action: () => Promise<string>): Promise<void> {
    try {
      this.news = { text: await action(), isFault: false };
    } catch (error) {
      this.news = { text: faultOf(error), isFault: true };
    }
    const model = await read(this.session, this.setting);
    this.scanned = this.compute((policy) => rescan(this.scanned, model, this.setting.codemods, policy));
  }
}

/** What to tell the user of a mistake that they can mend. Any other error goes on. */
export function faultOf(error: unknown): string {
  if (!(error instanceof UserError)) throw error;
  return [error.message, error.hint ?? []].flat().join(" ").replaceAll("\n", " ");
}

async function read(session: Session, { io, interrupt }: Setting): Promise<Model> {
  const model = await session.read((notice) => tell(io, `note: ${notice}`));
  // The scan that follows would leave a signal no turn to be handled in.
  await pendingInterrupts();
  interrupt?.throwIfAborted();
  return model;
}
