/** The largest 1, 2 or 5 times a power of ten that is at most `limit`. */
export function roundStep(limit: number): number {
  const [digit, exponent] = limit.toExponential().split("e").map(Number);
  return Number(`${digit >= 5 ? 5 : digit >= 2 ? 2 : 1}e${exponent}`);
}
