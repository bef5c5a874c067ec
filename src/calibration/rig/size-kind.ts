import { number, orAuto, type ValueKind } from "../../core/settings/value-kinds.js";

const length = orAuto(number({ above: 0 }));

/** `rigSizeM` as a flag or a parameter gives it. */
export const RIG_SIZE: ValueKind<number | "auto"> = {
  accepts: "a number above 0, auto, or inf for no limit",
  read: (value) => (/^\.?inf(inity)?$/i.test(String(value).trim()) ? Infinity : length.read(value)),
};
