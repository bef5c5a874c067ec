import { InputError } from "../core/errors/input-error.js";
import { suggestion } from "../core/errors/nearest-name.js";
import { parseSettings } from "../core/settings/parse.js";
import { flagName } from "../core/settings/spelling.js";
import { SETTING_NAMES, SETTINGS } from "../core/settings/table.js";
import { REFUSED, trueOrFalse } from "../core/settings/value-kinds.js";
import { type Command, type Invocation, ownFlags, usageOf } from "./command.js";

const SETTING_FLAGS = SETTING_NAMES.map(flagName);
const ON_OFF_FLAGS = SETTING_NAMES.filter((name) => SETTINGS[name].kind === trueOrFalse).map(flagName);
const negated = (flag: string): string => flag.replace("--", "--no-");

function checkOperands(command: Command, given: readonly string[]): void {
  const { operands } = command;
  const usage = `Usage: ${usageOf(command)}`;
  if (given.length < operands.filter((operand) => !operand.startsWith("[")).length) {
    throw new InputError(`${operands[given.length].replace("...", "")} is missing. ${usage}`);
  }
  if (given.length > operands.length && !operands.at(-1)?.endsWith("...")) {
    throw new InputError(`${given[operands.length]} is one argument too many. ${usage}`);
  }
}

/**
 * Splits the words after a command's name. Node's `parseArgs` is no help here: it takes "-5,0,5,9" for a flag, and has
 * no optional values for `--refine` and `--refine false`.
 */
export function parseArguments(command: Command, words: readonly string[]): Omit<Invocation, "terminal"> {
  const own = ownFlags(command);
  const settingFlags = command.takesSettings ? [...SETTING_FLAGS, ...ON_OFF_FLAGS.map(negated)] : [];
  const operands: string[] = [];
  const flags = new Map<string, string>();
  const values: Record<string, string> = {};

  for (let at = 0; at < words.length; at++) {
    if (words[at] === "--") {
      operands.push(...words.slice(at + 1));
      break;
    }
    if (!/^-[^\d.]/.test(words[at])) {
      operands.push(words[at]);
      continue;
    }
    const [name, ...rest] = words[at].split("=");
    const attached = rest.length > 0 ? rest.join("=") : undefined;
    const value = (): string => {
      const word = attached ?? words.at(++at);
      if (word === undefined || (!attached && word.startsWith("--"))) throw new InputError(`${name} needs a value.`);
      return word;
    };
    const flag = own.find((candidate) => candidate.name === name);
    const turnedOff = ON_OFF_FLAGS.find((candidate) => negated(candidate) === name);
    if (!flag && !settingFlags.includes(name)) {
      const hint = suggestion(name, [...own.map((known) => known.name), ...settingFlags, "--help"]);
      throw new InputError(`${command.name} has no flag ${name}.${hint || ` See goicp ${command.name} --help.`}`);
    }
    if (attached !== undefined && (turnedOff || (flag && !flag.value))) throw new InputError(`${name} takes no value.`);
    if (flag) flags.set(name, flag.value ? value() : "");
    else if (turnedOff) values[turnedOff] = "false";
    else if (ON_OFF_FLAGS.includes(name) && !attached && trueOrFalse.read(words[at + 1]) === REFUSED)
      values[name] = "true";
    else values[name] = value();
  }

  const settings = parseSettings(values, flagName);
  checkOperands(command, operands);
  return { operands, flags, settings, typed: new Set([...flags.keys(), ...Object.keys(values)]) };
}
