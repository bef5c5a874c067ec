// A drive's marks on the plan. Every position is in the view's frame.
import type { FollowState } from "../../../robot/following/status.js";
import { distance, type Vec3 } from "../../../core/geometry/vector.js";
import type { PathStep } from "../../drive-data.js";
import { INK, STATE_COLOURS } from "../colours.js";
import { drawDisc, type Sheet } from "../plan-drawing.js";

/** A longer step is a pose that was corrected or a robot that was carried, and no part of the path. */
const MAX_STEP = { m: 1, usualSteps: 10 };

export const isKnown = ({ state }: PathStep): boolean => state === "tracking" || state === "off_map";

interface Stroke {
  readonly state: FollowState;
  readonly from: Vec3;
  readonly to: Vec3;
}

/** A place that is not confirmed may be far from the truth, so it is a dot that no line joins. */
export function strokesOf(path: readonly PathStep[]): Stroke[] {
  const strokes = path.flatMap((step, i) => {
    const { state, position: to } = step;
    const from = i > 0 && isKnown(step) && isKnown(path[i - 1]) ? path[i - 1].position : to;
    return from && to ? [{ state, from, to }] : [];
  });
  const stepsM = strokes.map(({ from, to }) => distance(from, to)).sort((a, b) => a - b);
  const maxM = Math.max(MAX_STEP.m, MAX_STEP.usualSteps * (stepsM[Math.floor(0.9 * stepsM.length)] ?? 0));
  return strokes.map((stroke) => (distance(stroke.from, stroke.to) > maxM ? { ...stroke, from: stroke.to } : stroke));
}

export function drawPath({ pen, xPx, yPx }: Sheet, strokes: readonly Stroke[]): void {
  for (const drawn of ["tracking", "off_map", "confirming"] as const) {
    pen.beginPath();
    for (const { state, from, to } of strokes) {
      if (state !== drawn) continue;
      pen.moveTo(xPx(from[0]), yPx(from[1]));
      // A line of no length gets no caps.
      pen.lineTo(xPx(to[0]) + 0.01, yPx(to[1]));
    }
    Object.assign(pen, {
      strokeStyle: STATE_COLOURS[drawn],
      lineWidth: drawn === "confirming" ? 4 : 2.5,
      lineCap: "round",
    });
    pen.stroke();
  }
}

export function drawRobot(sheet: Sheet, at: Vec3, [x, y]: Vec3, state: FollowState): void {
  const { pen, xPx, yPx } = sheet;
  pen.beginPath();
  pen.moveTo(xPx(at[0]), yPx(at[1]));
  pen.lineTo(xPx(at[0]) + 18 * x, yPx(at[1]) - 18 * y);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 3 });
  pen.stroke();
  drawDisc(sheet, at, 8, "white", INK);
  drawDisc(sheet, at, 6, STATE_COLOURS[state], "transparent");
}
