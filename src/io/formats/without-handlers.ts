/** Some WebAssembly packages add handlers to the process as they start. Those would end a program that handles its own errors. */
export function withoutProcessHandlers<T>(start: () => T): T {
  const events: NodeJS.EventEmitter = process;
  const before = ["uncaughtException", "unhandledRejection"].map((name) => ({ name, kept: events.listeners(name) }));
  const started = start();
  for (const { name, kept } of before) {
    for (const listener of events.listeners(name))
      if (!kept.includes(listener)) events.off(name, listener as () => void);
  }
  return started;
}
