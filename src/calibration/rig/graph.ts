// Sensors are the nodes and calibrated pairs the edges. Sensor 0 is the rig's parent.
import { compose, IDENTITY, invert, type Pose, separation } from "../../core/geometry/pose.js";
import type { PoseGap } from "./result.js";

export interface Ends {
  readonly parent: number;
  readonly child: number;
}

export interface Edge extends Ends {
  readonly parentFromChild: Pose;
}

/** The way from sensor 0 to another. */
export interface Route<E extends Edge> {
  /** With both ends. */
  readonly sensors: readonly number[];
  readonly edges: readonly E[];
  readonly rigFromSensor: Pose;
}

export interface Cycle<E extends Edge> {
  readonly sensors: readonly number[];
  readonly edges: readonly E[];
  readonly error: PoseGap;
}

/** The earlier sensor of each pair is its parent. */
export function allPairs(sensorCount: number): Ends[] {
  const sensors = Array.from({ length: sensorCount }, (_, sensor) => sensor);
  return sensors.flatMap((parent) => sensors.slice(parent + 1).map((child) => ({ parent, child })));
}

/** The shortest route to each sensor that has one. Together they form a tree. */
export function routesAlong<E extends Edge>(edges: readonly E[]): Map<number, Route<E>> {
  const routes = new Map<number, Route<E>>([[0, { sensors: [0], edges: [], rigFromSensor: IDENTITY }]]);
  // The loop also visits what it adds, so this is breadth first.
  for (const [from, route] of routes) {
    for (const edge of edges) {
      const isForward = edge.parent === from;
      const to = isForward ? edge.child : edge.parent;
      if ((!isForward && edge.child !== from) || routes.has(to)) continue;
      routes.set(to, {
        sensors: [...route.sensors, to],
        edges: [...route.edges, edge],
        rigFromSensor: compose(route.rigFromSensor, isForward ? edge.parentFromChild : invert(edge.parentFromChild)),
      });
    }
  }
  return routes;
}

/** One for each edge outside the tree. Every other cycle is a sum of these. All edges must lead to sensor 0. */
export function cyclesOf<E extends Edge>(edges: readonly E[]): Cycle<E>[] {
  const routes = routesAlong(edges);
  return edges.flatMap((edge) => {
    const [out, back] = [routes.get(edge.parent)!, routes.get(edge.child)!];
    if (out.edges.includes(edge) || back.edges.includes(edge)) return [];
    const fork = out.sensors.findLastIndex((sensor, at) => sensor === back.sensors[at]);
    return {
      sensors: [...out.sensors.slice(fork), ...back.sensors.slice(fork + 1).reverse()],
      edges: [...out.edges.slice(fork), edge, ...back.edges.slice(fork).reverse()],
      error: separation(compose(out.rigFromSensor, edge.parentFromChild), back.rigFromSensor),
    };
  });
}
