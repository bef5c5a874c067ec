import { counted } from "../../core/certificate/figures.js";
import type { FollowState } from "../../robot/following/status.js";
import { matrixFromPose } from "../../core/geometry/pose.js";
import { poseText } from "../../report/drive-wording.js";
import type { Invocation } from "../command.js";
import type { Style } from "../terminal.js";
import type { Followed } from "./replay.js";
import { timeText } from "./troubles.js";

const STYLES: Record<FollowState, Style> = {
  searching: "red",
  confirming: "yellow",
  tracking: "green",
  off_map: "bold",
};

function jsonOf({ status, elapsedS, baseFrame }: Followed): object {
  const { stampS, state, mapFromBase, reason, covariance, agreement, places } = status;
  return {
    stamp: stampS,
    state,
    map_from_base: mapFromBase ? matrixFromPose(mapFromBase) : null,
    reason,
    elapsed_s: Number(elapsedS.toFixed(6)),
    base_frame_id: baseFrame,
    covariance: covariance ?? null,
    agreement: agreement
      ? {
          on_map: agreement.onMap,
          hidden: agreement.hidden,
          unknown: agreement.unknown,
          through_wall: agreement.throughWall,
        }
      : null,
    places: places.length,
  };
}

/** Prints every scan as JSON, or for a person the changes of state and a summary. */
export class Printer {
  last?: Followed;
  firstTrackedS?: number;
  private firstS?: number;
  private readonly counts = new Map<string, number>();

  constructor(private readonly invocation: Invocation) {}

  add(followed: Followed): void {
    const { flags, terminal } = this.invocation;
    const { state, mapFromBase, reason } = followed.status;
    const time = timeText(followed.elapsedS).padStart(9);
    if (flags.has("--json")) terminal.printJson(jsonOf(followed));
    else if (state !== this.last?.status.state) {
      const where = mapFromBase ? `At ${poseText(mapFromBase)}. ` : "";
      terminal.print(`${time}  ${terminal.paint(STYLES[state], state.padEnd(10))}  ${where}${reason}`);
    }
    terminal.status(`${time}  ${state}`);
    this.counts.set(state, (this.counts.get(state) ?? 0) + 1);
    this.firstS ??= followed.elapsedS;
    if (state === "tracking") this.firstTrackedS ??= followed.elapsedS;
    this.last = followed;
  }

  summarise(passedOver: number): void {
    const { last, firstS = 0, firstTrackedS, invocation } = this;
    if (!last || invocation.flags.has("--json")) return;
    const counts = [...this.counts, ["passed over", passedOver] as const].filter(([, count]) => count > 0);
    const total = counts.reduce((sum, [, count]) => sum + count, 0);
    const tally = counts.map(([kind, count]) => `${count.toLocaleString("en")} ${kind}`).join(", ");
    const { state, mapFromBase, reason } = last.status;
    const lines = [
      `${counted(total, "scan")} in ${timeText(last.elapsedS - firstS)}: ${tally}.`,
      firstTrackedS === undefined
        ? "The robot was never tracked."
        : `First tracked after ${timeText(firstTrackedS - firstS)}.`,
      `It ends ${state}${mapFromBase ? ` at ${poseText(mapFromBase)}` : ""}. ${reason}`,
    ];
    invocation.terminal.print(`\n${lines.join("\n")}`);
  }
}
