import t from "tap";
import { parseArguments } from "../../dist/cli/arguments.js";
import { LOCATE } from "../../dist/cli/commands/locate.js";
import { COMMANDS } from "../../dist/cli/run.js";

const parse = (line, command = LOCATE) => parseArguments(command, line.split(" "));

t.test("flags may stand anywhere, and values may be negative", async (t) => {
  const { operands, flags, settings } = parse("--up -1,0,0 m --json --yaw-deg=-20,-10 s --region -.5,-2,3,4 -- --odd");
  t.strictSame(operands, ["m", "s", "--odd"]);
  t.strictSame([...flags], [["--json", ""]]);
  t.strictSame(settings, { up: [-1, 0, 0], yawDeg: [-20, -10], region: [-0.5, -2, 3, 4] });
});

t.test("an on-off setting has every usual form", async (t) => {
  const forms = {
    "--refine": true,
    "--refine true": true,
    "--refine false": false,
    "--refine=false": false,
    "--no-refine": false,
  };
  for (const [form, refine] of Object.entries(forms)) {
    const { operands, settings } = parse(`${form} m s`);
    t.strictSame([operands, settings], [["m", "s"], { refine }], form);
  }
});

t.test("a slip is named with its fix", async (t) => {
  for (const [line, message] of [
    ["m s --regoin 0,0,1,1", /no flag --regoin\. Did you mean --region\?/],
    ["m s --cutoff 1", /Did you mean --cutoff-m\?/],
    ["m s --max_tilt_deg=1", /Did you mean --max-tilt-deg\?/],
    ["m s -json", /Did you mean --json\?/],
    ["m s --banana", /See goicp locate --help/],
    ["m s --seed", /--seed needs a value/],
    ["m s --seed --json", /--seed needs a value/],
    ["m s --json=no", /--json takes no value/],
    ["m s --timeout-s -1", /--timeout-s must be a number above 0/],
    ["m --json", /SCAN is missing\. Usage: goicp locate MAP SCAN\.\.\./],
  ]) {
    t.throws(() => parse(line), { name: "InputError", message }, line);
  }
  t.throws(() => parse("a b", { ...LOCATE, operands: ["MAP"] }), /b is one argument too many/);
});

t.test("every example in the help parses", async (t) => {
  for (const command of COMMANDS) {
    for (const [, line] of command.examples)
      t.doesNotThrow(() => parse(line.replace(`goicp ${command.name} `, ""), command), line);
  }
});
