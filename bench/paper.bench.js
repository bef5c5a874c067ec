// The experiments of the Go-ICP paper, with the fast solver and with the paper's.
//   node bench/paper.bench.js [PART...] [--only fast|paper] [--every N] [--first K] [--match TEXT] [--threads N]
//     [--timeout SECONDS] [--whole-scans] [--last-fit]
// --every N runs every Nth trial from the Kth, and --match keeps the rows whose name holds TEXT.
// --whole-scans lets the solvers choose their own sample, in place of the paper's uniform one.
// --last-fit lets the paper's solver end with the last fit, as it does for users.
import { parseArgs } from "node:util";
import { demo, factors, models } from "./paper/models.js";
import { cameras, object, overlap } from "./paper/overlap.js";
import { shapes } from "./paper/shapes.js";
import { measureRow } from "./paper/trials.js";
import { printTable } from "./support/table.js";

const PARTS = { shapes, models, factors, overlap, cameras, object, demo };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    every: { type: "string", default: "1" },
    first: { type: "string", default: "1" },
    match: { type: "string", default: "" },
    timeout: { type: "string" },
    "whole-scans": { type: "boolean", default: false },
    "last-fit": { type: "boolean", default: false },
    threads: { type: "string", default: "1" },
  },
});
const [every, first, threads] = [values.every, values.first, values.threads].map(Number);
const timeoutS = values.timeout === undefined ? undefined : Number(values.timeout);
const isCount = (value) => Number.isInteger(value) && value >= 1;
const isUsage =
  positionals.every((name) => Object.hasOwn(PARTS, name)) &&
  [undefined, "fast", "paper"].includes(values.only) &&
  [every, first, threads, timeoutS ?? 1].every(isCount);
if (!isUsage) {
  console.error(`The parts are ${Object.keys(PARTS).join(", ")}. --only is fast or paper. Counts are 1 or more.`);
  process.exit(2);
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  for await (const experiment of PARTS[name]()) {
    if (!experiment.name.includes(values.match)) continue;
    rows.push(
      await measureRow(experiment, {
        only: values.only,
        every,
        first,
        threads,
        timeoutS,
        wholeScans: values["whole-scans"],
        lastFit: values["last-fit"],
      }),
    );
    console.error(Object.values(rows.at(-1)).join(" | "));
  }
}
printTable(rows);
