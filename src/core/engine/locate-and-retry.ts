// One search, and a second in its place where the first shows that the scan or the map is not as it was taken to be.
import { isOutOfScale } from "../certificate/causes.js";
import type { LocateResult } from "../certificate/result.js";
import type { Scored } from "../icp/sample-fit.js";
import { mismatchOf } from "../problem/circumstances.js";
import { type Listeners, locate, type Progress } from "./locate.js";
import { withinMapHeights } from "./retries/beyond-the-map.js";
import { leaningFurther, narrowest } from "./retries/lean.js";
import { likelyCause } from "./retries/likely-cause.js";
import type { Attempt, Retry } from "./retries/retry.js";
import { mayBeUpsideDown, upsideDown } from "./retries/upside-down.js";

/** A search that is not heading for `unique` leaves this much of its time for finding out why. Outdoors the pose often comes late. */
const SPARED = { mostS: 1.5, share: 0.25, shareOutdoors: 0.1 };
/** Such as a map that leans and has no ceiling. */
const MOST_RETRIES = 2;

type OnAnswer = (result: LocateResult) => void;

/** Watches a search, and ends it once a retry is due or its time is better spent on the cause. */
class Watch {
  retry?: Retry;
  /** What became of the search's answer. One that is held back waits for the try upside down. */
  answer?: "given" | "held";
  private readonly examined: { forLean?: Scored; forHeights?: Scored } = {};

  constructor(
    private readonly attempt: Attempt,
    private readonly mayRetry: boolean,
  ) {}

  isMoot(progress: Progress): boolean {
    const { attempt, examined } = this;
    const { request, clock } = attempt;
    const { best, hasRival, hasScouted, problem } = progress;
    const { timeoutS } = request.settings;
    const sparedS = Math.min(SPARED.mostS, timeoutS * (problem.map.places ? SPARED.shareOutdoors : SPARED.share));
    const isLate = clock.elapsedS() > timeoutS - sparedS;
    if (request.claim || this.answer) return this.answer === "held" && isLate;
    if (this.mayRetry && examined.forLean !== best) this.retry ??= leaningFurther(attempt, progress);
    examined.forLean = best;
    if (this.mayRetry && hasScouted && examined.forHeights !== best) {
      this.retry ??= withinMapHeights(request, progress);
      examined.forHeights = best;
    }
    if (this.retry || !request.explains) return this.retry !== undefined;
    return (isLate && (hasRival || !best.fit.fits)) || (hasScouted && isOutOfScale(mismatchOf(problem)));
  }
}

export function locateAndRetry(first: Attempt, onProgress: Listeners["onProgress"], onAnswer?: OnAnswer): LocateResult {
  const { crew, map, clock } = first;
  const sentences: string[] = [];
  const explained = (result: LocateResult): LocateResult => ({
    ...result,
    reason: [...sentences, result.reason].join(" "),
  });
  for (let attempt = first, retries = 0; ; retries++) {
    const mayRetry = retries < MOST_RETRIES;
    const watch = new Watch(attempt, mayRetry);
    const result = locate(crew, map, narrowest(attempt), clock, {
      onProgress,
      isMoot: (progress) => watch.isMoot(progress),
      onAnswer(early, problem) {
        watch.answer = mayRetry && mayBeUpsideDown(attempt, early, problem) ? "held" : "given";
        if (watch.answer === "given") onAnswer?.(explained(early));
      },
    });
    if (watch.answer === "given") return explained(result);
    const retry = mayRetry && !clock.isOver() ? (watch.retry ?? upsideDown(attempt, result)) : undefined;
    const sentence = retry ? retry.sentence : likelyCause(attempt, result);
    if (sentence) sentences.push(sentence);
    const total = clock.elapsedS();
    if (!retry) return explained({ ...result, seconds: { ...result.seconds, toAnswer: total, total } });
    attempt = { ...attempt, request: retry.request };
  }
}
