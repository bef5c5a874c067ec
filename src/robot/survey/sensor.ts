// The level sensor that a survey stands in the map. Its x axis points ahead and its z axis up.
import { radFromDeg } from "../../core/geometry/rotation.js";

export const SENSOR_KINDS = ["laser", "lidar", "camera"] as const;
export type SensorKind = (typeof SENSOR_KINDS)[number];

export interface Sensor {
  readonly kind: SensorKind;
  /** From side to side. */
  readonly fovDeg: number;
  readonly verticalFovDeg: number;
  readonly columns: number;
  readonly rows: number;
  readonly rangeM: number;
  /** Above the floor. Absent in a flat map. */
  readonly heightM?: number;
  /** The standard deviation of a range. */
  readonly noiseM: number;
}

export const SENSORS: Record<SensorKind, Required<Omit<Sensor, "kind">>> = {
  laser: { fovDeg: 360, verticalFovDeg: 0, columns: 720, rows: 1, rangeM: 20, heightM: 0.3, noiseM: 0.01 },
  lidar: { fovDeg: 360, verticalFovDeg: 30, columns: 360, rows: 16, rangeM: 60, heightM: 1, noiseM: 0.02 },
  camera: { fovDeg: 87, verticalFovDeg: 58, columns: 96, rows: 64, rangeM: 5, heightM: 0.6, noiseM: 0.01 },
};

export type SensorChoice = Partial<Pick<Sensor, "kind" | "fovDeg" | "rangeM" | "heightM">>;

/** A sensor this wide sees much the same whichever way it faces. */
const ALL_ROUND_DEG = 300;
const MAX_HEADINGS = 4;

/** Against a flat map a cloud is cut to a band of heights and projected, so there every sensor gives one row. */
export function sensorFor(choice: SensorChoice, isMapFlat: boolean): Sensor {
  const { kind = isMapFlat ? "laser" : "lidar" } = choice;
  const usual = SENSORS[kind];
  const { fovDeg = usual.fovDeg, rangeM = usual.rangeM, heightM = usual.heightM } = choice;
  const shape = isMapFlat ? { verticalFovDeg: 0, rows: 1, heightM: undefined } : { heightM };
  return { ...usual, kind, fovDeg, rangeM, ...shape };
}

export const headingCountOf = ({ fovDeg }: Sensor): number =>
  fovDeg >= ALL_ROUND_DEG ? 1 : Math.min(MAX_HEADINGS, Math.ceil(360 / fovDeg));

type Fan = Pick<Sensor, "fovDeg" | "verticalFovDeg" | "columns" | "rows">;

/** A unit vector for each ray, row by row. */
export function directionsOf({ fovDeg, verticalFovDeg, columns, rows }: Fan): Float64Array {
  const directions = new Float64Array(3 * columns * rows);
  for (let row = 0, at = 0; row < rows; row++) {
    const upRad = radFromDeg(verticalFovDeg) * ((row + 0.5) / rows - 0.5);
    for (let column = 0; column < columns; column++, at += 3) {
      const leftRad = radFromDeg(fovDeg) * ((column + 0.5) / columns - 0.5);
      directions.set([Math.cos(upRad) * Math.cos(leftRad), Math.cos(upRad) * Math.sin(leftRad), Math.sin(upRad)], at);
    }
  }
  return directions;
}
