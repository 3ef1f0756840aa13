/** A fault in what the user asked for or gave us. It is shown with no stack trace, and the exit status is 2. */
export class UserError extends Error {
  constructor(
    message: string,
    /** The next step, or a near name. */
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** A fault in a user's codemod. Unlike other errors, it ends a run in whichever round it comes. */
export class CodemodError extends UserError {
  constructor(name: string, message: string, cause?: unknown) {
    const frame =
      cause instanceof Error ? cause.stack?.split("\n").find((line) => /^\s+at /.test(line)) : undefined;
    super(`The codemod ${name} failed: ${message}`, frame?.trim());
  }
}
