import { InputError } from "../../core/errors/input-error.js";
import { suggestion } from "../../core/errors/nearest-name.js";
import { checkCombinations } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { parameterName } from "../../core/settings/spelling.js";
import { SETTING_NAMES, SETTINGS } from "../../core/settings/table.js";
import { REFUSED, trueOrFalse, type ValueKind } from "../../core/settings/value-kinds.js";

export interface Parameter<T> {
  readonly description: string;
  readonly kind: ValueKind<T>;
  readonly default: T;
  /** It can be given only when the node starts. */
  readonly readOnly?: boolean;
}

/** Under the library's spelling; ROS sees `globalFrameId` as `global_frame_id`. */
export type ParameterTable<Values> = { readonly [Name in keyof Values]: Parameter<Values[Name]> };

/** What every node of the package takes. */
export interface CommonParameters extends Settings {
  readonly useSimTime: boolean;
}

export const COMMON_PARAMETERS: ParameterTable<CommonParameters> = {
  ...SETTINGS,
  maxMemoryMb: { ...SETTINGS.maxMemoryMb, readOnly: true },
  useSimTime: { description: "Take the time from /clock.", kind: trueOrFalse, default: false },
};

export function text(accepts: string, isAllowed: (value: string) => boolean = () => true): ValueKind<string> {
  return {
    accepts,
    read(value) {
      // YAML makes a number of a name such as 2024.
      const isText = typeof value === "string" || typeof value === "number" || typeof value === "bigint";
      // A launch argument cannot be empty, so there the quotes themselves arrive.
      const given = isText ? String(value).replace(/^(''|"")$/, "") : undefined;
      return given !== undefined && isAllowed(given) ? given : REFUSED;
    },
  };
}

const shown = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

/** A node's current parameters. They are always valid, each alone and all together. */
export class Parameters<Values extends CommonParameters> {
  values: Values;
  /** By ROS name. */
  readonly declared = new Map<string, Parameter<unknown> & { key: keyof Values }>();
  private readonly listeners: (() => void)[] = [];

  /** Throws on a bad value. A name that is not ours only gets a warning, since a file may serve several nodes. */
  constructor(table: ParameterTable<Values>, overrides: ReadonlyMap<string, unknown>, warn: (text: string) => void) {
    const keys = Object.keys(table) as (keyof Values & string)[];
    for (const key of keys) this.declared.set(parameterName(key), { ...table[key], key });
    this.values = Object.fromEntries(keys.map((key) => [key, table[key].default])) as unknown as Values;
    for (const name of overrides.keys()) if (!this.declared.has(name)) warn(this.unknown(name));
    this.values = this.changed(
      [...overrides].filter(([name]) => this.declared.has(name)),
      false,
    );
  }

  get settings(): Settings {
    return this.settingsOf(this.values);
  }

  settingsOf(values: Values): Settings {
    return Object.fromEntries(SETTING_NAMES.map((name) => [name, values[name]])) as unknown as Settings;
  }

  /** Makes all of the changes, or throws and makes none. */
  set(changes: readonly (readonly [name: string, value: unknown])[]): void {
    this.values = this.changed(changes);
    this.listeners.forEach((listener) => listener());
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** What the values would be after the changes. Throws when one is refused. */
  changed(changes: readonly (readonly [name: string, value: unknown])[], isRunning = true): Values {
    const next = { ...this.values };
    for (const [name, given] of changes) {
      const parameter = this.declared.get(name);
      if (!parameter) throw new InputError(this.unknown(name));
      const value = given === undefined ? REFUSED : parameter.kind.read(given);
      if (value === REFUSED) throw new InputError(`${name} must be ${parameter.kind.accepts}, not ${shown(given)}.`);
      if (isRunning && parameter.readOnly && value !== next[parameter.key]) {
        throw new InputError(`${name} can be given only when the node starts.`);
      }
      next[parameter.key] = value as Values[keyof Values];
    }
    checkCombinations(next, parameterName);
    return next;
  }

  private unknown(name: string): string {
    return `There is no parameter ${name}.${suggestion(name, [...this.declared.keys()])}`;
  }
}
