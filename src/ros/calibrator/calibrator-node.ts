import { calibrate } from "../../calibration/calibrate.js";
import type { Capture } from "../../calibration/captures.js";
import { type CalibrationRecord, recordOf } from "../../calibration/record.js";
import type { Calibration } from "../../calibration/result.js";
import { transformRows, usageLines } from "../../calibration/summary.js";
import { InputError } from "../../errors/input-error.js";
import { loadCalibration } from "../../files/calibration-file.js";
import { checkWritable } from "../../files/write-whole.js";
import { readCloud } from "../../formats/read-cloud.js";
import type { TransformBuffer } from "../../frames/transform-buffer.js";
import { DEFAULT_SETTINGS } from "../../settings/resolve.js";
import type { Settings } from "../../settings/settings.js";
import { parameterName } from "../../settings/spelling.js";
import { SETTING_NAMES } from "../../settings/table.js";
import { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import { listenToTransforms } from "../graph/transform-listener.js";
import { serveParameters } from "../parameters/parameter-services.js";
import type { Parameters } from "../parameters/parameters.js";
import { broadcast, saveFiles, showMerged } from "./outputs.js";
import { CALIBRATOR_PARAMETERS, type CalibratorParameters } from "./parameter-table.js";
import { RigListener } from "./rig-listener.js";

export type Ending = "saved" | "refused" | "publishing";

/** Captures, calibrates and saves, once. */
export class CalibratorNode {
  private readonly clock: RosClock;
  private readonly parameters: Parameters<CalibratorParameters>;
  private readonly transforms: TransformBuffer;
  private startCapture: (() => void) | undefined;

  constructor(private readonly node: RosNode) {
    this.clock = new RosClock(node);
    this.parameters = serveParameters(node, this.clock, CALIBRATOR_PARAMETERS);
    this.transforms = listenToTransforms(node, this.clock);
    node.serve("std_srvs/srv/Trigger", "~/capture", () => {
      const start = this.startCapture;
      this.startCapture = undefined;
      start?.();
      return {
        success: !!start,
        message: start ? "Capturing. Hold the rig still." : "No capture is waiting to start.",
      };
    });
  }

  async run(): Promise<Ending> {
    const { load, childFile, output, merged, overwrite } = this.parameters.values;
    if (load) return this.publish(await loadCalibration(load));
    for (const path of [output, merged]) if (path) await checkWritable(path, overwrite, "overwrite:=true");
    const rig = new RigListener(this.node, childFile ? (await readCloud(childFile)).points : undefined);
    const captures = await this.takeCaptures(rig);
    if (typeof captures === "string") return this.refuse(captures);

    const { values } = this.parameters;
    const parentFrame = values.parentFrameId || rig.frameIds.parent || "parent";
    const childFrame = values.childFrameId || rig.frameIds.child || "child";
    if (parentFrame === childFrame) {
      throw new InputError(`Both clouds are in the frame ${parentFrame}. Name the child's with child_frame_id.`);
    }
    this.node.log.say("info", `Captured. Calibrating and proving, for up to ${values.timeoutS} s.`);
    const { accept, freeSpace } = values;
    const calibration = await calibrate(captures, { ...this.givenSettings(), accept, freeSpace });
    const record = recordOf(calibration, { parentFrame, childFrame }, this.transforms);
    this.report(calibration, record);
    if (!calibration.accepted) {
      return this.refuse(
        calibration.reason + (calibration.lacksOnlyProof ? " Or use it as it is with accept:=fits." : ""),
      );
    }
    await saveFiles(this.node, calibration, record, values);
    if (!values.tfBroadcast) return "saved";
    showMerged(this.node, this.clock.now(), calibration, parentFrame);
    return this.publish(record);
  }

  private async takeCaptures(rig: RigListener): Promise<Capture[] | string> {
    const captures: Capture[] = [];
    while (captures.length < this.parameters.values.captures) {
      if (captures.length > 0) {
        const call = `ros2 service call ${this.node.fullName}/capture std_srvs/srv/Trigger`;
        this.node.log.say("info", `Capture ${captures.length} is done. Move the rig, let it rest, and run: ${call}`);
        await new Promise<void>((resolve) => (this.startCapture = resolve));
      }
      const capture = await rig.capture(this.parameters.values.frames, this.parameters.values.captureTimeoutS);
      if (typeof capture === "string") return capture;
      captures.push(capture);
    }
    return captures;
  }

  /** Calibration has defaults of its own for the others. */
  private givenSettings(): Partial<Settings> {
    const { settings } = this.parameters;
    const given = SETTING_NAMES.filter(
      (name) => this.node.overrides.has(parameterName(name)) || settings[name] !== DEFAULT_SETTINGS[name],
    );
    return Object.fromEntries(given.map((name) => [name, settings[name]]));
  }

  private report(calibration: Calibration, record: CalibrationRecord): void {
    const { accepted, verdict, reason, certificate } = calibration;
    const rows = transformRows(calibration, record);
    if (rows.length === 0) return;
    const { upperBound, lowerBound, rivalLowerBound } = certificate;
    const [cost, any, elsewhere] = [upperBound, lowerBound, rivalLowerBound].map((bound) => bound.toPrecision(4));
    rows.push(["cost", `${cost} m², with lower bounds of ${any} for any pose and ${elsewhere} for another place`]);
    const lines = [
      accepted ? `${verdict}: ${reason}` : `Not proved (${verdict}):`,
      ...rows.map(([label, text]) => `  ${label.padEnd(12)}${text}`),
      ...(accepted ? usageLines(record) : []),
    ];
    this.node.log.say(verdict === "unique" ? "info" : "warn", lines.join("\n"));
  }

  private refuse(reason: string): Ending {
    this.node.log.say("error", `Refused, and nothing was saved. ${reason}`);
    return "refused";
  }

  private publish(record: CalibrationRecord): Ending {
    broadcast(this.node, this.clock.now(), record);
    return "publishing";
  }
}
