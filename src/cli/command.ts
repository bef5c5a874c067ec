import type { Settings } from "../core/settings/settings.js";
import type { Terminal } from "./terminal.js";

/** In rising order of trouble, so that the code for many results is the largest of theirs. */
export const EXIT = { success: 0, notUnique: 1, badInput: 2, bug: 3 } as const;

/** One of a command's own flags. Those for settings come from the settings table. */
export interface Flag {
  /** With its dashes. */
  readonly name: string;
  /** What the help calls its value, such as FILE. A switch has none. */
  readonly value?: string;
  readonly description: string;
}

export interface Invocation {
  readonly operands: readonly string[];
  /** The command's own flags that were given, by name. A switch has the value "". */
  readonly flags: ReadonlyMap<string, string>;
  /** Every flag on the command line, those of settings too. */
  readonly typed: ReadonlySet<string>;
  /** Only those that were given, as flags or in `--config`, and already checked. */
  readonly settings: Partial<Settings>;
  /** What `--config` gives for the command's `parameters`, unchecked. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  readonly terminal: Terminal;
}

export interface Command {
  readonly name: string;
  /** As the help shows them. A last one that ends in "..." may be repeated. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly flags: readonly Flag[];
  /** Whether it has a flag for every setting, and `--config`. */
  readonly takesSettings: boolean;
  /** The node's own parameters that it takes from `--config` too. */
  readonly parameters?: readonly string[];
  /** What 0 and 1 mean, if not a search's verdicts. */
  readonly exitCodes?: readonly [success: string, otherwise: string];
  readonly examples: readonly (readonly [purpose: string, commandLine: string])[];
  /** Gives the exit code. An `InputError` is printed, and exits with 2. */
  run(invocation: Invocation): Promise<number>;
}

export const CONFIG_FLAG: Flag = {
  name: "--config",
  value: "FILE",
  description: "Take settings from a ROS 2 parameter file. Flags override it.",
};

export const ownFlags = ({ flags, takesSettings }: Command): readonly Flag[] =>
  takesSettings ? [...flags, CONFIG_FLAG] : flags;

export const usageOf = ({ name, operands }: Command): string => ["goicp", name, ...operands].join(" ");
