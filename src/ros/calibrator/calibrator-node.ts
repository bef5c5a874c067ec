import { checkRigSettings } from "../../calibration/rig/calibrate-rig.js";
import type { RigRecord } from "../../calibration/rig/record.js";
import { loadRigCalibration } from "../../io/stored/calibration-file.js";
import { checkWritable } from "../../io/stored/write-whole.js";
import { readCloud } from "../../io/formats/read-cloud.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { DEFAULT_SETTINGS } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { parameterName } from "../../core/settings/spelling.js";
import { SETTING_NAMES } from "../../core/settings/table.js";
import { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import { listenToTransforms } from "../graph/transform-listener.js";
import { serveParameters } from "../parameters/parameter-services.js";
import type { Parameters } from "../parameters/parameters.js";
import { MotionListener } from "./motion-listener.js";
import { broadcast, saveFiles, showMerged } from "./outputs.js";
import { CALIBRATOR_PARAMETERS, type CalibratorParameters, entriesOf } from "./parameter-table.js";
import { type Heard, RigListener } from "./rig-listener.js";
import { sensorTopicsOf } from "./sensor-topics.js";
import { solvePair, solveRig } from "./solve-aloud.js";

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
    const { load, childFile, rigTopics, motionS, output, merged, overwrite } = this.parameters.values;
    if (load) return this.publish(await loadRigCalibration(load));
    for (const path of [output, merged]) if (path) await checkWritable(path, overwrite, "overwrite:=true");
    if (rigTopics) checkRigSettings(this.givenSettings(), parameterName);
    const topics = sensorTopicsOf(this.node, this.parameters.values);
    const childPoints = childFile ? (await readCloud(childFile)).points : undefined;
    const listener =
      motionS > 0 ? new MotionListener(this.node, this.parameters.values) : new RigListener(this.node, topics);
    const heard = await (listener instanceof MotionListener ? listener.record() : this.takeCaptures(listener));
    if (typeof heard === "string") return this.refuse(heard);

    const { values } = this.parameters;
    this.node.log.say("info", `Captured. Calibrating and proving, for up to ${values.timeoutS} s.`);
    const { accept, freeSpace, rigSizeM } = values;
    const options = { ...this.givenSettings(), accept, freeSpace, rigSizeM };
    const job = { frames: this.framesOf(listener), options, transforms: this.transforms, log: this.node.log };
    const accepted = !Array.isArray(heard)
      ? await solvePair(heard, job)
      : rigTopics
        ? await solveRig(heard, job)
        : await solvePair(
            heard.map(([parent, child]) => ({ parent, child: childPoints ?? child })),
            job,
          );
    if (typeof accepted === "string") return this.refuse(accepted);
    await saveFiles(this.node, accepted, values);
    if (!values.tfBroadcast) return "saved";
    showMerged(this.node, this.clock.now(), accepted);
    return this.publish(accepted.record);
  }

  private framesOf({ frameIds }: RigListener | MotionListener): string[] {
    const { rig, rigTopics, parentFrameId, childFrameId } = this.parameters.values;
    if (rigTopics) return rig ? entriesOf(rig) : frameIds.map((frame) => frame ?? "");
    return [parentFrameId || frameIds[0] || "parent", childFrameId || frameIds[1] || "child"];
  }

  private async takeCaptures(rig: RigListener): Promise<Heard[] | string> {
    const captures: Heard[] = [];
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

  private refuse(reason: string): Ending {
    this.node.log.say("error", `Refused, and nothing was saved. ${reason}`);
    return "refused";
  }

  private publish(record: RigRecord): Ending {
    broadcast(this.node, this.clock.now(), record);
    return "publishing";
  }
}
