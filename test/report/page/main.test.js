import { join } from "node:path";
import { PNG } from "pngjs";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import {
  bareRoom,
  box,
  floorPlan,
  freeStance,
  furnishedRoom,
  laserSweep,
  mapSlice,
  poseAt,
  withSolids,
} from "../../../dist/dev/simulation/index.js";
import { cameraRig, roomCapture } from "../../calibration/rigs.js";
import { goicp } from "../../cli/goicp.js";
import { laser, recordBag } from "../../io/formats/bag/record-bag.js";
import { nav2Files } from "../../io/formats/occupancy/nav2-files.js";
import { THREE_ROOMS } from "../../robot/survey/three-rooms.js";
import { launchBrowser, NEEDS_BROWSER, openReport } from "../browser.js";

const MARKUP = `<img src=x onerror=alert(1)><!--<script>$'$&"{{data}}"&amp;`;
const ESCAPE = `</script><script>alert(2)</script>${MARKUP}`;
/** float32 has steps of half a metre at this northing. */
const UTM = [512_345.678, 5_412_345.25, 0];
const GREEN = [0x16, 0x80, 0x3c];

const random = seededRandom(2);
const room = furnishedRoom(1);
const pcd = (points) => Buffer.from(encodePcd(points));
const sweepAt = (world, stance) =>
  laserSweep(world, poseAt(stance, { rotation: NO_ROTATION, translation: [0, 0, 0.6] }), random);
const STANCES = [0, 1].map(() => freeStance(room, random));
const sweeps = STANCES.map((stance, i) => laser(ESCAPE, i, sweepAt(room, stance)));
const capture = roomCapture(1, cameraRig());
/** Half a turn away the room is the same, but the mapped pillar stands where the laser saw through. */
const PILLAR = { mapped: box([-2, 1.2, 0], [0.3, 0.3, 2]), fresh: box([0.5, -1, 0], [0.4, 0.4, 2]) };
const ROOMS = nav2Files("rooms", THREE_ROOMS);
const folder = t.testdir({
  "rooms.pgm": ROOMS["rooms.pgm"],
  [`${MARKUP}.yaml`]: ROOMS["rooms.yaml"],
  ...nav2Files("pillar", floorPlan(withSolids(bareRoom(), [PILLAR.mapped]), 0.6)),
  "changed.pcd": pcd(
    sweepAt(withSolids(bareRoom(), [PILLAR.mapped, PILLAR.fresh]), { xM: 1, yM: 0.5, yawRad: 1 }).points,
  ),
  "bare.pcd": pcd(mapSlice(bareRoom(), 0.6, 0.02)),
  [`${MARKUP}.pcd`]: pcd(sweepAt(bareRoom(), { xM: 1, yM: 0.5, yawRad: 1 }).points),
  "utm.pcd": pcd(transformPoints({ rotation: NO_ROTATION, translation: UTM }, mapSlice(room, 0.6, 0.02))),
  "run.mcap": await recordBag([...sweeps, { ...laser(ESCAPE, 2, {}), data: Uint8Array.of(0, 1, 0, 0) }]),
  "parent.pcd": pcd(capture.parent),
  "child.pcd": pcd(capture.child),
  "other-room.pcd": pcd(roomCapture(5, cameraRig()).child),
});

const browser = NEEDS_BROWSER.skip ? undefined : await launchBrowser();
t.teardown(() => browser?.close());

async function openAfter(t, ...words) {
  const ran = await goicp(folder, ...words, "--threads", "1", "--report", "report.html");
  const { page, troubles } = await openReport(browser, join(folder, "report.html"));
  const finish = async () => {
    t.equal(await page.locator("img, script").count(), 2, "no name has become an element");
    t.strictSame(troubles, [], "no error, dialog or request");
    await page.close();
  };
  return { ...ran, page, finish, text: (selector) => page.locator(selector).innerText() };
}

/** The middle of the canvas's pixels that pass a test, and their count. */
async function spot(page, view, passes) {
  const { data, width } = PNG.sync.read(await page.locator(`${view} canvas`).screenshot());
  const found = { count: 0, x: 0, y: 0 };
  for (let i = 0; i < data.length / 4; i++) {
    if (!passes(data[4 * i], data[4 * i + 1], data[4 * i + 2])) continue;
    found.count++;
    found.x += (i % width) + 0.5;
    found.y += Math.floor(i / width) + 0.5;
  }
  return { count: found.count, x: found.x / found.count, y: found.y / found.count };
}
const isFitting = (red, _, blue) => blue - red > 120;
const isGreen = (...colour) => colour.every((level, channel) => Math.abs(level - GREEN[channel]) < 12);
const apartPx = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

