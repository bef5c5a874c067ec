import { homedir } from "node:os";
import { join } from "node:path";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import { loadRememberedPose, type RememberedPose, saveRememberedPose } from "../../io/stored/remembered-pose.js";
import { type Pose, separation } from "../../core/geometry/pose.js";
import type { Context } from "./context.js";

const SAVE_EVERY_MS = 5000;
/** A robot that stands does not wear out its flash memory. */
const WORTH_SAVING = { metres: 0.05, degrees: 1 };

type Frames = Omit<RememberedPose, "mapFromBase">;

function pathOf({ node, parameters }: Context): string | undefined {
  const { poseFile } = parameters.values;
  if (poseFile === "none" || poseFile === "") return undefined;
  if (poseFile !== "auto") return poseFile.replace(/^~(?=\/)/, homedir);
  const rosHome = process.env.ROS_HOME?.replace(/^~(?=\/)/, homedir) || join(homedir(), ".ros");
  return join(rosHome, "goicp_localizer", `${node.fullName.slice(1).replaceAll("/", ".")}.pose.json`);
}

function whyUnfit(saved: Frames, wanted: Frames): string | undefined {
  if (saved.mapHash !== wanted.mapHash) return "it is for another map";
  if (saved.mapFrame === wanted.mapFrame && saved.baseFrame === wanted.baseFrame) return undefined;
  return `it is of "${saved.baseFrame}" in "${saved.mapFrame}", not of "${wanted.baseFrame}" in "${wanted.mapFrame}"`;
}

function isNews(pose: RememberedPose, saved: RememberedPose | undefined): boolean {
  if (!saved || whyUnfit(saved, pose)) return true;
  const { metres, degrees } = separation(pose.mapFromBase, saved.mapFromBase);
  return metres > WORTH_SAVING.metres || degrees > WORTH_SAVING.degrees;
}

/** The last tracked pose: in `pose_file` from one run to the next, and within a run from one follower to the next. */
export class PoseMemory {
  private readonly path?: string;
  private newest?: RememberedPose;
  private saved?: RememberedPose;
  private saving?: Promise<void>;

  constructor(private readonly context: Context) {
    this.path = pathOf(context);
    context.node.every(SAVE_EVERY_MS, () => this.newest && isNews(this.newest, this.saved) && void this.save());
    context.node.beforeExit(async () => {
      await this.saving;
      if (this.newest !== this.saved) await this.save();
    });
  }

  note(pose: RememberedPose): void {
    const isFirst = !this.newest;
    this.newest = pose;
    if (isFirst) void this.save();
  }

  /** A candidate, never more. One of this run is worth trying in a new map too, which is often the old one redrawn. */
  async recall(wanted: Frames): Promise<Pose | undefined> {
    const { path, newest } = this;
    if (newest) return newest.baseFrame === wanted.baseFrame ? newest.mapFromBase : undefined;
    if (!path) return undefined;
    try {
      const saved = await loadRememberedPose(path);
      const why = saved && whyUnfit(saved, wanted);
      if (why) throw new InputError(`${path}: ${why}.`);
      if (saved) this.context.node.log.say("info", `The pose remembered in ${path} is the first candidate.`);
      return saved?.mapFromBase;
    } catch (error) {
      const message = `The remembered pose is passed over. ${messageOf(error)} The robot is searched for without it.`;
      return void this.context.diagnostics.problem("pose_file", "warn", message);
    }
  }

  private async save(): Promise<void> {
    const { path, newest } = this;
    if (!path || !newest) return;
    const { diagnostics } = this.context;
    await (this.saving ??= saveRememberedPose(path, newest)
      .then(() => {
        this.saved = newest;
        diagnostics.set("pose_file", "ok", "Saved.", { path });
      })
      .catch((error: unknown) => {
        const message = `The pose is not saved. ${messageOf(error)} Set pose_file to another file, or to none.`;
        diagnostics.problem("pose_file", "warn", message);
      })
      .finally(() => (this.saving = undefined)));
  }
}
