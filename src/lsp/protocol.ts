// What oop-mod adds to the protocol, for a client that can ask the user for a name. It imports nothing.

/** A client that sets `asksForOptions` in its initialization options gets actions with this command. */
export const ASK_COMMAND = "oop-mod.ask";

/** Takes a `Run`, and gives a code action that has an edit or is disabled. */
export const PLAN_REQUEST = "oop-mod/plan";

export interface Run {
  /** The document that it was offered in. */
  readonly uri: string;
  readonly codemod: string;
  readonly options: Readonly<Record<string, boolean | string | readonly string[]>>;
}

/** The argument of `ASK_COMMAND`: a run that lacks some options. */
export interface UnfinishedRun extends Run {
  readonly asks: readonly Question[];
}

export interface Question {
  readonly name: string;
  readonly description: string;
  readonly suggestion?: string;
  readonly choices?: readonly string[];
}
