import t from "tap";
import { finderFrom } from "../../dist/demo/library-finder.js";
import { tellStory, UP_IN_CAMERA } from "../../dist/demo/story.js";
import { openMap } from "../../dist/engine/open-map.js";
import { IDENTITY, transformPoints } from "../../dist/geometry/pose.js";
import { seededRandom } from "../../dist/geometry/random.js";
import { bareRoom, furnishedRoom, mapCloud } from "../../dist/simulation/index.js";

async function play(t, world, map, options) {
  const finder = finderFrom(await openMap(map, { up: UP_IN_CAMERA, ...options }));
  t.teardown(() => finder.close());
  const lines = [];
  const isFound = await tellStory({ world, finder, random: seededRandom(1), say: (line) => lines.push(line) });
  return { isFound, text: lines.join("\n") };
}

t.test("in a symmetric room the robot turns, drives on, and is never said to be found", async (t) => {
  const world = bareRoom(4, 3);
  // Twelve views must stay quick. The robot does the same whether a view is ambiguous or runs out of time.
  const { isFound, text } = await play(t, world, mapCloud(world, 0.05), { timeoutS: 0.3 });
  t.equal(isFound, false);
  t.match(
    text,
    /View 1: (ambiguous|undecided).*It turns.*View 2.*It turns.*View 3.*It drives on.*View 4.*NOT found: none of 12/s,
  );
  t.notMatch(text, /View \d+: unique|Kidnapped/);
});

t.test("a unique pose that is not the true one fails the story", async (t) => {
  const world = furnishedRoom(1);
  const shifted = transformPoints({ ...IDENTITY, translation: [2, 0, 0] }, mapCloud(world, 0.05));
  const { isFound, text } = await play(t, world, shifted, { timeoutS: 200 });
  t.equal(isFound, false);
  t.match(text, /unique in .* true error (1\.9|2\.0).*NOT found: the truth lies outside/s);
});
