/** The part of sensor_msgs/LaserScan that holds the returns, whether it came over DDS or from a bag. */
export interface LaserScanLayout {
  readonly angle_min: number;
  readonly angle_increment: number;
  readonly time_increment?: number;
  readonly range_min: number;
  readonly range_max: number;
  readonly ranges: ArrayLike<number>;
}

/** sensor_msgs/MultiEchoLaserScan. */
export interface MultiEchoLayout extends Omit<LaserScanLayout, "ranges"> {
  readonly ranges: readonly { readonly echoes: ArrayLike<number> }[];
}

/** The first echo of each beam, which is what a plain laser reports. */
export function firstEchoes(scan: MultiEchoLayout): LaserScanLayout {
  return { ...scan, ranges: scan.ranges.map(({ echoes }) => echoes[0] ?? NaN) };
}

/** A range outside the limits is none (REP 117), and drivers send the upper limit for none too. */
export function hasReturn(scan: LaserScanLayout, beam: number): boolean {
  const rangeM = scan.ranges[beam];
  const isInRange = rangeM > 0 && rangeM >= scan.range_min && rangeM < (scan.range_max || Infinity);
  return isInRange && Number.isFinite(scan.angle_min + beam * scan.angle_increment);
}

/** The returns, at z = 0. */
export function decodeLaserScan(scan: LaserScanLayout): Float64Array {
  const { angle_min, angle_increment, ranges } = scan;
  const points = new Float64Array(3 * ranges.length);
  let length = 0;
  for (let beam = 0; beam < ranges.length; beam++) {
    if (!hasReturn(scan, beam)) continue;
    const angleRad = angle_min + beam * angle_increment;
    points[length] = ranges[beam] * Math.cos(angleRad);
    points[length + 1] = ranges[beam] * Math.sin(angleRad);
    length += 3;
  }
  return points.subarray(0, length);
}
