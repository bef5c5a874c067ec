import t from "tap";
import { formatSetting, parseSetting, parseSettings } from "../../../dist/core/settings/parse.js";
import { flagName, parameterName } from "../../../dist/core/settings/spelling.js";
import { SETTING_NAMES, SETTINGS } from "../../../dist/core/settings/table.js";

t.test("every default reads back from its text", async (t) => {
  for (const name of SETTING_NAMES) {
    t.strictSame(parseSetting(name, formatSetting(SETTINGS[name].default)), SETTINGS[name].default, name);
  }
});

t.test("text and loosely typed values are read", async (t) => {
  for (const [name, given, expected] of [
    ["cutoffM", " 1.5e-1", 0.15],
    ["cutoffM", "Auto", "auto"],
    ["sampleSize", 512n, 512],
    ["sampleSize", "512.0", 512],
    ["up", "0, -1, 0", [0, -1, 0]],
    ["up", "[0 0 1]", [0, 0, 1]],
    ["up", Float64Array.of(0, 0, 1), [0, 0, 1]],
    ["up", "", undefined],
    ["region", [-1, -2, 3n, "4"], [-1, -2, 3, 4]],
    ["region", "0,0,1,1,2,2", [0, 0, 1, 1, 2, 2]],
    ["yawDeg", "170,-170", [170, -170]],
    ["tolerance", "10 %", "10%"],
    ["tolerance", "1e-4", 0.0001],
    ["refine", "False", false],
    ["search", "Upright", "upright"],
  ]) {
    t.strictSame(parseSetting(name, given), expected, `${name} ${given}`);
  }
});

t.test("values outside the range are refused", async (t) => {
  const refused = {
    cutoffM: [0, -1, NaN, Infinity, "", "0x10", "15cm", "0,15", true, null, [1]],
    sampleSize: [0, 4097, 1.5],
    maxTiltDeg: [-1, 181, "auto"],
    radiusDeg: [0, 180.5],
    trim: [-0.1, 1],
    maxMemoryMb: [127],
    up: ["0,0,0", "0,1", "0,,1", 1, [0, 0, NaN]],
    region: ["1,0,0,1", "0,0,1,1,2", "0,0,1,1,3,2"],
    tolerance: ["101%", "%", -1],
    refine: ["maybe", 2],
    search: ["2d"],
  };
  for (const [name, values] of Object.entries(refused)) {
    for (const value of values) t.throws(() => parseSetting(name, value), { name: "InputError" }, `${name} ${value}`);
  }
});

t.test("errors use the caller's spelling", async (t) => {
  t.throws(() => parseSetting("cutoffM", "-1", flagName), {
    message: '--cutoff-m must be a number above 0, or auto, not "-1".',
  });
  t.strictSame(parseSettings({ max_tilt_deg: 5 }, parameterName), { maxTiltDeg: 5 });
  t.throws(() => parseSettings({ timeout: 5 }, parameterName), /no setting timeout\. Did you mean timeout_s\?/);
  t.throws(() => parseSettings({ banana: 5 }), { message: /^There is no setting banana\.$/ });
});
