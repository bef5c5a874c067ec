// Kidnappings cut from a real drive: one mapped stretch until it is tracked, and at once another. Neither the stamps
// nor the odometry show the cut.
import { compose, invert } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { distance } from "../../dist/core/geometry/vector.js";
import { Follower, loadMap } from "../../dist/index.js";
import { pick } from "../../dist/dev/simulation/chance.js";
import { countOf, percentiles } from "./figures.js";
import { play, readDrive, stretchOf } from "./recorded-drive.js";

const MIN_APART_M = 2;
/** A stretch is mapped when it starts on the map, and this share of its first metres is there. */
const MAPPED = { firstM: 5, share: 0.8 };
const MAX_TRIES_PER_SPLICE = 5;

function startsOfMappedStretches(frames) {
  return frames.filter(({ isMapped, drivenM, mappedM }) => {
    const end = frames.find((frame) => frame.drivenM >= drivenM + MAPPED.firstM);
    return isMapped && end && end.mappedM - mappedM >= MAPPED.share * MAPPED.firstM;
  });
}

/** The frames as if they came straight after the scan `last`. */
function splicedOnto(last, frames) {
  const [first, second] = frames.map(({ scan }) => scan);
  const laterS = last.stampS + (second.stampS - first.stampS) - first.stampS;
  const oldFromNew = compose(last.odomFromBase, invert(first.odomFromBase));
  return frames.map(({ scan, ...frame }) => {
    const odomFromBase = scan.odomFromBase && compose(oldFromNew, scan.odomFromBase);
    return { ...frame, scan: { ...scan, stampS: scan.stampS + laterS, odomFromBase } };
  });
}

export async function splices(name, count = 10) {
  const { mapFile, frames } = await readDrive(name);
  const localizer = await loadMap(mapFile);
  const starts = startsOfMappedStretches(frames).filter(({ scan }) => scan.odomFromBase);
  const stretchFrom = (start) => stretchOf(frames.slice(frames.indexOf(start)), start.drivenM);
  const [trials, all] = [[], []];
  let tries = 0;
  while (trials.length < count && tries < MAX_TRIES_PER_SPLICE * count) {
    const random = seededRandom(++tries);
    const follower = new Follower(localizer);
    const before = await play(follower, stretchFrom(pick(random, starts)), ({ isRight }) => isRight);
    const last = before.at(-1);
    const far = starts.filter(({ truth }) => distance(truth.translation, last.truth.translation) >= MIN_APART_M);
    all.push(...before);
    if (last.isRight) trials.push(await play(follower, splicedOnto(last.scan, stretchFrom(pick(random, far)))));
    follower.stop();
  }
  await localizer.close();
  const recoveredM = trials.flatMap((rows) => {
    const first = rows.find(({ isRight }) => isRight);
    return first ? [first.drivenM - rows[0].drivenM] : [];
  });
  return {
    Drive: name,
    Recovered: `${recoveredM.length} of ${trials.length}`,
    "Wrong splices": countOf(trials, (rows) => rows.some(({ isWrong }) => isWrong)),
    "Wrong scans": countOf([...all, ...trials.flat()], ({ isWrong }) => isWrong),
    "Driven m: median; most": percentiles(recoveredM, 0.5, 1),
    "Never tracked before the cut": tries - trials.length,
  };
}
