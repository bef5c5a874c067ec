// One sensor's scans within a span of a bag. Time is that of their stamps, counted from the first.
import { InputError } from "../../core/errors/input-error.js";
import type { Bag, RecordedScan, ScanMessage } from "../../io/formats/bag/bag.js";
import { JUMP_S, secondsFromNs } from "../../io/formats/bag/stamp.js";
import { Stopwatch } from "../../io/formats/bag/stopwatch.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import type { Span } from "./flags.js";
import { causeOf, timeText, type Troubles } from "./troubles.js";

export interface TimedScan extends RecordedScan {
  readonly elapsedS: number;
  readonly hasJumpedBack: boolean;
  readonly transforms: TransformBuffer;
}

/** A gap is longer than both. */
const GAP = { s: 2, periods: 5 };
/** A float64 holds a date to a quarter of a microsecond. */
const ROUNDING_S = 1e-6;
/** A leap lands this early, since a scan is recorded some varying time after its stamp. */
const LEAP_MARGIN_S = 2 * JUMP_S;
const MAX_LEAP_S = 1e9;

function tellOfTime({ elapsedS, stepS, periodS = 0, hasJumpedBack }: Stopwatch, troubles: Troubles): void {
  const at = timeText(elapsedS);
  if (hasJumpedBack) {
    troubles.tell(
      "jump",
      `Time jumps back by ${timeText(-stepS)} at ${at}. After each such jump the follower starts afresh, and --start-s counts on.`,
    );
  } else if (stepS < 0) {
    troubles.tell(
      "order",
      `Time steps back by ${(-stepS).toFixed(3)} s at ${at}. Scans that are out of order are followed as they come.`,
    );
  } else if (periodS > 0 && stepS > Math.max(GAP.s, GAP.periods * periodS)) {
    troubles.tell(
      "gap",
      `There is a gap of ${timeText(stepS)} in the scans, until ${at}. After each gap the pose is checked again.`,
    );
  }
}

function decoded(message: ScanMessage): RecordedScan | string {
  try {
    return message.decode();
  } catch (error) {
    return causeOf(error);
  }
}

/** Gives the time that it reached, or nothing when the recorder's clock proved no guide to the stamps across the leap. */
async function* afterLeap(
  bag: Bag,
  topic: string,
  span: Span,
  leapS: number,
  troubles: Troubles,
): AsyncGenerator<TimedScan, number | undefined> {
  const stopwatch = new Stopwatch();
  let first: { frame: string; logTimeNs: bigint } | undefined;
  let [hasLanded, hasStarted] = [leapS === 0, span.startS === 0];
  for await (const message of bag.replay(topic, leapS)) {
    const scan = decoded(message);
    if (typeof scan === "string") {
      if (hasStarted)
        troubles.passOver(
          "damaged",
          `Damaged scans are passed over, the first after ${timeText(stopwatch.elapsedS)}: ${scan}`,
        );
      continue;
    }
    first ??= { frame: scan.frame, logTimeNs: message.logTimeNs };
    if (scan.frame !== first.frame) {
      if (hasStarted)
        troubles.passOver(
          "frames",
          `${topic} has scans in both "${first.frame}" and "${scan.frame}". One sensor is followed, so all but "${first.frame}" are passed over.`,
        );
      continue;
    }
    const elapsedS = stopwatch.advanceTo(scan.stampS);
    if (!hasLanded) {
      const recordedS = secondsFromNs(message.logTimeNs - first.logTimeNs);
      if (stopwatch.hasJumpedBack || Math.abs(elapsedS - recordedS) > JUMP_S) return undefined;
      hasLanded = recordedS >= leapS;
    }
    if (elapsedS < span.startS - ROUNDING_S) continue;
    if (elapsedS > span.startS + span.durationS + ROUNDING_S) return elapsedS;
    if (hasStarted) tellOfTime(stopwatch, troubles);
    hasStarted = true;
    yield { ...scan, elapsedS, hasJumpedBack: stopwatch.hasJumpedBack, transforms: message.transforms };
  }
  return hasLanded ? stopwatch.elapsedS : undefined;
}

export async function* timedScans(bag: Bag, topic: string, span: Span, troubles: Troubles): AsyncGenerator<TimedScan> {
  const leapS = Math.floor(Math.min(Math.max(span.startS - LEAP_MARGIN_S, 0), MAX_LEAP_S));
  const reachedS =
    (yield* afterLeap(bag, topic, span, leapS, troubles)) ?? (yield* afterLeap(bag, topic, span, 0, troubles))!;
  if (reachedS >= span.startS - ROUNDING_S) return;
  throw new InputError(
    `${bag.path}: --start-s ${span.startS} is beyond its end. The last scan on ${topic} is ${reachedS.toFixed(3)} s after the first.`,
  );
}
