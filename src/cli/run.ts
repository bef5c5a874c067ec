import { readFile } from "node:fs/promises";
import { InputError } from "../core/errors/input-error.js";
import { suggestion } from "../core/errors/nearest-name.js";
import { oldDefaultsWarning } from "../core/settings/old-defaults.js";
import { checkCombinations, DEFAULT_SETTINGS } from "../core/settings/resolve.js";
import { flagName } from "../core/settings/spelling.js";
import { parseArguments } from "./arguments.js";
import { type Command, CONFIG_FLAG, EXIT, type Invocation } from "./command.js";
import { CALIBRATE } from "./commands/calibrate.js";
import { FOLLOW } from "./commands/follow.js";
import { INFO } from "./commands/info.js";
import { LOCATE } from "./commands/locate.js";
import { PREPARE } from "./commands/prepare.js";
import { helpFor, overview } from "./help.js";
import type { Terminal } from "./terminal.js";

export const COMMANDS: readonly Command[] = [LOCATE, FOLLOW, CALIBRATE, INFO, PREPARE];

async function version(): Promise<string> {
  const manifest = await readFile(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function commandNamed(name: string | undefined): Command {
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command) return command;
  const names = COMMANDS.map((known) => known.name);
  const choices = ` Start with one of ${names.join(", ")}, or see goicp --help.`;
  if (name === undefined) throw new InputError(`A command is missing.${choices}`);
  throw new InputError(`There is no command ${name}.${suggestion(name, [...names, "--help", "--version"]) || choices}`);
}

async function invoke(command: Command, words: readonly string[], terminal: Terminal): Promise<number> {
  const { operands, flags, typed, settings: fromFlags } = parseArguments(command, words);
  const config = flags.get(CONFIG_FLAG.name);
  let settings = fromFlags;
  let parameters: Invocation["parameters"];
  if (config !== undefined) {
    // The YAML parser takes longer to load than the rest of the command.
    const { readParameterFile } = await import("../io/stored/parameter-file.js");
    const file = await readParameterFile(config, (sentence) => terminal.warn(sentence), command.parameters);
    settings = { ...file.settings, ...fromFlags };
    parameters = file.parameters;
    // Those defaults switch nothing off in a calibration, or in preparing a map.
    const warning = [LOCATE, FOLLOW].includes(command) && oldDefaultsWarning((name) => file.settings[name], settings);
    if (warning) terminal.warn(`${config}: ${warning}`);
  }
  checkCombinations({ ...DEFAULT_SETTINGS, ...settings }, flagName);
  return command.run({ operands, flags, typed, settings, parameters, terminal });
}

async function dispatch(words: readonly string[], terminal: Terminal): Promise<number> {
  const flags = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  if (words[0] === "help" || flags.includes("--help") || flags.includes("-h")) {
    const topic = COMMANDS.find(({ name }) => words.slice(0, 2).includes(name));
    terminal.print(topic ? helpFor(topic) : overview(COMMANDS));
  } else if (flags.includes("--version") || flags.includes("-V")) {
    terminal.print(`goicp ${await version()}`);
  } else {
    return invoke(commandNamed(words.at(0)), words.slice(1), terminal);
  }
  return EXIT.success;
}

/** Runs one command line and gives its exit code. Only a fault of our own is thrown. */
export async function run(words: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(words, terminal);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    terminal.error(error.message);
    return EXIT.badInput;
  } finally {
    terminal.clearStatus();
  }
}
