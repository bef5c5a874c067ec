import { DEFAULT_ACCEPT } from "../../calibration/accept.js";
import { calibrate, type CalibrateOptions } from "../../calibration/calibrate.js";
import { DEFAULT_FRAMES } from "../../calibration/frame-collector.js";
import { jsonFromCalibration } from "../../calibration/json.js";
import { calibrateFromMotion } from "../../calibration/motion/calibrate-from-motion.js";
import { mergedCloud } from "../../calibration/outcome.js";
import { type CalibrationRecord, recordOf } from "../../calibration/record.js";
import type { Calibration } from "../../calibration/result.js";
import { transformRows, usageLines } from "../../calibration/summary.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { calibrationReport } from "../../report/calibration-report.js";
import { MOTION_FLAGS, readStretchAloud } from "../calibrate/motion-input.js";
import { optionsOf } from "../calibrate/options.js";
import { checkOutputs, OUTPUT_FLAGS, saveOutputs } from "../calibrate/outputs.js";
import { type ReadCapture, readCaptureAloud } from "../calibrate/sensor-input.js";
import { isRig, RIG_FLAGS, runRig } from "../calibrate/whole-rig.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { interruptibly } from "../interrupt.js";
import { aligned } from "../layout.js";
import { checkReportFlag, REPORT_FLAG, writeReportAloud } from "../report-flag.js";
import { describeProgress, searchLines } from "../result-text.js";
import { printable, type Terminal } from "../terminal.js";

function describe(calibration: Calibration, record: CalibrationRecord, terminal: Terminal): string {
  const { accepted, refusal, verdict, reason } = calibration;
  const { parentFrame, childFrame } = record.sensors;
  const state = refusal ? `${refusal.cause === "unproved" ? "not proved" : "refused"} (${verdict})` : verdict;
  const colour = !refusal ? "green" : refusal.cause === "unproved" ? "yellow" : "red";
  const rows = transformRows(calibration, record).map(([label, text]) => [label, printable(text)] as const);
  return [
    `${terminal.paint("bold", printable(`${childFrame} in ${parentFrame}`))}: ${terminal.paint(colour, state)}`,
    `  ${reason}`,
    ...(rows.length > 0 ? [aligned([...rows, ...searchLines(calibration)])] : []),
    ...(accepted ? ["", ...usageLines(record).map(printable)] : []),
    ...(calibration.lacksOnlyProof && !accepted ? ["", "To use it without the proof, leave out --accept unique."] : []),
  ].join("\n");
}

async function runPair(invocation: Invocation): Promise<number> {
  const { operands, flags, terminal } = invocation;
  if (operands.length % 2 !== 0) {
    throw new InputError(
      `${operands.at(-1)} has no CHILD. Give two files for each capture, or name three or more sensors with --rig.`,
    );
  }
  const options = optionsOf(invocation);
  await checkOutputs(invocation);
  await checkReportFlag(invocation, OUTPUT_FLAGS);
  const moving = await readStretchAloud(invocation);
  const read: ReadCapture[] = [];
  for (let at = 0; !moving && at < operands.length; at += 2) {
    read.push(await readCaptureAloud({ parent: operands[at], child: operands[at + 1] }, invocation));
  }
  const { frames, transforms } = moving ?? read[0];
  const parentFrame = flags.get("--parent-frame-id") || frames.parent || "parent";
  const childFrame = flags.get("--child-frame-id") || frames.child || "child";
  if (parentFrame === childFrame) {
    throw new InputError(`Both clouds are in the frame ${parentFrame}. Name the child's with --child-frame-id.`);
  }

  const captures = read.map(({ capture }) => capture);
  const solve = ({ freeSpace, ...rest }: CalibrateOptions): Promise<Calibration> =>
    moving ? calibrateFromMotion(moving.stretch, rest) : calibrate(captures, { ...rest, freeSpace });
  const calibration = await interruptibly((signal) =>
    namingFile(operands.join(", "), () =>
      solve({ ...options, signal, onProgress: (bounds) => terminal.status(describeProgress(bounds)) }),
    ),
  );
  const record = recordOf(calibration, { parentFrame, childFrame }, transforms);
  if (flags.has("--json"))
    terminal.printJson(jsonFromCalibration(calibration, record, { audit: flags.has("--audit") }));
  else terminal.print(describe(calibration, record, terminal));
  await saveOutputs(calibration.accepted ? record : undefined, () => mergedCloud(calibration), invocation);
  await writeReportAloud(() => calibrationReport(calibration, record, operands), invocation);
  return calibration.verdict === "unique" ? EXIT.success : EXIT.notUnique;
}

async function run(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  if (flags.has("--audit") && !flags.has("--json"))
    throw new InputError("--audit adds to the JSON, so it needs --json.");
  return isRig(invocation) ? runRig(invocation) : runPair(invocation);
}

export const CALIBRATE: Command = {
  name: "calibrate",
  operands: ["PARENT", "CHILD", "[PARENT CHILD]..."],
  summary: "Find the transform between two sensors from what both see, and certify it.",
  flags: [
    { name: "--output", value: "FILE", description: "Save the calibration as YAML." },
    { name: "--merged", value: "FILE", description: "Save the clouds, in the parent's frame, as PCD." },
    { name: "--overwrite", description: "Replace those files when they exist." },
    REPORT_FLAG,
    {
      name: "--accept",
      value: "WORD",
      description: `fits saves what passed every check, proved or not. unique needs the proof. Default: ${DEFAULT_ACCEPT.saving}.`,
    },
    {
      name: "--rig-size-m",
      value: "METRES",
      description: "The child is this near the parent along each axis. inf is no limit. Default: auto.",
    },
    ...RIG_FLAGS,
    { name: "--parent-frame-id", value: "NAME", description: "The parent's frame. Default: the bag's, or parent." },
    { name: "--child-frame-id", value: "NAME", description: "The child's frame. Default: the bag's, or child." },
    { name: "--parent-topic", value: "TOPIC", description: "The parent's topic, when PARENT is a bag." },
    { name: "--child-topic", value: "TOPIC", description: "The child's topic, when CHILD is a bag." },
    {
      name: "--frames",
      value: "COUNT",
      description: `How many messages of a topic to use. Default: ${DEFAULT_FRAMES}.`,
    },
    { name: "--no-free-space", description: "For clouds whose origin is not where their sensor stood." },
    ...MOTION_FLAGS,
    { name: "--json", description: "Print one line of JSON." },
    { name: "--audit", description: "Add the sample to the JSON, so that the cost can be computed again." },
  ],
  takesSettings: true,
  examples: [
    ["The transform between two depth cameras", "goicp calibrate front.pcd side.pcd --output side.yaml"],
    ["Two captures of one rig, solved together", "goicp calibrate front1.pcd side1.pcd front2.pcd side2.pcd"],
    ["Three sensors at once", "goicp calibrate --rig roof,left,right roof.pcd left.pcd right.pcd --output rig.yaml"],
    ["From a bag", "goicp calibrate rig.mcap rig.mcap --parent-topic /front/points --child-topic /side/points"],
  ],
  run,
};
