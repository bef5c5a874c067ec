// Reports opened in a real, headless Chromium.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** In CI a missing browser fails the test. */
export const NEEDS_BROWSER = { skip: !executablePath && !process.env.CI && "there is no chromium on the PATH" };

const STAY_OFFLINE = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run"],
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
];

export function launchBrowser(...flags) {
  if (!executablePath) throw new Error("There is no chromium on the PATH.");
  return chromium.launch({ executablePath, args: [...STAY_OFFLINE, ...flags] });
}

/** `troubles` gathers every error, dialog and request that the page causes. */
export async function openReport(browser, path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
  page.setDefaultTimeout(120_000);
  const url = pathToFileURL(path).href;
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("request", (request) => request.url() !== url && troubles.push(request.url()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return { page, troubles };
}
