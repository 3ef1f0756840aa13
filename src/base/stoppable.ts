const STOP = new Error("The work was stopped.");

let running: { readonly mustStop: () => boolean; isStopped: boolean } | undefined;

/**
 * Gives nothing if the work was stopped at a `checkpoint`. The models that it used may then hold half an answer, and must
 * be dropped. What is kept on files and projects stays sound, as the layers that compute it have no checkpoint.
 */
export function unlessStopped<Result>(
  mustStop: () => boolean,
  work: () => Result,
): { result: Result } | undefined {
  const run = (running = { mustStop, isStopped: false });
  try {
    const result = work();
    return run.isStopped ? undefined : { result };
  } catch (error) {
    if (run.isStopped) return undefined;
    throw error;
  } finally {
    running = undefined;
  }
}

export function checkpoint(): void {
  if (running && (running.isStopped ||= running.mustStop())) throw STOP;
}
