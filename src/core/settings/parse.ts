import { InputError } from "../errors/input-error.js";
import { suggestion } from "../errors/nearest-name.js";
import type { Settings } from "./settings.js";
import { optionName, type Spelling } from "./spelling.js";
import { SETTING_NAMES, type SettingName, SETTINGS } from "./table.js";
import { REFUSED } from "./value-kinds.js";

/** A setting's value as text that `parseSetting` reads back. */
export function formatSetting(value: Settings[SettingName]): string {
  return value === undefined ? "none" : String(value);
}

function quote(value: unknown): string {
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return `[${Array.from(value as ArrayLike<unknown>).join(", ")}]`;
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Reads one setting from its text or from a loosely typed value. */
export function parseSetting<Name extends SettingName>(
  name: Name,
  value: unknown,
  spell: Spelling = optionName,
): Settings[Name] {
  const { kind } = SETTINGS[name];
  const parsed = kind.read(value);
  if (parsed === REFUSED) throw new InputError(`${spell(name)} must be ${kind.accepts}, not ${quote(value)}.`);
  return parsed;
}

/** Reads a record whose keys are written in `spell`. Undefined values are left out, and an unknown key is an error. */
export function parseSettings(values: object, spell: Spelling = optionName): Partial<Settings> {
  const parsed: Partial<Record<SettingName, unknown>> = {};
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const name = SETTING_NAMES.find((candidate) => spell(candidate) === key);
    if (!name) throw new InputError(`There is no setting ${key}.${suggestion(key, SETTING_NAMES.map(spell))}`);
    parsed[name] = parseSetting(name, value, spell);
  }
  return parsed as Partial<Settings>;
}
