// Reads a cloud, a map or a bag's first scan, and measures it.
import { tilingThreshold } from "../../core/engine/tiled/open-tiles.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import type { Topic } from "../../io/formats/bag/storage.js";
import { chooseTopic, likelyTopics } from "../../io/formats/bag/topic-choice.js";
import type { Cloud, CloudInParts } from "../../io/formats/cloud.js";
import { readMap } from "../../io/formats/read-map.js";
import { boundsOf } from "../../core/geometry/statistics.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import type { Invocation } from "../command.js";
import { openBagAloud, TOPIC_FLAG } from "../input-files.js";

/** In the file's own unit. */
interface Extent {
  readonly count: number;
  readonly min: Vec3;
  readonly max: Vec3;
  readonly atOrigin: number;
}

interface FirstScan extends Cloud {
  /** For a bag, whose cloud is the first scan with returns on `topic`. */
  readonly bag?: { readonly topics: readonly Topic[]; readonly topic: string; readonly frame_id: string };
}

/** A folder that is searched in tiles has no `points`. */
export type Contents = Omit<FirstScan, "points"> & Partial<Pick<Cloud, "points">> & Extent;

async function measure(parts: CloudInParts["parts"]): Promise<Extent> {
  let [count, atOrigin] = [0, 0];
  const corners: number[] = [];
  for await (const points of parts) {
    for (let i = 0; i < points.length; i += 3)
      if (points[i] === 0 && points[i + 1] === 0 && points[i + 2] === 0) atOrigin++;
    count += points.length / 3;
    const { min, max } = boundsOf(points);
    if (points.length > 0) corners.push(...min, ...max);
  }
  return { ...boundsOf(Float64Array.from(corners)), count, atOrigin };
}

async function firstScan(bag: Bag, warnings: readonly string[], invocation: Invocation): Promise<FirstScan> {
  const file = bag.path;
  const { name } = chooseTopic(
    bag,
    invocation.flags.get(TOPIC_FLAG.name) ?? likelyTopics(bag).at(0)?.name,
    TOPIC_FLAG.name,
  );
  for await (const message of bag.scans([name])) {
    const { points, dropped, frame } = await namingFile(`${file}:${name}`, () => message.decode());
    if (points.length === 0) continue;
    const about = { topics: bag.scanTopics, topic: name, frame_id: frame };
    return { points: Float64Array.from(points), format: bag.format, dropped, warnings, bag: about };
  }
  throw new InputError(`${file}: no scan on ${name} has a return.`);
}

async function readBag(file: string, invocation: Invocation): Promise<FirstScan> {
  const warnings: string[] = [];
  const bag = await openBagAloud(file, invocation, warnings);
  return firstScan(bag, warnings, invocation).finally(() => bag.close());
}

/** A folder that would be searched in tiles is read a file at a time here too. Only a bag's warnings are printed. */
export async function readContents(file: string, invocation: Invocation): Promise<Contents> {
  if (await isBag(file)) {
    const scan = await readBag(file, invocation);
    return { ...scan, ...(await measure([scan.points])) };
  }
  invocation.terminal.status(`Reading ${file}`);
  const cloud = await readMap(file, await tilingThreshold(resolveSettings(invocation.settings)));
  const extent = await measure("parts" in cloud ? cloud.parts : [cloud.points]);
  return { ...("parts" in cloud ? cloud.summary() : cloud), ...extent };
}
