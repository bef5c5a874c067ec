import { figure } from "../support/table.js";

/** Between the two nearest values, as NumPy has it. */
function percentile(sorted, share) {
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

/** A cell with the values at those shares of their order, such as 0.5 for the median. */
export function percentiles(values, ...shares) {
  const sorted = Float64Array.from(values).sort();
  return sorted.length > 0 ? shares.map((share) => figure(percentile(sorted, share))).join("; ") : "none";
}

export const countOf = (rows, holds) => rows.filter(holds).length;

export const shareOf = (rows, holds) => (rows.length > 0 ? (countOf(rows, holds) / rows.length).toFixed(3) : "none");
