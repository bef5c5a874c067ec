import { resolve } from "node:path";
import { InputError } from "../core/errors/input-error.js";
import { type AnyReport, checkReportPath, writeReport } from "../report/report-file.js";
import type { Flag, Invocation } from "./command.js";
import { printable } from "./terminal.js";

export const REPORT_FLAG: Flag = {
  name: "--report",
  value: "FILE",
  description: "Write an HTML page that shows the result, and works offline.",
};

/** Finds out before the search whether the report can be written. `otherOutputs` are the flags that name files too. */
export async function checkReportFlag({ flags }: Invocation, otherOutputs: readonly string[]): Promise<void> {
  const path = flags.get(REPORT_FLAG.name);
  if (path === undefined) return;
  await checkReportPath(path);
  const twin = otherOutputs.find((flag) => flags.has(flag) && resolve(flags.get(flag)!) === resolve(path));
  if (twin) throw new InputError(`${path}: ${REPORT_FLAG.name} and ${twin} name the same file.`);
}

/** Does nothing without the flag. */
export async function writeReportAloud(
  gather: () => AnyReport | Promise<AnyReport>,
  { flags, terminal }: Invocation,
): Promise<void> {
  const path = flags.get(REPORT_FLAG.name);
  if (path === undefined) return;
  terminal.status(`Writing ${path}`);
  await writeReport(path, await gather());
  if (!flags.has("--json")) terminal.print(`Wrote the report ${printable(path)}`);
}
