// What `calibrate` does for three sensors or more.
import { calibrateRig, checkRigSettings } from "../../calibration/rig/calibrate-rig.js";
import { jsonFromRig } from "../../calibration/rig/json.js";
import { mergedRigCloud } from "../../calibration/rig/merged-cloud.js";
import { type RigRecord, rigRecordOf } from "../../calibration/rig/record.js";
import type { RigCalibration } from "../../calibration/rig/result.js";
import { rigSections, rigUsageLines } from "../../calibration/rig/summary.js";
import { InputError } from "../../core/errors/input-error.js";
import { flagName } from "../../core/settings/spelling.js";
import { EXIT, type Flag, type Invocation } from "../command.js";
import { interruptibly } from "../interrupt.js";
import { aligned } from "../layout.js";
import { describeProgress } from "../result-text.js";
import { printable, type Terminal } from "../terminal.js";
import { MOTION_FLAGS } from "./motion-input.js";
import { optionsOf } from "./options.js";
import { checkOutputs, saveOutputs } from "./outputs.js";
import { readRigAloud } from "./rig-input.js";

export const RIG_FLAGS: readonly Flag[] = [
  {
    name: "--rig",
    value: "NAMES",
    description:
      "The frames of three or more sensors, with commas, the parent first. A capture is then a file for each.",
  },
  {
    name: "--rig-topics",
    value: "TOPICS",
    description: "Their topics, when the files are bags. Bags name the frames.",
  },
];

const FOR_A_PAIR = {
  "--parent-frame-id": "Name the frames with --rig.",
  "--child-frame-id": "Name the frames with --rig.",
  "--parent-topic": "Name the topics with --rig-topics.",
  "--child-topic": "Name the topics with --rig-topics.",
  "--report": "Look at the cloud from --merged, or calibrate that pair alone.",
  ...Object.fromEntries(MOTION_FLAGS.map(({ name }) => [name, "Calibrate from motion one pair at a time."])),
};

export const isRig = ({ flags }: Invocation): boolean => RIG_FLAGS.some(({ name }) => flags.has(name));

function describe(rig: RigCalibration, record: RigRecord | undefined, terminal: Terminal): string {
  const { parentFrame, refusal, verdict, reason } = rig;
  const isUnproved = refusal?.cause === "unproved";
  const state = !refusal ? verdict : isUnproved ? "not proved" : `refused (${refusal.cause})`;
  const colour = !refusal ? "green" : isUnproved ? "yellow" : "red";
  return [
    `${terminal.paint("bold", printable(`The rig of ${parentFrame}`))}: ${terminal.paint(colour, state)}`,
    `  ${printable(reason)}`,
    ...rigSections(rig).flatMap(({ title, rows }) => ["", terminal.paint("bold", title), aligned(rows)]),
    ...(record ? ["", ...rigUsageLines(record).map(printable)] : []),
    ...(isUnproved && !record ? ["", "To use it without the proof, leave out --accept unique."] : []),
  ].join("\n");
}

export async function runRig(invocation: Invocation): Promise<number> {
  const { flags, settings, terminal } = invocation;
  for (const [flag, instead] of Object.entries(FOR_A_PAIR))
    if (flags.has(flag)) throw new InputError(`${flag} is for two sensors, not for a rig. ${instead}`);
  checkRigSettings(settings, flagName);
  const options = optionsOf(invocation);
  await checkOutputs(invocation);
  const { parentFrame, captures, transforms } = await readRigAloud(invocation);

  const rig = await interruptibly((signal) =>
    calibrateRig(captures, {
      ...options,
      parentFrame,
      signal,
      onProgress: (bounds, pair) =>
        terminal.status(`${pair.childFrame} in ${pair.parentFrame}  ${describeProgress(bounds)}`),
    }),
  );
  const record = rig.accepted ? rigRecordOf(rig, transforms) : undefined;
  if (flags.has("--json")) terminal.printJson(jsonFromRig(rig, record, { audit: flags.has("--audit") }));
  else terminal.print(describe(rig, record, terminal));
  await saveOutputs(record, () => mergedRigCloud(rig), invocation);
  return rig.verdict === "unique" ? EXIT.success : EXIT.notUnique;
}
