/**
 * Gives a function that hands items to `work` one at a time, in order. While one is being worked on only the newest
 * `count` wait, so slow work never builds up a queue of old scans.
 */
export function keepNewest<T>(
  work: (item: T) => Promise<void>,
  onError: (error: unknown) => void,
  { count = 1, onOverflow }: { count?: number; onOverflow?: () => void } = {},
): (item: T) => void {
  const waiting: T[] = [];
  let isBusy = false;
  async function drain(): Promise<void> {
    isBusy = true;
    while (waiting.length > 0) await work(waiting.shift()!).catch(onError);
    isBusy = false;
  }
  return (item) => {
    if (waiting.push(item) > count) {
      waiting.shift();
      onOverflow?.();
    }
    if (!isBusy) void drain();
  };
}
