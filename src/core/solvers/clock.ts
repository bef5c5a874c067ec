/** Seconds on a monotonic clock that all threads share. */
export function nowS(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds + nanoseconds * 1e-9;
}

export interface Clock {
  /** Since the scan was handed over. */
  elapsedS(): number;
  isCancelled(): boolean;
  /** Cancelled, or past the deadline. */
  isOver(): boolean;
}

export function startClock(startS: number, timeoutS: number, isCancelled: () => boolean): Clock {
  const elapsedS = (): number => nowS() - startS;
  return { elapsedS, isCancelled, isOver: () => isCancelled() || elapsedS() >= timeoutS };
}
