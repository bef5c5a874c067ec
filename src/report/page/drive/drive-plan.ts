import { transformPoint, transformPoints } from "../../../core/geometry/pose.js";
import { rotate } from "../../../core/geometry/rotation.js";
import { distance, type Vec3 } from "../../../core/geometry/vector.js";
import type { DriveData, PathStep, ShownMoment } from "../../drive-data.js";
import { unpackPoints } from "../../packed-points.js";
import { INK } from "../colours.js";
import { find, offerChoices } from "../elements.js";
import { drawLabel, type Sheet } from "../plan-drawing.js";
import { PlanView } from "../plan-view.js";
import { boxAround, boxOf, bulkOf, type MapScene, type PaintedCloud } from "../scene.js";
import { drawPath, drawRobot, isKnown, strokesOf } from "./path-drawing.js";

const PICK_PX = 14;
/** The accent of style.css. */
const SCAN_RGBA = [0x1c, 0x5f, 0xd4, 255];
const FRAMINGS = ["map", "path", "robot"] as const;

function scanOf({ points }: ShownMoment, { viewFromMap }: MapScene): PaintedCloud | undefined {
  if (!points) return undefined;
  const rgba = new Uint8Array(4 * points.count).map((_, i) => SCAN_RGBA[i % 4]);
  return { points: transformPoints(viewFromMap, unpackPoints(points)), rgba, sizePx: 3 };
}

/** The whole path on the map, and one moment of it. */
export class DrivePlan {
  private readonly view = new PlanView("#plan");
  private map?: MapScene;
  private moment?: ShownMoment;
  /** In the view's frame. */
  private path: readonly PathStep[] = [];
  private strokes: ReturnType<typeof strokesOf> = [];
  private followsRobot = false;

  constructor(
    private readonly data: DriveData,
    private readonly onPick: (atS: number) => void,
  ) {}

  useMap(map: MapScene): void {
    this.map = map;
    this.path = this.data.path.map((step) => ({
      ...step,
      position: step.position && transformPoint(map.viewFromMap, step.position),
    }));
    this.strokes = strokesOf(this.path);
    offerChoices(
      find("#plan nav"),
      FRAMINGS.map((name) => [name]),
      0,
      (index) => this.frame(map, FRAMINGS[index]),
    );
    if (this.moment) this.show(this.moment);
  }

  show(moment: ShownMoment): void {
    this.moment = moment;
    const { map } = this;
    if (!map) return;
    const inView = (position: Vec3): Vec3 => transformPoint(map.viewFromMap, position);
    const { position, heading, rivals, state } = moment;
    const draw = (sheet: Sheet): void => {
      drawPath(sheet, this.strokes);
      rivals.forEach((rival, index) => drawLabel(sheet, inView(rival), String(index + 2), INK));
      if (position && heading) drawRobot(sheet, inView(position), rotate(map.viewFromMap.rotation, heading), state);
    };
    this.view.show(map, { cloud: scanOf(moment, map), draw, onClick: (sheet, x, y) => this.pick(sheet, x, y) });
    if (this.followsRobot && position) this.view.centreOn(inView(position));
  }

  private frame(map: MapScene, framing: (typeof FRAMINGS)[number]): void {
    this.followsRobot = framing === "robot";
    const known = this.path.filter(isKnown).map(({ position }) => position!);
    const scan = this.moment && scanOf(this.moment, map);
    if (framing === "robot" && scan) {
      const robot = transformPoint(map.viewFromMap, this.moment!.position!);
      const reachM = Math.max(...bulkOf(scan.points, 0.05).map((corner) => distance(corner, robot)));
      return this.view.frame(boxAround(robot, reachM));
    }
    const whole = framing === "path" && known.length > 0 ? [boxAround(known[0], 20 * map.spacingM)] : [map.box];
    this.view.frame(boxOf([...whole.flatMap(({ min, max }) => [min, max]), ...known]));
  }

  private pick({ xPx, yPx }: Sheet, x: number, y: number): void {
    const offPx = ({ position }: PathStep): number =>
      position ? Math.hypot(xPx(position[0]) - x, yPx(position[1]) - y) : Infinity;
    const nearest = this.path.reduce((best, step) => (offPx(step) < offPx(best) ? step : best));
    if (offPx(nearest) < PICK_PX) this.onPick(nearest.atS);
  }
}
