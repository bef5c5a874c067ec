/** The part of sensor_msgs/LaserScan that holds the returns, whether it came over DDS or from a bag. */
export interface LaserScanLayout {
  readonly angle_min: number;
  readonly angle_increment: number;
  readonly range_min: number;
  readonly range_max: number;
  readonly ranges: ArrayLike<number>;
}

/** The returns, at z = 0. A range outside the limits is none (REP 117), and drivers send the upper limit for none too. */
export function decodeLaserScan(scan: LaserScanLayout): Float64Array {
  const { angle_min, angle_increment, range_min, range_max, ranges } = scan;
  const points = new Float64Array(3 * ranges.length);
  let length = 0;
  for (let beam = 0; beam < ranges.length; beam++) {
    const [rangeM, angleRad] = [ranges[beam], angle_min + beam * angle_increment];
    if (!(rangeM > 0 && rangeM >= range_min && rangeM < (range_max || Infinity) && Number.isFinite(angleRad))) continue;
    points[length] = rangeM * Math.cos(angleRad);
    points[length + 1] = rangeM * Math.sin(angleRad);
    length += 3;
  }
  return points.subarray(0, length);
}
