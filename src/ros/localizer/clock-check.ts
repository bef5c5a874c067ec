import { secondsFromTime } from "../messages/geometry.js";
import type { Context } from "./context.js";

/** More than any sensor's delay. */
const CLOCKS_APART_S = 5;

export function checkClocks({ clock, diagnostics }: Context, stampS: number): void {
  const nowS = secondsFromTime(clock.now());
  if (clock.isSimulated && nowS === 0) {
    const next = "Start the simulator, play the bag with --clock, or unset it";
    return diagnostics.problem("clock", "warn", `use_sim_time is set, but nothing arrives on /clock. ${next}.`);
  }
  const behindS = stampS === 0 ? 0 : nowS - stampS;
  if (Math.abs(behindS) <= CLOCKS_APART_S) return diagnostics.set("clock", "ok", "Scans are stamped by our clock.");
  const apart = `${Math.abs(behindS).toFixed(1)} s ${behindS > 0 ? "behind" : "ahead of"}`;
  const next = clock.isSimulated
    ? "Set use_sim_time for the driver too, or for neither"
    : "Set use_sim_time for a bag or a simulator, or synchronize the machines";
  diagnostics.problem("clock", "warn", `The scans' stamps are ${apart} the node's clock. ${next}.`);
}
