// The experiments of the Go-ICP paper, with the fast solver, and with the paper's solver on a few trials of each.
//   node bench/paper.bench.js [PART...] [--only fast|paper] [--every N] [--first K] [--match TEXT] [--threads N]
// --every N runs every Nth trial from the Kth, and --match keeps the rows whose name holds TEXT.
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
    threads: { type: "string", default: "1" },
  },
});
const [every, first, threads] = [values.every, values.first, values.threads].map(Number);
const isCount = (value) => Number.isInteger(value) && value >= 1;
const isUsage =
  positionals.every((name) => Object.hasOwn(PARTS, name)) &&
  [undefined, "fast", "paper"].includes(values.only) &&
  [every, first, threads].every(isCount);
if (!isUsage) {
  console.error(`The parts are ${Object.keys(PARTS).join(", ")}. --only is fast or paper. Counts are 1 or more.`);
  process.exit(2);
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  for await (const experiment of PARTS[name]()) {
    if (!experiment.name.includes(values.match)) continue;
    rows.push(await measureRow(experiment, { only: values.only, every, first, threads }));
    console.error(Object.values(rows.at(-1)).join(" | "));
  }
}
printTable(rows);
