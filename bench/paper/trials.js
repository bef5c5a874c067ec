// Runs one row of the table. An experiment has a name, the paper's figure, its trials, and how many of them the paper's
// solver runs. A trial is a function, so that its clouds exist only while it runs. It gives the map's points, the scan's,
// the options and `isRight`.
import { separation } from "../../dist/geometry/pose.js";
import { boundsOf } from "../../dist/geometry/statistics.js";
import { subtract } from "../../dist/geometry/vector.js";
import { openMap } from "../../dist/index.js";
import { figure, mean } from "../support/table.js";

/** The paper proves nothing of rivals, so its trials ask for radii that hold every pose, and end when the gap closes. */
const NO_RIVALS = { radiusM: 1e6, radiusDeg: 180 };

const SOLVERS = {
  fast: { column: "Fast", options: { solver: "fast" } },
  paper: { column: "Paper's solver", options: { solver: "paper", refine: false } },
};

/** The paper scales its clouds into [-1, 1]³, so its unit of length is half the longest side. */
export function paperUnitM(points) {
  const { min, max } = boundsOf(points);
  return Math.max(...subtract(max, min)) / 2;
}

export function isWithin(truePose, metres, degrees, at) {
  return ({ mapFromScan }) => {
    const apart = separation(mapFromScan, truePose, at);
    return apart.metres <= metres && apart.degrees <= degrees;
  };
}

async function runTrial(localizer, { scan, options, isRight }, solverOptions) {
  const result = await localizer.locate(scan, { ...NO_RIVALS, ...options, ...solverOptions });
  return { isRight: isRight(result), isOptimal: result.certificate.optimal, seconds: result.seconds.total };
}

function summarize(outcomes) {
  const seconds = outcomes.map((outcome) => outcome.seconds);
  const count = (key) => outcomes.filter((outcome) => outcome[key]).length;
  const open = outcomes.length - count("isOptimal");
  return [
    `${count("isRight")}/${outcomes.length}${open > 0 ? ` (${open} open)` : ""}`,
    outcomes.length > 1 ? `${figure(mean(seconds))} / ${figure(Math.max(...seconds))}` : figure(seconds[0]),
  ];
}

export async function measureRow(
  { name, published, trials, baselineCount, baselineOptions },
  { only, every, first, threads },
) {
  const outcomes = { fast: [], paper: [] };
  const baselineStep = Math.ceil(trials.length / baselineCount);
  let opened;
  for (const [index, prepare] of trials.entries()) {
    const solvers = Object.entries({ fast: every, paper: every * baselineStep }).flatMap(([solver, step]) =>
      index + 1 >= first && (index + 1 - first) % step === 0 && (only ?? solver) === solver ? [solver] : [],
    );
    if (solvers.length === 0) continue;
    const trial = prepare();
    if (opened?.map !== trial.map) {
      await opened?.localizer.close();
      opened = { map: trial.map, localizer: await openMap(trial.map, { threads, cutoffM: trial.options.cutoffM }) };
    }
    if (solvers.includes("paper") && !opened.hasTransform) {
      // The paper's times leave out building the transform.
      const options = { ...trial.options, tolerance: 1e9, timeoutS: 60 };
      await runTrial(opened.localizer, { ...trial, options }, SOLVERS.paper.options);
      opened.hasTransform = true;
    }
    for (const solver of solvers) {
      const options = { search: "full", seed: index, ...SOLVERS[solver].options };
      outcomes[solver].push(
        await runTrial(opened.localizer, trial, { ...options, ...(solver === "paper" && baselineOptions) }),
      );
      if (!outcomes[solver].at(-1).isRight) console.error(`${name}: the ${solver} solver missed trial ${index + 1}`);
    }
  }
  await opened?.localizer.close();
  const row = { Experiment: name, Published: published };
  for (const [solver, { column }] of Object.entries(SOLVERS)) {
    if (outcomes[solver].length > 0) [row[`${column}, right`], row[`${column}, s`]] = summarize(outcomes[solver]);
  }
  return row;
}
