import { readFile, stat } from "node:fs/promises";
import { namingFile } from "../core/errors/file-error.js";
import { InputError } from "../core/errors/input-error.js";
import { checkWritable, writeWhole } from "../io/stored/write-whole.js";
import { headOf } from "../io/formats/bag/bag-files.js";
import type { ReportData } from "./data.js";
import type { DriveData } from "./drive-data.js";
import type { SurveyData } from "./survey-data.js";

export type AnyReport = ReportData | DriveData | SurveyData;

/** How each page starts. */
const SIGNATURE = "<!doctype html>\n<!-- goicp report -->";

/** An earlier report is replaced, but no other file: a forgotten value would put a map or a bag in its place. */
export async function checkReportPath(path: string): Promise<void> {
  if (path === "") throw new InputError("--report needs the name of a file.");
  await checkWritable(path, true, "");
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return;
  if (stats.isFile() && (stats.size === 0 || (await namingFile(path, () => headOf(path))).startsWith(SIGNATURE)))
    return;
  throw new InputError(`${path}: it is not a report that --report wrote, so it is not replaced.`);
}

/** Writes the page that scripts/build-page.js made, with its data. */
export async function writeReport(path: string, data: AnyReport): Promise<void> {
  const kind = "moments" in data ? "drive-" : "stands" in data ? "survey-" : "";
  const template = await readFile(new URL(`${kind}template.html`, import.meta.url), "utf8");
  // Without a "<", no name can end the element that holds the data, or open a comment in it.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  await checkReportPath(path);
  await writeWhole(
    path,
    template.replace('"{{data}}"', () => json),
    true,
  );
}
