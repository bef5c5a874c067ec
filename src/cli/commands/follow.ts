import { access } from "node:fs/promises";
import type { Localizer } from "../../core/engine/localizer.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import { isLaser } from "../../io/formats/bag/scan-types.js";
import { chooseTopic, describeTopic, topicSuiting } from "../../io/formats/bag/topic-choice.js";
import { FollowReport } from "../../report/follow-report.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { FOLLOW_FLAGS, FOLLOW_PARAMETERS, type Request, requestOf } from "../follow/flags.js";
import { Printer } from "../follow/printer.js";
import type { Source } from "../follow/replay.js";
import { causeOf, timeText, Troubles } from "../follow/troubles.js";
import { namesOf, warnIfGiven } from "../idle-flags.js";
import { loadMapAloud, openBagAloud, TOPIC_FLAG } from "../input-files.js";
import { interruptibly } from "../interrupt.js";
import { HEIGHT_FLAGS, HEIGHT_FLAGS_NEED } from "../locate/flat-view.js";
import { sliceForLaser } from "../locate/laser-map.js";
import { checkReportFlag, REPORT_FLAG, writeReportAloud } from "../report-flag.js";
import { checkTrajectoryPath, Trajectory } from "../trajectory.js";

function sourceIn(bag: Bag, { map }: Localizer, { flags, terminal }: Invocation): Source {
  const troubles = new Troubles(bag.path, terminal);
  const name = flags.get(TOPIC_FLAG.name);
  if (name !== undefined) return { bag, topic: chooseTopic(bag, name, TOPIC_FLAG.name), troubles };
  const topic = topicSuiting(bag, map.isFlat);
  const others = bag.scanTopics.filter((other) => other !== topic).map(describeTopic);
  if (others.length > 0) {
    troubles.tell(
      "topics",
      `It has several topics with scans, and ${describeTopic(topic)} is followed. Choose another with ${TOPIC_FLAG.name}: ${others.join(", ")}.`,
    );
  }
  return { bag, topic, troubles };
}

async function follow(
  localizer: Localizer,
  source: Source,
  request: Request,
  signal: AbortSignal,
  invocation: Invocation,
): Promise<number> {
  const { operands, flags, settings, terminal } = invocation;
  // It loads the readers of bags, which the other commands should not wait for.
  const { replay } = await import("../follow/replay.js");
  const printer = new Printer(invocation);
  const report = flags.has(REPORT_FLAG.name)
    ? new FollowReport(operands[1], operands[0], { ...settings, ...request.rules })
    : undefined;
  let trajectory: Trajectory | undefined;
  let failure: string | undefined;
  try {
    for await (const followed of replay(localizer, source, request, signal)) {
      const { scan, status, stampNs, elapsedS } = followed;
      // Not sooner, so that a run which follows nothing leaves an earlier trajectory as it was.
      if (flags.has("--tum")) trajectory ??= await Trajectory.start(flags.get("--tum")!);
      printer.add(followed);
      report?.add(scan, status, elapsedS);
      if (status.state === "tracking") await trajectory?.extend(stampNs, status.mapFromBase!);
    }
  } catch (error) {
    failure = causeOf(error);
  } finally {
    await trajectory?.close();
  }
  const { last } = printer;
  const { bag, topic, troubles } = source;
  if (signal.aborted) terminal.warn(`Interrupted ${last ? `at ${timeText(last.elapsedS)}` : "before the first scan"}.`);
  else if (!last) {
    const why = troubles.passedOver > 0 ? "could be followed" : "lies within --start-s and --duration-s";
    failure ??= `${bag.path}: no scan on ${topic.name} ${why}.`;
  }
  if (failure) terminal.error(failure);
  printer.summarise(troubles.passedOver);
  if (report && last) await writeReportAloud(() => report.data(localizer), invocation);
  if (failure) return EXIT.badInput;
  return printer.firstTrackedS === undefined || signal.aborted ? EXIT.notUnique : EXIT.success;
}

async function run(invocation: Invocation): Promise<number> {
  const { operands, flags } = invocation;
  const [mapPath, bagPath] = operands;
  const request = requestOf(invocation);
  for (const path of operands) await namingFile(path, () => access(path));
  if (!(await isBag(bagPath))) {
    throw new InputError(
      `${bagPath}: it is not a bag. Give an MCAP, sqlite3 or .bag file, or its folder, after the map.`,
    );
  }
  await checkReportFlag(invocation, ["--tum"]);
  if (flags.has("--tum")) await checkTrajectoryPath(flags.get("--tum")!);

  const bag = await openBagAloud(bagPath, invocation);
  let localizer: Localizer | undefined;
  try {
    // A bag without scans, or a mistyped topic, does not wait for the tables.
    chooseTopic(bag, flags.get(TOPIC_FLAG.name) ?? bag.scanTopics.at(0)?.name, TOPIC_FLAG.name);
    let opened = (localizer = await loadMapAloud(mapPath, invocation));
    const source = sourceIn(bag, opened, invocation);
    const isFlatScan = isLaser(source.topic.type);
    if (isFlatScan === opened.map.isFlat) warnIfGiven(namesOf(HEIGHT_FLAGS), HEIGHT_FLAGS_NEED, invocation);
    const slice = isFlatScan && (await sliceForLaser(opened, { isOnBase: true }, invocation));
    if (slice) {
      await localizer.close();
      opened = localizer = slice;
    }
    return await interruptibly((signal) => follow(opened, source, request, signal, invocation));
  } finally {
    await Promise.all([localizer?.close(), bag.close()]);
  }
}

export const FOLLOW: Command = {
  name: "follow",
  operands: ["MAP", "BAG"],
  summary: "Replay a robot's bag from no known pose: find it, confirm it and track it.",
  flags: FOLLOW_FLAGS,
  takesSettings: true,
  parameters: FOLLOW_PARAMETERS,
  exitCodes: ["The robot was tracked, at least for a while.", "It was never tracked, or the run was interrupted."],
  examples: [
    ["See a drive in a browser", "goicp follow map.yaml my_bag --report drive.html"],
    ["Wake up two minutes in, for half a minute", "goicp follow map.yaml my_bag --start-s 120 --duration-s 30"],
    ["Every pose, with the node's settings", "goicp follow map.pcd my_bag --config params.yaml --json --tum path.txt"],
  ],
  run,
};
