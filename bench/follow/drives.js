// Wake-ups at evenly spaced places of a real drive, and then the whole drive.
import { loadMap } from "../../dist/index.js";
import { isInEllipse } from "../support/follow-score.js";
import { countOf, percentiles, shareOf } from "./figures.js";
import { readDrive, stretchOf, TRIAL_M, wakeUp } from "./recorded-drive.js";

/** A wake-up is findable when this much of it is mapped. */
const FINDABLE_M = 3;

export async function drives(name, count = 12) {
  const { mapFile, frames } = await readDrive(name);
  const localizer = await loadMap(mapFile);
  const spacingM = (frames.at(-1).drivenM - TRIAL_M) / Math.max(count - 1, 1);
  const wakeUps = [];
  for (let i = 0; i < count; i++) wakeUps.push(await wakeUp(localizer, stretchOf(frames, i * spacingM)));
  const whole = await wakeUp(localizer, frames);
  await localizer.close();

  const findable = wakeUps.filter((rows) => rows.at(-1).mappedM - rows[0].mappedM >= FINDABLE_M);
  const foundAfterM = findable.flatMap((rows) => {
    const first = rows.find(({ state }) => state === "tracking");
    return first?.isRight ? [first.mappedM - rows[0].mappedM] : [];
  });
  const mapped = whole.filter(({ isMapped }) => isMapped);
  const tracked = mapped.filter(({ isRight }) => isRight);
  const errorsM = tracked.map(({ metres }) => metres);
  return {
    Drive: name,
    "Wrong wake-ups": `${countOf(wakeUps, (rows) => rows.some(({ isWrong }) => isWrong))} of ${count}`,
    Found: `${foundAfterM.length} of ${findable.length}`,
    "Median mapped m": percentiles(foundAfterM, 0.5),
    "Found within 2 m": countOf(foundAfterM, (metres) => metres <= 2),
    "Wrong scans": countOf(whole, ({ isWrong }) => isWrong),
    "Mapped scans tracked": shareOf(mapped, ({ isRight }) => isRight),
    "Error m: median; 95%": percentiles(errorsM, 0.5, 0.95),
    "In the 95% ellipse": shareOf(tracked, (row) => isInEllipse(row, row.truth)),
  };
}
