import { formatSetting } from "../core/settings/parse.js";
import { flagName } from "../core/settings/spelling.js";
import { SETTING_GROUPS, type SettingName, SETTINGS } from "../core/settings/table.js";
import { trueOrFalse } from "../core/settings/value-kinds.js";
import { type Command, ownFlags, usageOf } from "./command.js";
import { aligned, type LabelledLine } from "./layout.js";

const WIDTH = 100;
const FLAG_WIDTH = 24;

const VERDICT_CODES = ["Success. For a search, every verdict was unique.", "It ran, and some verdict was not unique."];

function exitCodesOf({ exitCodes }: Command): string {
  return aligned([...(exitCodes ?? VERDICT_CODES), "Bad usage or input."].map((meaning, code) => [`${code}`, meaning]));
}

function describeSetting(name: SettingName): LabelledLine {
  const { description, kind, unit, default: value } = SETTINGS[name];
  const flag = flagName(name);
  const label = kind === trueOrFalse ? `${flag}, --no-${flag.slice(2)}` : `${flag} ${unit?.toUpperCase() ?? "VALUE"}`;
  return [label, `${description} Takes ${kind.accepts}. Default: ${formatSetting(value)}.`];
}

function examplesOf(examples: Command["examples"]): string {
  return `Examples:\n${examples.map(([purpose, line]) => `  # ${purpose}\n  ${line}`).join("\n")}`;
}

export function overview(commands: readonly Command[]): string {
  return [
    "goicp finds a scan in a point cloud map with no initial guess, and proves the pose.",
    `Commands:\n${aligned(commands.map((command) => [usageOf(command), command.summary]))}`,
    examplesOf(commands.flatMap(({ examples }) => examples.slice(0, 1))),
    "goicp COMMAND --help lists a command's flags. goicp --version prints the version.",
  ].join("\n\n");
}

export function helpFor(command: Command): string {
  const section = (title: string, rows: readonly LabelledLine[]): string =>
    `${title}:\n${aligned(rows, WIDTH, FLAG_WIDTH)}`;
  const flags = ownFlags(command).map(
    ({ name, value = "", description }) => [`${name} ${value}`, description] as const,
  );
  const groups = command.takesSettings ? [...SETTING_GROUPS] : [];
  return [
    `Usage: ${usageOf(command)} [FLAG...]`,
    command.summary,
    examplesOf(command.examples),
    section("Flags", flags),
    ...groups.map(([title, names]) => section(title, names.map(describeSetting))),
    `Exit codes:\n${exitCodesOf(command)}`,
  ].join("\n\n");
}
