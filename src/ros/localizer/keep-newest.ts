/**
 * Gives a function that hands items to `work` one at a time. While one is being worked on only the newest waits, so a
 * slow search never builds up a queue of old scans.
 */
export function keepNewest<T>(work: (item: T) => Promise<void>, onError: (error: unknown) => void): (item: T) => void {
  let waiting: { item: T } | undefined;
  let isBusy = false;
  async function drain(): Promise<void> {
    isBusy = true;
    while (waiting) {
      const { item } = waiting;
      waiting = undefined;
      await work(item).catch(onError);
    }
    isBusy = false;
  }
  return (item) => {
    waiting = { item };
    if (!isBusy) void drain();
  };
}
