import { readMap } from "../../formats/read-map.js";
import { boundsOf } from "../../geometry/statistics.js";
import { type Points, subtract, type Vec3 } from "../../geometry/vector.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { readCloudAloud, reportBadFile } from "../input-files.js";
import { aligned, fixed } from "../layout.js";
import { printable } from "../terminal.js";

function survey(points: Points): { min: Vec3; max: Vec3; atOrigin: number } {
  let atOrigin = 0;
  for (let i = 0; i < points.length; i += 3)
    if (points[i] === 0 && points[i + 1] === 0 && points[i + 2] === 0) atOrigin++;
  return { ...boundsOf(points), atOrigin };
}

async function describeFile(file: string, invocation: Invocation): Promise<void> {
  const { flags, terminal } = invocation;
  const { points, format, dropped, warnings } = await readCloudAloud(file, invocation, readMap);
  const { min, max, atOrigin } = survey(points);
  const count = points.length / 3;
  if (flags.has("--json")) {
    terminal.printJson({ file, format, points: count, dropped, at_origin: atOrigin, min, max, warnings });
    return;
  }
  const corners = [min, max, subtract(max, min)].map((corner) => corner.map((value) => fixed(value, 4)));
  const width = Math.max(...corners.flat().map(({ length }) => length));
  const [low, high, size] = corners.map((corner) => `${corner.map((text) => text.padStart(width)).join("  ")} m`);
  const counts = [
    count.toLocaleString("en"),
    ...(atOrigin > 0 ? [`${atOrigin.toLocaleString("en")} of them at 0,0,0, which in a scan means no return`] : []),
    ...(dropped > 0 ? [`${dropped.toLocaleString("en")} more dropped as not finite`] : []),
  ];
  const rows = Object.entries({ format, points: counts.join("; "), min: low, max: high, size });
  terminal.print(`${terminal.paint("bold", printable(file))}\n${aligned(rows)}`);
}

export const INFO: Command = {
  name: "info",
  operands: ["FILE..."],
  summary: "Print the format, points and bounds of each cloud.",
  flags: [{ name: "--json", description: "Print one line of JSON for each file." }],
  takesSettings: false,
  examples: [["Check that two files load and are in metres", "goicp info map.pcd scan.ply"]],
  async run(invocation) {
    let code: number = EXIT.success;
    for (const file of invocation.operands) {
      try {
        await describeFile(file, invocation);
      } catch (error) {
        code = reportBadFile(error, { file }, invocation);
      }
    }
    return code;
  },
};
