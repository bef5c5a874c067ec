/** npm and npx pass Ctrl-C on to a child that has already had it from the terminal. */
const ECHO_MS = 500;

/** Runs `work` with a signal that Ctrl-C or SIGTERM aborts. Pressing Ctrl-C again ends the process at once. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstAtMs: number | undefined;
  const interrupt = (): void => {
    firstAtMs ??= performance.now();
    if (performance.now() - firstAtMs > ECHO_MS) process.exit(130);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    return await work(controller.signal);
  } finally {
    // After an interrupt the handlers stay, so that its echo cannot end the process before the result is out.
    if (!controller.signal.aborted) process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
