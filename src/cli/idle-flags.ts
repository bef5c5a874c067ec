// A flag that changed nothing is named, since its user believes that it did.
import type { Certificate } from "../core/certificate/result.js";
import type { Flag, Invocation } from "./command.js";

export const namesOf = (flags: readonly Flag[]): string[] => flags.map(({ name }) => name);

/** For flags that have not acted. `need` is what they are for. */
export function warnIfGiven(flags: readonly string[], need: string, { typed, terminal }: Invocation): void {
  for (const flag of flags) if (typed.has(flag)) terminal.warn(`${flag} had no effect: it is for ${need}.`);
}

export class IdleFlags {
  private readonly acted = new Set<string>();

  /** `needs` has each flag that only acts sometimes, with when it does. */
  constructor(private readonly needs: Readonly<Record<string, string>>) {}

  note(flags: readonly string[], hasActed: boolean): void {
    if (hasActed) flags.forEach((flag) => this.acted.add(flag));
  }

  noteSearch({ search, domain, mapSelection }: Certificate, { settings }: Invocation): void {
    this.note(["--max-tilt-deg", "--map-up"], search === "upright");
    this.note(["--map-up"], mapSelection?.slice !== undefined);
    this.note(["--up"], domain.up !== undefined);
    this.note(["--paper-distances"], settings.solver === "paper");
  }

  warn(invocation: Invocation): void {
    for (const [flag, need] of Object.entries(this.needs))
      if (!this.acted.has(flag)) warnIfGiven([flag], need, invocation);
  }
}

export const SEARCH_FLAG_NEEDS = {
  "--max-tilt-deg": "an upright search",
  "--map-up": "an upright search",
  "--up": "a search that is not full",
  "--paper-distances": "--solver paper",
};
