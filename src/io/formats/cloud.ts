import type { Pose } from "../../core/geometry/pose.js";
import type { Grid } from "../../core/map/grid.js";
import type { ByteSource } from "./bytes/byte-source.js";

export interface Cloud {
  /** x, y and z of each finite point in turn, in the file's order. Points at (0, 0, 0) are kept; a search ignores them. */
  readonly points: Float64Array;
  /** For a person, such as `PCD binary_compressed`. */
  readonly format: string;
  /** How many points were left out because a coordinate was NaN, infinite or missing. */
  readonly dropped: number;
  /** Sentences for the user about what may be wrong with the file. */
  readonly warnings: readonly string[];
  /** Where the file says that its sensor was. It is not applied to the points. */
  readonly cloudFromSensor?: Pose;
  /** Of a Nav2 map. `points` are its occupied cells, and `openMap` takes either. */
  readonly grid?: Grid;
}

/** A map that is too large to hold at once. Copies of a point in two of its files are both kept. */
export interface CloudInParts {
  readonly parts: AsyncIterable<Float64Array> | Iterable<Float64Array>;
  /** Of the parts that have been taken. */
  summary(): Omit<Cloud, "points">;
}

export interface CloudFormat {
  /** `head` is the start of the file, a character for each byte. `name` serves formats that have no signature. */
  recognises(head: string, name: string): boolean;
  /** Its errors give the cause and the line or offset. The caller adds the file's name. */
  read(source: ByteSource, path: string): Promise<Cloud>;
}
