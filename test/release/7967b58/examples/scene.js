// Made-up data for the examples: a room of boxes, its map, and what a range sensor sees in it.
const BOXES = [
  { min: [-3, -2, 0], max: [3, 2, 2.5] },
  { min: [-3, 0.6, 0], max: [-2.3, 2, 2] },
  { min: [0.8, -2, 0], max: [2.4, -1.1, 0.8] },
  { min: [1.4, 0.5, 0], max: [2, 1.1, 1.4] },
  { min: [-1.4, -2, 0], max: [-0.9, -1.4, 1.7] },
  { min: [-0.8, 1.5, 0.9], max: [0.6, 2, 1.5] },
];

/** A level pose: a rotation matrix by rows, and a position in metres. */
export function poseAt(translation, yawDeg) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((yawDeg * Math.PI) / 180));
  return { rotation: [cos, -sin, 0, sin, cos, 0, 0, 0, 1], translation };
}

/** x, y and z of each point in turn, 4 cm apart on every face. */
export function roomMap() {
  const points = [];
  for (const { min, max } of BOXES) {
    for (const axis of [0, 1, 2]) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const point = [];
      for (point[axis] of [min[axis], max[axis]])
        for (point[u] = min[u]; point[u] <= max[u]; point[u] += 0.04)
          for (point[v] = min[v]; point[v] <= max[v]; point[v] += 0.04) points.push(...point);
    }
  }
  return Float32Array.from(points);
}

function rangeTo({ min, max }, origin, direction) {
  const crossings = origin.map((start, i) => [(min[i] - start) / direction[i], (max[i] - start) / direction[i]]);
  const entry = Math.max(...crossings.map((pair) => Math.min(...pair)));
  const exit = Math.min(...crossings.map((pair) => Math.max(...pair)));
  if (entry > exit || exit < 0) return Infinity;
  return entry > 0 ? entry : exit;
}

/** What a sensor at this pose sees all around it, in its own frame. */
export function scanFrom({ rotation: r, translation }, rayCount = 20_000) {
  const points = new Float32Array(3 * rayCount);
  for (let ray = 0; ray < rayCount; ray++) {
    // A Fibonacci spiral covers the sphere evenly.
    const [z, azimuth] = [(2 * ray + 1) / rayCount - 1, ray * Math.PI * (3 - Math.sqrt(5))];
    const [x, y] = [Math.cos(azimuth), Math.sin(azimuth)].map((value) => value * Math.sqrt(1 - z * z));
    const inRoom = [0, 3, 6].map((row) => r[row] * x + r[row + 1] * y + r[row + 2] * z);
    const rangeM = Math.min(...BOXES.map((box) => rangeTo(box, translation, inRoom)));
    points.set([x * rangeM, y * rangeM, z * rangeM], 3 * ray);
  }
  return points;
}
