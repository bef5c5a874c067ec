import type { LocateResult } from "../../core/certificate/result.js";
import { InputError } from "../../core/errors/input-error.js";
import { type MapProjection, readMapProjection } from "../../io/stored/map-projection.js";
import { norm } from "../../core/geometry/vector.js";
import { MatchedSubscription } from "../graph/matched-subscription.js";
import type { Messages } from "../messages/catalogue.js";
import type { Context } from "./context.js";
import { checkInMapFrame } from "./pose-hint.js";

/** GNSS receivers are overconfident, most of all between buildings. */
const DEVIATIONS = 4;
/** For a receiver that gives no covariance, and for an antenna that TF cannot place. */
const UNKNOWN = { deviationM: 15, leverM: 5 };

interface Belief {
  readonly stampS: number;
  /** Of the point whose place this is. Empty is the base's. */
  readonly frame: string;
  readonly xy: readonly [number, number];
  readonly variances: readonly [number, number];
}

/** Where the robot is said to be, on `~/prior` or by GNSS. It narrows the node's own searches, and widens with its age. */
export class Prior {
  private newest?: Belief;
  /** After a search that found nothing in it, one covers the whole map. */
  private isDoubted = false;

  constructor(private readonly context: Context) {
    const { node, clock, parameters, diagnostics } = context;
    const guarded =
      <Message>(topic: string, read: (message: Message) => Belief) =>
      (message: Message): void => {
        try {
          this.newest = read(message);
        } catch (error) {
          diagnostics.failure("prior", `A message on ${node.resolve(topic)} was dropped`, error);
        }
      };
    const ofPose = guarded("~/prior", (message: Messages["geometry_msgs/msg/PoseWithCovarianceStamped"]) =>
      this.beliefOfPose(message),
    );
    new MatchedSubscription(node, "geometry_msgs/msg/PoseWithCovarianceStamped", "~/prior", ofPose).start();
    clock.onJumpBack(() => this.forget());
    const { mapProjectorInfo } = parameters.values;
    if (mapProjectorInfo === "") return;
    readMapProjection(mapProjectorInfo)
      .then((project) => {
        const ofFix = guarded("fix", (fix: Messages["sensor_msgs/msg/NavSatFix"]) => this.beliefOfFix(fix, project));
        new MatchedSubscription(node, "sensor_msgs/msg/NavSatFix", "fix", ofFix).start();
      })
      .catch((error: unknown) =>
        diagnostics.failure("prior", "GNSS is not used until map_projector_info is mended", error),
      );
  }

  /** A box that holds the sensor, within the parameter `region`. Nothing when the prior does not narrow the search. */
  regionAt(stampS: number, scanFrame: string): readonly number[] | undefined {
    const { newest } = this;
    const { parameters, transforms, diagnostics } = this.context;
    if (!newest || this.isDoubted) return undefined;
    const { priorGrowthMps, baseFrameId, region = [-Infinity, -Infinity, Infinity, Infinity] } = parameters.values;
    const mount = transforms.lookup(scanFrame, newest.frame || baseFrameId || scanFrame, 0).pose;
    const slackM =
      (mount ? norm(mount.translation) : UNKNOWN.leverM) + priorGrowthMps * Math.abs(stampS - newest.stampS);
    const reachesM = newest.variances.map((variance) => DEVIATIONS * Math.sqrt(variance) + slackM);
    const from = newest.xy.map((middle, i) => Math.max(middle - reachesM[i], region[i]));
    const to = newest.xy.map((middle, i) => Math.min(middle + reachesM[i], region[2 + i]));
    if (from.some((least, i) => least > to[i])) {
      const message = "The prior lies outside the parameter region, and is not used. Check both, and their frames.";
      return void diagnostics.problem("prior", "warn", message);
    }
    const box = [...from, ...to];
    diagnostics.set("prior", "ok", "It narrows the search.", {
      region: box.map((metres) => metres.toFixed(1)).join(","),
    });
    return [...box, ...region.slice(4)];
  }

  forget(): void {
    [this.newest, this.isDoubted] = [undefined, false];
  }

  /** For each of the node's own searches. */
  noteResult({ fit }: LocateResult): void {
    this.isDoubted = this.newest !== undefined && !this.isDoubted && !fit.fits;
    if (!this.isDoubted) return;
    const message =
      "The scan fits nowhere near the prior, so the next search goes without it. Check its frame and covariance.";
    this.context.diagnostics.problem("prior", "warn", message);
  }

  private beliefOfPose({ header, pose }: Messages["geometry_msgs/msg/PoseWithCovarianceStamped"]): Belief {
    checkInMapFrame(this.context, header);
    const { x, y } = pose.pose.position;
    return checked({
      stampS: this.context.clock.secondsOf(header.stamp),
      frame: "",
      xy: [x, y],
      variances: [pose.covariance[0], pose.covariance[7]],
    });
  }

  private beliefOfFix(fix: Messages["sensor_msgs/msg/NavSatFix"], project: MapProjection): Belief {
    if (fix.status.status < 0 || !(Math.abs(fix.latitude) <= 90 && Math.abs(fix.longitude) <= 180))
      throw new InputError("The receiver has no fix. Give its antenna a view of the sky.");
    // East and north are only roughly the map's axes, so both take the larger.
    const given = Math.max(fix.position_covariance[0], fix.position_covariance[4]);
    const variance = fix.position_covariance_type > 0 && given > 0 ? given : UNKNOWN.deviationM ** 2;
    const xy = project(fix.latitude, fix.longitude);
    return checked({
      stampS: this.context.clock.secondsOf(fix.header.stamp),
      frame: fix.header.frame_id,
      xy,
      variances: [variance, variance],
    });
  }
}

function checked(belief: Belief): Belief {
  if (belief.xy.every(Number.isFinite) && belief.variances.every((variance) => variance > 0 && variance < Infinity))
    return belief;
  throw new InputError("It needs a finite position, and variances of x and y above 0. Fill in its covariance.");
}
