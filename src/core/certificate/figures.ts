// Numbers as people read them, in the terminal and in a report alike.

/** Three significant digits. `round` picks the side, so that a printed bound is still a bound. */
export function figure(value: number, round: (x: number) => number = Math.round): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const [digits, exponent] = value.toExponential().split("e");
  return String(Number(`${round(Number(`${digits}e2`))}e${Number(exponent) - 2}`));
}

/** A fixed number of decimals, without a negative zero. */
export const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** A cost, which is a mean of squares, as a length. */
export const rms = (cost: number, round?: (x: number) => number): string => `${figure(Math.sqrt(cost), round)} m`;

export const costText = (cost: number, round?: (x: number) => number): string =>
  `${figure(cost, round)} m² (RMS ${rms(cost, round)})`;
