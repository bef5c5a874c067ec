// Runs one row of the table. An experiment has a name, the paper's figure and its trials, and may say how many of them the
// paper's solver runs. A trial is a function, so that its clouds exist only while it runs. It gives the map's points, the
// scan's, the options, the true pose and `isRight`.
import { separation } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { boundsOf, pickPoints } from "../../dist/core/geometry/statistics.js";
import { norm, pointAt, subtract } from "../../dist/core/geometry/vector.js";
import { openMap } from "../../dist/index.js";
import { figure, mean, median } from "../support/table.js";

/** The paper proves nothing of rivals, so its trials ask for radii that hold every pose, and end when the gap closes. */
const NO_RIVALS = { radiusM: 1e6, radiusDeg: 180 };

/** Above the longest time that the paper reports. */
const TIMEOUT_S = 180;

const SOLVERS = {
  fast: { column: "Fast", options: { solver: "fast" } },
  paper: { column: "Paper's solver", options: { solver: "paper" } },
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

/** The paper draws its points uniformly. A solver that is given no more than its sample takes them all. */
function withUniformSample(trial, random) {
  const { scan, options } = trial;
  if (!options.sampleSize) return trial;
  const usable = Array.from({ length: scan.length / 3 }, (_, i) => i).filter((i) => norm(pointAt(scan, i)) > 0);
  const drawn = new Set();
  while (drawn.size < Math.min(options.sampleSize, usable.length))
    drawn.add(usable[Math.floor(random() * usable.length)]);
  return { ...trial, scan: pickPoints(scan, [...drawn]) };
}

/** The paper's solver with nothing to prove, which only runs ICP from its guesses. */
const NO_SEARCH = { solver: "paper", refine: false, tolerance: 1e9, timeoutS: 60, ...NO_RIVALS };

/** The same sample's cost where ICP takes the true pose, or at the true pose itself if ICP leaves the place. */
async function costOfTruePlace(localizer, { scan, truth, isRight }, options) {
  const plain = { ...options, ...NO_SEARCH, paperDistances: "kdtree" };
  const settled = await localizer.locate(scan, { ...plain, guesses: [truth] });
  return (isRight(settled) ? settled : await localizer.locate(scan, { ...plain, claim: truth })).certificate.upperBound;
}

async function runTrial(localizer, trial, options, label) {
  const result = await localizer.locate(trial.scan, options);
  const { optimal, upperBound, tolerance, pivot } = result.certificate;
  const outcome = { isRight: trial.isRight(result), isOptimal: optimal, seconds: result.seconds.total };
  if (outcome.isRight) return outcome;
  const trueCost = await costOfTruePlace(localizer, trial, options);
  const { metres, degrees } = separation(result.mapFromScan, trial.truth, pivot);
  console.error(
    `${label} is off by ${figure(metres)} m and ${figure(degrees)}°, and costs ${figure(upperBound / tolerance, 3)} ε ` +
      `where the true place costs ${figure(trueCost / tolerance, 3)} ε`,
  );
  return { ...outcome, isCheaper: upperBound < trueCost };
}

function summarize(outcomes) {
  const seconds = outcomes.map((outcome) => outcome.seconds);
  const count = (key) => outcomes.filter((outcome) => outcome[key]).length;
  const open = outcomes.length - count("isOptimal");
  const notes = [
    ...(count("isRight") < outcomes.length ? [`${count("isCheaper")} cheaper`] : []),
    ...(open > 0 ? [`${open} open`] : []),
  ];
  const times = outcomes.length > 1 ? [median(seconds), mean(seconds), Math.max(...seconds)] : seconds;
  return [
    `${count("isRight")}/${outcomes.length}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`,
    times.map((time) => figure(time)).join(" / "),
  ];
}

async function runSolver(solver, { name, trials, baselineCount, baselineOptions, fastTimeoutS }, plan) {
  const { every, first, threads, wholeScans, lastFit } = plan;
  const isPaper = solver === "paper";
  const timeoutS = plan.timeoutS ?? (isPaper ? undefined : fastTimeoutS) ?? TIMEOUT_S;
  const step = every * (isPaper && baselineCount ? Math.ceil(trials.length / baselineCount) : 1);
  const outcomes = [];
  let opened;
  for (let index = first - 1; index < trials.length; index += step) {
    const whole = await trials[index]();
    const trial = wholeScans ? whole : withUniformSample(whole, seededRandom(trials.length + index));
    const options = {
      search: "full",
      seed: index,
      timeoutS,
      ...NO_RIVALS,
      ...trial.options,
      ...SOLVERS[solver].options,
      ...(isPaper && { refine: lastFit, ...baselineOptions }),
    };
    if (opened?.map !== trial.map) {
      await opened?.localizer.close();
      opened = { map: trial.map, localizer: await openMap(trial.map, { threads, cutoffM: options.cutoffM }) };
      // The paper's times leave out building the transform.
      if (isPaper) await opened.localizer.locate(trial.scan, { ...options, ...NO_SEARCH });
    }
    outcomes.push(
      await runTrial(opened.localizer, trial, options, `${name}: the ${solver} solver's trial ${index + 1}`),
    );
  }
  await opened?.localizer.close();
  return outcomes;
}

export async function measureRow(experiment, { only, ...plan }) {
  const row = { Experiment: experiment.name, Published: experiment.published };
  for (const [solver, { column }] of Object.entries(SOLVERS)) {
    const outcomes = (only ?? solver) === solver ? await runSolver(solver, experiment, plan) : [];
    if (outcomes.length > 0) [row[`${column}, right`], row[`${column}, s`]] = summarize(outcomes);
  }
  return row;
}
