// `rosbag record --split` numbers its files, and unless it is given a whole name, dates each of them too.
import { severalBags } from "../storage.js";

const ENDING = /\.bag(\.active)?$/i;
const NUMBERED = /^(.*?)(?:\d{4}(?:-\d\d){5})?_(\d+)$/;

export const isRos1Part = (name: string): boolean => !name.startsWith(".") && ENDING.test(name);

/** Of a folder's names, which are in order, those of its one recording. */
export function ros1Parts(names: readonly string[], warn: (sentence: string) => void): string[] {
  // Reindexing and compressing leave the original beside the result.
  const isBackup = (name: string): boolean => name.includes(".orig.") && names.includes(name.replace(".orig.", "."));
  const parts = names
    .filter((name) => isRos1Part(name) && !isBackup(name))
    .map((name) => {
      const [, stem, number] = NUMBERED.exec(name.replace(ENDING, "")) ?? [];
      return { name, stem, number: Number(number) };
    });
  for (const [i, part] of parts.slice(1).entries()) {
    const before = parts[i];
    if (part.stem !== before.stem || !(part.number > before.number)) throw severalBags(before.name, part.name);
    if (part.number > before.number + 1) warn(`Files are missing between ${before.name} and ${part.name}.`);
  }
  return parts.map(({ name }) => name);
}
