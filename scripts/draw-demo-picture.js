// Makes the README's picture from the demo's own report. It needs a build, and chromium on the PATH.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import { launchBrowser, openReport } from "../test/report/browser.js";

const DEMO = fileURLToPath(new URL("../dist/dev/demo/main.js", import.meta.url));
const PICTURE = new URL("../docs/images/demo.png", import.meta.url);
const MAX_BYTES = 100_000;
const MARGIN_PX = 10;
const LEVEL_STEP = 5;

function demoReport(folder) {
  const path = join(folder, "report.html");
  execFileSync(process.execPath, [DEMO, "--without-ros", "--report", path], { stdio: "inherit" });
  return path;
}

/** From the plan down to the state, at the first tracked scan, where the page opens. */
async function photograph(browser, report) {
  const { page, troubles } = await openReport(browser, report, { viewport: { width: 1000, height: 900 } });
  await page.locator("#plan").getByRole("button", { name: "map" }).click();
  await page.mouse.move(0, 0);
  const [top, bottom] = await Promise.all(["#plan", "#verdict"].map((part) => page.locator(part).boundingBox()));
  const [width, height] = [top.width, bottom.y + bottom.height - top.y].map((side) => side + 2 * MARGIN_PX);
  const picture = await page.screenshot({ clip: { x: top.x - MARGIN_PX, y: top.y - MARGIN_PX, width, height } });
  if (troubles.length > 0) throw new Error(troubles.join("\n"));
  return picture;
}

/** Fewer levels make the file smaller, and look the same. */
function shrunk(picture) {
  const image = PNG.sync.read(picture);
  image.data.set(image.data.map((level) => LEVEL_STEP * Math.round(level / LEVEL_STEP)));
  return PNG.sync.write(image, { colorType: 2, filterType: 0, deflateStrategy: 0 });
}

const folder = mkdtempSync(join(tmpdir(), "goicp-picture-"));
const browser = await launchBrowser();
try {
  const picture = shrunk(await photograph(browser, process.argv[2] ?? demoReport(folder)));
  if (picture.length > MAX_BYTES) throw new Error(`The picture has ${picture.length} bytes, over ${MAX_BYTES}.`);
  writeFileSync(PICTURE, picture);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
