import { join } from "node:path";
import t from "tap";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { FollowReport } from "../../../../dist/report/follow-report.js";
import { writeReport } from "../../../../dist/report/report-file.js";
import { bareRoom, laserSweep, mapSlice, poseAt } from "../../../../dist/dev/simulation/index.js";
import { DRIVE, MAP_FILES } from "../../../cli/follow/drive-files.js";
import { goicp } from "../../../cli/goicp.js";
import { recordBag } from "../../../io/formats/bag/record-bag.js";
import { launchBrowser, NEEDS_BROWSER, openReport } from "../../browser.js";

const MARKUP = `</script><img src=x onerror=alert(1)><!--<script>$'$&"{{data}}"&amp;`;
const COLOURS = {
  scan: [0x1c, 0x5f, 0xd4],
  confirming: [0xb8, 0x62, 0],
  tracking: [0x16, 0x80, 0x3c],
  off_map: [0x70, 0x48, 0xc8],
  ink: [0x1c, 0x25, 0x33],
};
/** Ten scans of each, a second apart. */
const STATES = ["searching", "confirming", "tracking", "off_map"];

const folder = t.testdir({ ...MAP_FILES, "drive.mcap": await recordBag(DRIVE.slice(0, 3)) });
const browser = NEEDS_BROWSER.skip ? undefined : await launchBrowser();
t.teardown(() => browser?.close());

async function writeDrive(path) {
  const [report, random] = [new FollowReport(MARKUP, "room"), seededRandom(1)];
  const baseFromScan = { ...poseAt({ xM: 0, yM: 0, yawRad: 0 }), translation: [0, 0, 0.6] };
  for (let i = 0; i < 40; i++) {
    const [state, stance] = [STATES[Math.floor(i / 10)], { xM: i / 10 - 2, yM: 0.5, yawRad: 0 }];
    const rivals = state === "confirming" ? [poseAt({ xM: 0, yM: -1, yawRad: 3 })] : [];
    const places = state === "searching" ? [] : [poseAt(stance), ...rivals];
    const { points } = laserSweep(bareRoom(), poseAt(stance, baseFromScan), random);
    report.add(
      { stampS: i, points, baseFromScan, isLaser: true },
      { stampS: i, state, mapFromBase: places[0], places, reason: `${i} ${MARKUP}` },
    );
  }
  await writeReport(path, await report.dataIn(mapSlice(bareRoom(), 0.6, 0.05)));
}

/** For each colour, how many of the plan's pixels have it, and their middle. */
function painted(page) {
  return page.locator("#plan canvas").evaluate(async (canvas, colours) => {
    await new Promise((drawn) => globalThis.requestAnimationFrame(drawn));
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const found = Object.entries(colours).map(([name, [r, g, b]]) => {
      let [count, x, y] = [0, 0, 0];
      for (let i = 0; i < data.length / 4; i++) {
        if (data[4 * i] !== r || data[4 * i + 1] !== g || data[4 * i + 2] !== b) continue;
        [count, x, y] = [count + 1, x + (i % canvas.width), y + i / canvas.width];
      }
      return [name, { count, x: x / count, y: y / count }];
    });
    return Object.fromEntries(found);
  }, COLOURS);
}

t.test("the slider, the keys and the path each choose a moment", NEEDS_BROWSER, async (t) => {
  const path = join(folder, "story.html");
  await writeDrive(path);
  const { page, troubles } = await openReport(browser, path);
  const shown = async () => `${await page.textContent("#clock")} ${await page.textContent("#badge")}`;
  t.equal(await page.title(), `${MARKUP} in room`);
  t.strictSame([await shown(), await page.textContent("#reason")], ["20.0 s tracking", `20 ${MARKUP}`]);
  const strip = await page
    .locator("#strip rect")
    .evaluateAll((rects) => rects.map((rect) => [rect.getAttribute("class"), Math.round(39 * rect.x.baseVal.value)]));
  t.strictSame(Object.fromEntries(strip), { searching: 0, confirming: 10, tracking: 20, off_map: 30 });

  const tracking = await painted(page);
  t.ok(tracking.scan.count > 500, "the scan is drawn");
  t.ok(
    tracking.confirming.x < tracking.tracking.x && tracking.tracking.x < tracking.off_map.x,
    "the path has its states' colours",
  );
  await page.locator("#time").fill("14.8");
  t.equal(await shown(), "15.0 s confirming");
  t.ok((await painted(page)).ink.count > tracking.ink.count + 100, "the other place is marked");

  for (const [key, expected] of [
    ["ArrowRight", "16.0 s confirming"],
    ["PageDown", "20.0 s tracking"],
    ["ArrowLeft", "19.0 s confirming"],
    ["End", "39.0 s off map"],
    ["PageUp", "30.0 s off map"],
    ["Home", "0.0 s searching"],
  ]) {
    await page.locator("#time").press(key);
    t.equal(await shown(), expected, key);
  }
  const searching = await painted(page);
  t.equal(searching.scan.count, 0, "without a pose there is no scan");
  await page.locator("#plan canvas").click({ position: { x: searching.off_map.x, y: searching.off_map.y } });
  t.match(await shown(), /^3[345]\.0 s off map/);
  await page.locator("#plan canvas").press("ArrowLeft");
  t.equal(Math.round((await painted(page)).tracking.x - searching.tracking.x), 40, "keys move the plan");
  await page.getByRole("button", { name: "robot" }).click();
  await page.locator("#earlier").click();
  t.equal(await shown(), "30.0 s off map");
  t.strictSame(troubles, []);
});

t.test("the command writes the page, even of one scan with no pose", NEEDS_BROWSER, async (t) => {
  const ran = await goicp(folder, ..."follow map.yaml drive.mcap --threads 1 --report story.html".split(" "));
  t.match(ran, { code: 1, out: /Wrote the report story\.html/ });
  const { page, troubles } = await openReport(browser, join(folder, "story.html"));
  t.strictSame([await page.title(), await page.textContent("#tally")], ["drive.mcap in map.yaml", "1 searching"]);
  for (const name of ["path", "robot"]) await page.getByRole("button", { name }).click();
  t.match(await page.getAttribute("meta[http-equiv]", "content"), /^default-src 'none'; script-src 'sha256-/);
  t.strictSame(troubles, []);
});
