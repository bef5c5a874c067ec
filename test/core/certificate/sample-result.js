import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";

const pose = (translation, yawRad) => ({ rotation: rotationFromAxisAngle([0, 0, yawRad]), translation });

/** A result with every part filled in, for the code that presents results. */
export const SAMPLE_RESULT = {
  verdict: "ambiguous",
  reason: "Another place fits as well.",
  mapFromScan: pose([493994.8712, -2, -1e-9], Math.PI / 2),
  certificate: {
    ...{ search: "upright", objective: "truncated", cutoffM: 0.15, trim: 0, sampleSize: 2 },
    ...{ upperBound: 0.00040001, lowerBound: 0.00009999, gap: 0.00030002, tolerance: 0.00036, optimal: true },
    ...{ pivot: [2.5, 3.5, 4.5], radiusM: 0.2, radiusDeg: 10, positionRadiusM: 0.53 },
    ...{ rivalLowerBound: 0.0004, unlistedLowerBound: Infinity, margin: 0.25, lead: 0.004, bar: 0.0005 },
    ...{ mapHash: "00ff", cellsHash: "ff00", strayRadiusM: 0, scansMerged: 1 },
    domain: { up: [0, 0, 1], maxTiltDeg: 2, region: undefined, yawDeg: [170, -170], fixedZM: 0.5 },
  },
  fit: {
    ...{ inlierFraction: 0.99, inlierDistanceM: 0.1, rmseM: 0.016, frontFraction: 0.99, intrusion: 0 },
    ...{ minInlierFraction: 0.8, minFrontFraction: 0, maxCostShare: Infinity, fits: true },
  },
  covariance: Array(36).fill(0),
  refined: true,
  alternatives: [{ mapFromScan: pose([5, 6, 7], 0), cost: 0.000441 }],
  slides: [{ kind: "translation", direction: [1, 0, 0] }],
  seconds: { toPose: 0.008, toVerdict: 0.34, toAnswer: 0.35, total: 0.5 },
  history: [{ seconds: 0, upperBound: Infinity, lowerBound: 0 }],
  sample: Float64Array.of(1, 2, 3, 4, 5, 6),
  rayOrigins: Float64Array.of(0, 0, 0, 1, 0, 0),
  voids: Float64Array.of(1, 1, 1, 0.5, 0.25, 2),
};
