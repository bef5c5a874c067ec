export type LabelledLine = readonly [label: string, text: string];

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Two indented columns. With a `width`, the second is wrapped to it. */
export function aligned(rows: readonly LabelledLine[], width = Infinity, labelWidth = 0): string {
  const indent = 4 + Math.max(labelWidth, ...rows.map(([label]) => label.length));
  const lay = ([label, text]: LabelledLine): string =>
    `  ${label}`.padEnd(indent) + wrap(text, width - indent).join(`\n${" ".repeat(indent)}`);
  return rows.map(lay).join("\n");
}
