import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { readCloud } from "../../../dist/io/formats/read-cloud.js";

const data = process.env.GOICP_DATA;

t.test(
  "files from other tools have their known counts and bounds",
  { skip: !data && "GOICP_DATA is not set" },
  async (t) => {
    const { files } = JSON.parse(readFileSync(join(data, "formats/expected.json"), "utf8"));
    for (const { file, points: count, min, max } of files) {
      const { points, warnings } = await readCloud(join(data, "formats", file));
      t.equal(points.length / 3, count, file);
      t.strictSame(
        warnings.filter((warning) => !warning.includes("in feet")),
        [],
        `${file} gives no false warning`,
      );
      for (const axis of [0, 1, 2]) {
        const values = points.filter((_, i) => i % 3 === axis).sort();
        const errors = [values[0] - min[axis], values.at(-1) - max[axis]].map(Math.abs);
        t.ok(Math.max(...errors) < 1e-6, `${file}: axis ${axis} is off by ${errors}`);
      }
    }
  },
);
