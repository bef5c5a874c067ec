// The real drives in GOICP_DATA. Each folder's drive.json names a map and a bag, and has a reference pose for each scan.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openBag } from "../../dist/io/formats/bag/bag.js";
import { distance } from "../../dist/core/geometry/vector.js";
import { Follower } from "../../dist/index.js";
import { poseAt } from "../../dist/dev/simulation/index.js";
import { scored } from "../support/follow-score.js";

/** A scan is mapped when this share of it lies on the map at the reference pose. */
const MAPPED_FROM = 0.7;
/** Distance is measured between every tenth pose, so that the jitter of a standing robot is none. */
const STRIDE = 10;
export const TRIAL_M = 15;

const DATA = process.env.GOICP_DATA;
const poseOf = ([xM, yM, yawRad]) => poseAt({ xM, yM, yawRad });

export function driveNames() {
  return DATA && existsSync(DATA) ? readdirSync(DATA).filter((name) => name.startsWith("drive-")) : [];
}

async function readScans(file, topic) {
  const bag = await openBag(file, console.warn);
  const scans = [];
  for await (const message of bag.scans([topic])) {
    const { stampS, points, pointTimesS, frame } = message.decode();
    const baseFromScan = message.transforms.lookup("base_link", frame, stampS).pose;
    const odomFromBase = message.transforms.lookup("odom", "base_link", stampS).pose;
    scans.push({ stampS, points, pointTimesS: pointTimesS(), baseFromScan, odomFromBase, isLaser: true });
  }
  await bag.close();
  return scans;
}

/** Each frame has a scan, its truth, and the distance so far: all of it, and the part that is mapped. */
export async function readDrive(name) {
  const head = JSON.parse(readFileSync(join(DATA, name, "drive.json"), "utf8"));
  const scans = await readScans(join(DATA, name, head.bag), head.topic);
  if (scans.length !== head.scans.length)
    throw new Error(`${name} has ${scans.length} scans in its bag and ${head.scans.length} in drive.json.`);
  const truths = head.scans.map(({ pose }) => poseOf(pose));
  let [drivenM, mappedM] = [0, 0];
  const frames = scans.map((scan, i) => {
    const first = STRIDE * Math.floor((i - 1) / STRIDE);
    const [from, to] = [truths[first], truths[first + STRIDE]];
    const stepM = from && to ? distance(from.translation, to.translation) / STRIDE : 0;
    const isMapped = head.scans[i].overlap >= MAPPED_FROM;
    drivenM += stepM;
    if (isMapped) mappedM += stepM;
    return { scan, truth: truths[i], isMapped, drivenM, mappedM };
  });
  return { mapFile: join(DATA, name, head.map), frames };
}

/** The frames from `fromM` of driving on, up to the first that is `lengthM` further. */
export function stretchOf(frames, fromM, lengthM = TRIAL_M) {
  const [first, last] = [fromM, fromM + lengthM - 1e-6].map((metres) => frames.findIndex((f) => f.drivenM >= metres));
  return frames.slice(first, last < 0 ? undefined : last + 1);
}

/** Each frame with its scored status, up to the first for which `isDone` holds. */
export async function play(follower, frames, isDone = () => false) {
  const rows = [];
  for (const frame of frames) {
    rows.push({ ...frame, ...scored(await follower.replay(frame.scan), frame.truth) });
    if (isDone(rows.at(-1))) break;
  }
  return rows;
}

/** Plays the frames to a follower that has just woken up. */
export async function wakeUp(localizer, frames) {
  const follower = new Follower(localizer);
  const rows = await play(follower, frames);
  follower.stop();
  return rows;
}
