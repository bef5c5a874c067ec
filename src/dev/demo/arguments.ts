import { parseArgs } from "node:util";
import { InputError, messageOf } from "../../core/errors/input-error.js";

const DEFAULT_REPORT = "demo-report.html";
export const USAGE = `Usage: npm start -- [--seed N] [--without-ros] [--first-find] [--report FILE]
  --seed N       another building, and other places for the robot (default 1)
  --without-ros  use the library in place of the ROS 2 node
  --first-find   end the story once the robot is found
  --report FILE  where to write the report (default ${DEFAULT_REPORT})`;

export interface DemoArguments {
  readonly seed: number;
  readonly withoutRos: boolean;
  readonly firstFind: boolean;
  readonly reportPath: string;
  readonly help: boolean;
}

export function readArguments(args: string[]): DemoArguments {
  try {
    const { values } = parseArgs({
      args,
      options: {
        seed: { type: "string", default: "1" },
        "without-ros": { type: "boolean", default: false },
        "first-find": { type: "boolean", default: false },
        report: { type: "string", default: DEFAULT_REPORT },
        help: { type: "boolean", short: "h", default: false },
      },
    });
    if (!/^\d{1,9}$/.test(values.seed)) throw new Error(`--seed takes 1 to 9 digits, not "${values.seed}"`);
    return {
      seed: Number(values.seed),
      withoutRos: values["without-ros"],
      firstFind: values["first-find"],
      reportPath: values.report,
      help: values.help,
    };
  } catch (error) {
    throw new InputError(`${messageOf(error)}\n${USAGE}`);
  }
}
