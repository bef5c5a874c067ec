// Each recorded scan, in a shuffled order, is a kidnapping to where it was taken, and is repeated there.
import { IDENTITY } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { Follower, loadMap } from "../../dist/index.js";
import { shuffled } from "../../dist/dev/simulation/chance.js";
import { readScene } from "../support/scenes.js";
import { percentiles } from "./figures.js";

const PERIOD_S = 0.2;
const GIVE_UP_S = 15;

export async function standing(name, count = Infinity) {
  const scene = await readScene(name);
  if (!scene) return undefined;
  const localizer = await loadMap(scene.mapFile);
  const follower = new Follower(localizer);
  const scans = shuffled(seededRandom(5), scene.scans).slice(0, count);
  const [seconds, wrong] = [[], []];
  let stampS = 0;
  for (const { file, points, up, mapFromScan } of scans) {
    const isFound = async () => {
      stampS += PERIOD_S;
      const { state, mapFromBase } = await follower.replay({ stampS, points, up, odomFromBase: IDENTITY });
      const isRight = state === "tracking" && scene.isRight(mapFromBase, mapFromScan);
      if (state === "tracking" && !isRight) wrong.push(file);
      return isRight;
    };
    for (const startS = stampS; stampS - startS < GIVE_UP_S;) {
      if (!(await isFound())) continue;
      seconds.push(stampS - startS);
      break;
    }
    await isFound();
  }
  follower.stop();
  await localizer.close();
  return {
    Scene: name,
    Recovered: `${seconds.length} of ${scans.length}`,
    "Wrong places": new Set(wrong).size,
    "Wrong scans": wrong.length,
    "Seconds: median; most": percentiles(seconds, 0.5, 1),
  };
}
