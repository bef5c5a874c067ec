import { stat } from "node:fs/promises";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import { norm } from "../../core/geometry/vector.js";
import type { Invocation } from "../command.js";
import { openBagAloud, readCloudAloud } from "../input-files.js";
import { bagScans } from "./bag-scans.js";
import type { BadScan, Scan } from "./scan.js";

async function readScan(path: string, invocation: Invocation): Promise<Scan> {
  if ((await stat(path)).isDirectory()) {
    throw new InputError(`${path}: it is a folder, but not a bag. Name the scans in it, as with *.pcd.`);
  }
  const { points, cloudFromSensor } = await readCloudAloud(path, invocation);
  if (cloudFromSensor && norm(cloudFromSensor.translation) > 0) {
    invocation.terminal.warn(
      `${path}: Its VIEWPOINT, or scanner pose, puts the sensor at ${cloudFromSensor.translation.join(",")}, but the pose, ` +
        "the ranges and --region are those of the cloud's origin.",
    );
  }
  return { name: path, points };
}

/** The scans of files and bags in turn, each read when it is asked for. Paths leave `waiting` as they are opened. */
export async function* scansOf(waiting: string[], invocation: Invocation): AsyncGenerator<Scan | BadScan, undefined> {
  for (let path = waiting.shift(); path !== undefined; path = waiting.shift()) {
    let bag: Bag | undefined;
    try {
      bag = (await isBag(path)) ? await openBagAloud(path, invocation) : undefined;
      if (bag) yield* bagScans(bag, invocation);
      else yield await readScan(path, invocation);
    } catch (error) {
      yield { name: path, error };
    } finally {
      await bag?.close();
    }
  }
}