t.test("an ambiguous scan is drawn, turned and flipped", NEEDS_BROWSER, async (t) => {
  const { page, text, out, code, finish } = await openAfter(
    t,
    "locate",
    "bare.pcd",
    `${MARKUP}.pcd`,
    "--timeout-s",
    "200",
  );
  t.match({ code, out }, { code: 1, out: /Wrote the report report.html/ });
  t.strictSame([await page.title(), await text("h1")], Array(2).fill(`${MARKUP}.pcd in bare.pcd`));
  t.match(await text("#verdict"), /ambiguous.*more than one pose/s);
  t.notMatch(await text("main"), /Certified/);
  t.equal((await spot(page, "#plan", isGreen)).count, 0);
  const heights = (bound) => page.$eval(`polyline.${bound}`, ({ points }) => Array.from(points, ({ y }) => -y));
  const [upper, lower] = [await heights("upper"), await heights("lower")];
  t.ok(upper.length >= 4 && upper.every((height, i) => height >= lower[i]) && lower.at(-1) > lower[0]);

  const before = await spot(page, "#space", isFitting);
  t.ok(before.count > 200, "the scan is drawn in 3D");
  const { x, y } = await page.locator("#space canvas").boundingBox();
  await page.mouse.move(x + 200, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + 400, y + 200);
  await page.mouse.up();
  t.ok(apartPx(before, await spot(page, "#space", isFitting)) > 10, "dragging turns it");

  const look = async () => ({
    ...(await spot(page, "#plan", isFitting)),
    xM: parseFloat(await text("#pose dd >> nth=0")),
  });
  const best = await look();
  await page.getByRole("button", { name: "Alternative 1" }).click();
  const other = await look();
  t.ok(Math.abs(best.xM + other.xM) < 0.05 && Math.abs(best.xM) > 0.9, "the other pose is half a turn away");
  t.ok(apartPx(best, other) > 10, "and the scan has moved there");
  await page.getByRole("button", { name: "Best pose" }).click();
  t.strictSame(await look(), best);
  await finish();
});

t.test("a bag in a UTM map gives a table, a path and a radius in the right place", NEEDS_BROWSER, async (t) => {
  const { page, text, json, finish } = await openAfter(
    t,
    "locate",
    "utm.pcd",
    "run.mcap",
    "--json",
    "--timeout-s",
    "200",
  );
  const lines = json();
  t.strictSame(
    await page.locator("#scans td:nth-child(1)").allTextContents(),
    lines.map(({ scan }) => scan),
  );
  t.ok(lines[0].scan.includes(ESCAPE));
  t.strictSame(await page.locator("#scans td:nth-child(2)").allTextContents(), ["unique", "unique", "failed"]);
  t.equal(await text("#scans td:nth-child(4) >> nth=1"), lines[1].map_from_scan[1][3].toFixed(3));

  await page.locator("#scans tbody tr").last().click();
  t.equal(await page.locator("#reason").textContent(), lines[2].error);
  t.notOk(await page.locator("#detail").isVisible());
  await page.locator("#scans tbody tr").nth(1).click();
  t.match(await text("#verdict"), /unique.*Found/s);
  t.match(await text("#legend"), `Certified radius: ${lines[1].certificate.radius_m} m`);
  t.ok((await spot(page, "#path", isGreen)).count > 100, "the path has both scans");

  await page.locator("#plan").getByRole("button", { name: "radius" }).click();
  const { x, y } = await spot(page, "#plan", isGreen);
  await page.locator("#plan canvas").hover({ position: { x, y } });
  const shown = (await text("#plan output")).match(/[\d.]+/g).map(Number);
  const { pivot } = lines[1].certificate;
  for (const [axis, [a, b, c, shift]] of lines[1].map_from_scan.slice(0, 2).entries()) {
    const errorM = Math.abs(shown[axis] - (a * pivot[0] + b * pivot[1] + c * pivot[2] + shift));
    t.ok(errorM < 0.01, `the circle's centre is ${errorM} m from the pivot`);
  }
  await finish();
});

