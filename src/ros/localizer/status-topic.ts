import { frameName } from "../../robot/frames/transform-buffer.js";
import { LATCHED } from "../graph/qos.js";
import { secondsFromTime } from "../messages/geometry.js";
import { messageFromStanding, type Standing } from "../messages/status.js";
import type { Context } from "./context.js";
import { NOT_ACTIVE } from "./duty.js";
import type { MapHolder } from "./map-holder.js";
import { followsRobot } from "./parameter-table.js";
import { type ArrivedScan, childFrameOf } from "./scan-intake.js";

const LOOK_EVERY_MS = 100;
const REPEAT_MS = 500;
/** Scans have stopped after this many of their usual periods, within these limits. */
const SILENCE = { periods: 3, leastMs: 1000, mostMs: 5000 };
const KEPT_PERIODS = 5;

type Scan = Pick<ArrivedScan, "header" | "baseFrameId">;

/** `~/status`. It goes by the monotonic clock, so it outlasts the scans and a simulated clock. */
export class StatusTopic {
  private readonly publisher;
  private newest?: { scan: Scan; standing: Standing; atMs: number };
  private periodsMs: number[] = [];
  private sent?: { state: Standing["state"]; atMs: number };

  constructor(
    private readonly context: Context,
    private readonly maps: MapHolder,
  ) {
    this.publisher = context.node.publisher("goicp_localizer/msg/Status", "~/status", LATCHED);
    context.node.every(LOOK_EVERY_MS, () => {
      const { sent } = this;
      if (sent?.state !== this.standing().state || performance.now() - sent.atMs >= REPEAT_MS) this.send();
    });
  }

  show({ header, baseFrameId }: Scan, standing: Standing): void {
    const { newest } = this;
    const stampS = secondsFromTime(header.stamp);
    // A driver that repeats its last scan has stopped too.
    const isRepeat = newest && stampS !== 0 && stampS === secondsFromTime(newest.scan.header.stamp);
    const atMs = isRepeat ? newest.atMs : performance.now();
    if (newest && !isRepeat) this.periodsMs = [...this.periodsMs, atMs - newest.atMs].slice(-KEPT_PERIODS);
    this.newest = { scan: { header, baseFrameId }, standing, atMs };
    this.send();
  }

  /** For when what was shown no longer holds, as in another map. */
  clear(): void {
    [this.newest, this.periodsMs] = [undefined, []];
    this.send();
  }

  private standing(): Standing {
    const { newest } = this;
    const { values } = this.context.parameters;
    if (!this.context.duty.isActive) return { state: "searching", reason: NOT_ACTIVE };
    if (!this.maps.current) return { state: "searching", reason: "No map is in use yet. /diagnostics says why." };
    if (!newest) {
      const awaited = values.mode === "on_request" ? "a call of ~/relocalize" : "a usable scan";
      return { state: "searching", reason: `No place is known. Waiting for ${awaited}.` };
    }
    const silentMs = performance.now() - newest.atMs;
    if (!followsRobot(values) || silentMs <= this.patienceMs()) return newest.standing;
    const { state } = newest.standing;
    return {
      ...newest.standing,
      state: state === "tracking" ? "confirming" : state,
      agreement: undefined,
      reason: `No new usable scan has come for ${Math.round(silentMs / 1000)} s. Check the sensor and /diagnostics.`,
    };
  }

  private patienceMs(): number {
    const usualMs = [...this.periodsMs].sort((a, b) => a - b)[(this.periodsMs.length - 1) >> 1] ?? 0;
    return Math.min(Math.max(SILENCE.periods * usualMs, SILENCE.leastMs), SILENCE.mostMs);
  }

  private send(): void {
    const { clock, parameters } = this.context;
    const [standing, scan] = [this.standing(), this.newest?.scan];
    const header = { stamp: scan?.header.stamp ?? clock.now(), frame_id: parameters.values.globalFrameId };
    const child = scan ? childFrameOf(scan) : frameName(parameters.values.baseFrameId);
    this.publisher.publish(messageFromStanding(standing, header, child));
    this.sent = { state: standing.state, atMs: performance.now() };
  }
}
