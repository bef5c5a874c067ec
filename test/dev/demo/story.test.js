import t from "tap";
import { openLibraryFinder } from "../../../dist/dev/demo/library-finder.js";
import { generateSite } from "../../../dist/dev/demo/site.js";
import { tellStory } from "../../../dist/dev/demo/story.js";
import { compose, IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";

const site = generateSite(2, seededRandom(1));

async function play(t, grid, limitS) {
  const finder = await openLibraryFinder(grid, new AbortController().signal);
  t.teardown(() => finder.close());
  const lines = [];
  const isRight = await tellStory({ site, finder, limitS, random: seededRandom(1), say: (line) => lines.push(line) });
  return { isRight, text: lines.join("\n") };
}

t.test("a robot that is not found within the limit fails the story", async (t) => {
  // No search has answered by the first scan.
  const { isRight, text } = await play(t, site.grid, 0.1);
  t.equal(isRight, false);
  t.match(text, /tracking was NOT reached in 0.1 s.*FAILED.*0 of 1 scans/s);
  t.notMatch(text, /Kidnapped|proof/);
});

t.test("a tracked pose that is not the true one fails the story, though every chapter is reached", async (t) => {
  const mapFromGrid = compose({ ...IDENTITY, translation: [2, 0, 0] }, site.grid.mapFromGrid);
  const { isRight, text } = await play(t, { ...site.grid, mapFromGrid });
  t.equal(isRight, false);
  t.match(
    text,
    /tracking +true error (1\.9|2\.0).*WRONG.*drives back.*FAILED\.\n(\d+) of \d+ scans were tracked, \2 of them/s,
  );
  t.notMatch(text, /NOT reached/);
});
