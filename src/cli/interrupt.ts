/** The user stopped the command (exit code 130). */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';
}

/** Runs work that Ctrl-C or SIGTERM aborts with `message`. */
export async function interruptibly<T>(message: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Interrupted(message));
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}
