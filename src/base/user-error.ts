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
