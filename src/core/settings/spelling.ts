/** How one kind of user writes the setting that the library calls `name`. Errors use it to speak that user's language. */
export type Spelling = (name: string) => string;

/** cutoffM */
export const optionName: Spelling = (name) => name;

/** cutoff_m */
export const parameterName: Spelling = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** --cutoff-m */
export const flagName: Spelling = (name) => `--${parameterName(name).replaceAll("_", "-")}`;
