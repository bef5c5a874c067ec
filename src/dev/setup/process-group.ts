import { setTimeout as sleep } from "node:timers/promises";

const GRACE_MS = 3000;
const POLL_MS = 20;

/** Tells whether the group that `leaderPid` founded still had a member. */
export function signalGroup(leaderPid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-leaderPid, signal);
  } catch {
    return false;
  }
}

/** Ctrl-C comes first, since make and pip then delete what they have half written. */
export async function endGroup(leaderPid: number): Promise<void> {
  for (const signal of ["SIGINT", "SIGKILL"] as const) {
    if (!signalGroup(leaderPid, signal)) return;
    for (let waitedMs = 0; waitedMs < GRACE_MS; waitedMs += POLL_MS) {
      await sleep(POLL_MS);
      if (!signalGroup(leaderPid, 0)) return;
    }
  }
}
