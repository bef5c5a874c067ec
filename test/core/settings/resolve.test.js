import t from "tap";
import { DEFAULT_SETTINGS, resolveSettings } from "../../../dist/core/settings/resolve.js";

t.test("options lie over the base, and undefined ones keep it", async (t) => {
  const base = resolveSettings({ cutoffM: 0.2, region: [0, 0, 4, 5] });
  t.strictSame(resolveSettings({ cutoffM: undefined, region: undefined, seed: 7 }, base), { ...base, seed: 7 });
  t.strictSame(resolveSettings({}), DEFAULT_SETTINGS);
  t.equal(resolveSettings({ region: [] }, base).region, undefined, "an empty list lifts a limit");
});

t.test("the other options of a call pass, a misspelt one does not", async (t) => {
  t.strictSame(resolveSettings({ signal: AbortSignal.abort(), guesses: [], onProgress() {} }), DEFAULT_SETTINGS);
  t.throws(() => resolveSettings({ cutoff_m: 1 }), { name: "InputError", message: /Did you mean cutoffM\?/ });
});

t.test("contradictions are refused with the fix", async (t) => {
  t.throws(() => resolveSettings({ trim: 0.1 }), { name: "InputError", message: /Set objective to trimmed/ });
  t.throws(() => resolveSettings({ trim: "auto", objective: "l2" }), /no effect on the l2 objective/);
  t.equal(resolveSettings({ trim: 0.1 }, resolveSettings({ objective: "trimmed" })).trim, 0.1);
  t.throws(() => resolveSettings({ minRangeM: 5, maxRangeM: 5 }), /maxRangeM \(5\) must be above minRangeM/);
});
