export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const figure = (value, digits = 2) => String(Number(value.toPrecision(digits)));

/** Prints records with the same keys as a Markdown table, ready for the docs. */
export function printTable(rows) {
  if (rows.length === 0) return;
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const widths = columns.map((key) => Math.max(3, key.length, ...rows.map((row) => String(row[key] ?? "").length)));
  const line = (cells) => `| ${cells.map((cell, i) => String(cell ?? "").padEnd(widths[i])).join(" | ")} |`;
  const body = rows.map((row) => line(columns.map((key) => row[key])));
  console.log([line(columns), line(widths.map((width) => "-".repeat(width))), ...body, ""].join("\n"));
}