const isThroughWall = (red, green, blue) => red - green > 100 && blue - green > 80;
const isHidden = (red, green, blue) => red < 170 && red - green > 30 && green - blue > 30;

t.test("each pose shows its own rays through walls and hidden returns", NEEDS_BROWSER, async (t) => {
  const words = ["locate", "pillar.yaml", "changed.pcd", "--lead", "0.3", "--timeout-s", "200"];
  const { page, text, finish } = await openAfter(t, ...words, "--region", "-1.2,-0.7,1.2,0.7");
  t.match(await text("#proof"), /Lead\s+A unique verdict needs 30% of the scan.*sensor saw through/s);
  t.match(await text("#rays"), /0 returns beyond the known map/);
  const seen = [];
  for (const name of ["Best pose", "Alternative 1"]) {
    await page.locator("#poses").getByRole("button", { name }).first().click();
    const [throughCount, hiddenCount] = (await text("#rays")).match(/\d+(?= rays? through| returns? off)/g).map(Number);
    t.ok(hiddenCount > 0, name);
    for (const view of ["#plan", "#space"]) {
      t.ok((await spot(page, view, isHidden)).count > 20, `hidden returns in ${view}`);
      t.equal((await spot(page, view, isThroughWall)).count > 0, throughCount > 0, `rays in ${view}`);
    }
    seen.push({ throughCount, hidden: await spot(page, "#plan", isHidden) });
  }
  t.strictSame(
    seen.map(({ throughCount }) => throughCount > 0),
    [false, true],
  );
  t.ok(apartPx(seen[0].hidden, seen[1].hidden) > 50, "the hidden returns move with the pose");
  await finish();
});

const calibrating = (child) => ["calibrate", "parent.pcd", child, "--timeout-s", "0.5", "--child-frame-id", ESCAPE];

t.test("a calibration is shown upright, with what to paste", NEEDS_BROWSER, async (t) => {
  const { page, text, out, finish } = await openAfter(t, ...calibrating("child.pcd"));
  t.equal(await text("h1"), `${ESCAPE} in parent`);
  t.equal(await page.locator("#up").inputValue(), "-y");
  t.notOk(await page.locator("#rays").isVisible(), "it has no trace of rays");
  t.match(await text("#usage"), /static_transform_publisher/);
  t.ok(out.includes(await page.locator("#usage").textContent()));
  t.ok((await spot(page, "#space", isFitting)).count > 1000);
  await finish();
});

t.test("a survey's stands have their verdicts' colours, and show their look-alikes", NEEDS_BROWSER, async (t) => {
  const words = ["info", `${MARKUP}.yaml`, "--stands", "3", "--timeout-s", "200"];
  const { page, text, out, finish } = await openAfter(t, ...words);
  t.match(out, /1 unique \(33%\), 2 ambiguous \(67%\)[^]*kinder than real ones/);
  t.equal(await text("h1"), `Where a laser would be ambiguous in ${MARKUP}.yaml`);
  t.match(await text("#caveat"), "kinder than real ones");
  t.match(await text("#legend"), /1 unique.*2 ambiguous.*0 undecided.*0 too little in view/s);
  t.match(await text("#facts"), /ambiguous.*Also fits 6\.0 m away/s);
  const green = await spot(page, "#plan", isGreen);
  const orange = await spot(page, "#plan", (red, _, blue) => red === 0xb8 && blue === 0);
  t.ok(green.x > orange.x + 200, "the distinct room is on the right");
  await page.locator("#plan canvas").hover({ position: green });
  t.match(await text("#facts"), /unique, with 720 returns$/);
  await finish();
});

t.test("a refused calibration has no numbers to copy", NEEDS_BROWSER, async (t) => {
  const { text, finish } = await openAfter(t, ...calibrating("other-room.pcd"));
  t.match(await text("#headline"), /^Refused/);
  t.notMatch(await text("#pose"), /\d/);
  t.notMatch(await text("main"), /static_transform_publisher|Certified/);
  await finish();
});

t.test("without WebGL the plan is still drawn", NEEDS_BROWSER, async (t) => {
  const plain = await launchBrowser("--disable-3d-apis");
  t.teardown(() => plain.close());
  const { page } = await openReport(plain, join(folder, "report.html"));
  t.match(await page.locator("#space output").innerText(), /needs WebGL/);
  t.ok((await spot(page, "#plan", isFitting)).count > 100);
});
