// A bag's scans through a follower, one by one.
import { setImmediate } from "node:timers/promises";
import type { Localizer } from "../../core/engine/localizer.js";
import { Follower } from "../../robot/following/follower.js";
import type { RobotScan } from "../../robot/following/robot-scan.js";
import type { FollowStatus } from "../../robot/following/status.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import { isLaser } from "../../io/formats/bag/scan-types.js";
import type { Topic } from "../../io/formats/bag/storage.js";
import type { Request } from "./flags.js";
import { Placer } from "./placer.js";
import { timedScans } from "./timed-scans.js";
import { causeOf, timeText, type Troubles } from "./troubles.js";

export interface Followed {
  readonly scan: RobotScan;
  readonly status: FollowStatus;
  readonly stampNs: bigint;
  /** Since the bag's first scan. */
  readonly elapsedS: number;
  readonly baseFrame: string;
}

export interface Source {
  readonly bag: Bag;
  readonly topic: Topic;
  readonly troubles: Troubles;
}

/** Scans that are already in memory never wait, so Ctrl-C would not be heard. */
const BREATH_MS = 50;

export async function* replay(
  localizer: Localizer,
  { bag, topic, troubles }: Source,
  { span, frames, rules }: Request,
  signal: AbortSignal,
): AsyncGenerator<Followed> {
  const placer = new Placer(frames, bag.hasTransformsFor(topic.name), troubles);
  const onSearchError = (error: unknown): void => troubles.tell("search", `A search failed: ${causeOf(error)}`);
  let current: { follower: Follower; baseFrame: string } | undefined;
  const stop = (): void => current?.follower.stop();
  signal.addEventListener("abort", stop);
  let breathedAtMs = performance.now();
  try {
    for await (const timed of timedScans(bag, topic.name, span, troubles)) {
      if (performance.now() - breathedAtMs > BREATH_MS) breathedAtMs = await setImmediate(performance.now());
      if (signal.aborted) return;
      const placement = placer.place(timed);
      if (!placement) continue;
      const { stampS, stampNs, elapsedS, points } = timed;
      const { baseFrame, ...poses } = placement;
      if (current?.baseFrame !== baseFrame) {
        stop();
        current = { follower: new Follower(localizer, { ...rules, onSearchError }), baseFrame };
      }
      if (points.length === 0)
        troubles.tell(
          "empty",
          `The scan at ${timeText(elapsedS)} has no returns. Empty scans count as a covered sensor.`,
        );
      const scan = { stampS, points, pointTimesS: timed.pointTimesS(), isLaser: isLaser(topic.type), ...poses };
      const status = await current.follower
        .replay(scan)
        .catch((error: unknown) =>
          troubles.passOver(
            "refused",
            `Scans that cannot be followed are passed over, the first at ${timeText(elapsedS)}: ${causeOf(error)}`,
          ),
        );
      if (status) yield { scan, status, stampNs, elapsedS, baseFrame };
    }
  } finally {
    signal.removeEventListener("abort", stop);
    stop();
  }
}
