import fc from "fast-check";
import { bytes } from "./sample-files.js";

const WORDS = ["-1", "0", "4294967296", "99999999999999999999", "nan", "\n", "\r", " ", ",", '"', "list ", "x", "_"];
const INSERTION = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...WORDS, Buffer.alloc(4, 255)));
const EDITS = fc.array(fc.tuple(fc.nat(), fc.option(fc.nat(4), { freq: 2 }), INSERTION), {
  minLength: 1,
  maxLength: 4,
});

/** Asserts that seeded edits of `file` make `read` give finite points or an input error, and that both happen. */
export async function survivesMutation(t, name, file, read, runs = 1000) {
  const outcomes = new Set();
  const property = fc.asyncProperty(EDITS, async (changes) => {
    const mutated = changes.reduce((sofar, [place, removed, inserted]) => {
      const at = place % (sofar.length + 1);
      // With nothing said of what to remove, the edit overwrites, which keeps a binary file's offsets.
      return bytes(sofar.subarray(0, at), inserted, sofar.subarray(at + (removed ?? inserted.length)));
    }, file);
    const outcome = await read(mutated).catch((error) => error);
    outcomes.add(outcome instanceof Error ? "error" : "cloud");
    if (!(outcome instanceof Error)) {
      return outcome.points.length > 0 && outcome.points.length % 3 === 0 && outcome.points.every(Number.isFinite);
    }
    if (outcome.name !== "InputError") throw outcome;
    return /^.{10,500}$/s.test(outcome.message);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.GOICP_FUZZ_RUNS ?? runs) });
  t.strictSame([...outcomes].sort(), ["cloud", "error"], name);
}

/** The lengths below `safeLength` at which a cut `file` is not refused with an input error. */
export async function unnoticedCuts(file, read, safeLength = file.length) {
  const accepted = [];
  for (let length = 0; length < safeLength; length++) {
    const error = await read(file.subarray(0, length)).catch((thrown) => thrown);
    if (error.name !== "InputError") accepted.push(length);
  }
  return accepted;
}
