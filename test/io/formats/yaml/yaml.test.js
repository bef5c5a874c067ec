import { join } from "node:path";
import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { readYaml } from "../../../../dist/io/formats/yaml/yaml.js";
import { parametersOf } from "../../../../dist/ros/parameters/sources.js";
import { encodingsOf } from "../bytes/encodings.js";

const read = (bytes) => readYaml(sourceOfBytes(bytes));

t.test("names are the same in every encoding", async (t) => {
  for (const [name, bytes] of Object.entries(encodingsOf("# Küche\nimage: süd.pgm\n")))
    t.same(await read(bytes), { image: "süd.pgm" }, name);
});

t.test("UTF-16 keeps what Latin-1 lacks, and is refused when cut within a character", async (t) => {
  const bytes = Buffer.from("image: 地図🗺.pgm\norigin: [−1, −.5]\n", "utf16le");
  t.same(await read(bytes), { image: "地図🗺.pgm", origin: ["-1", "-.5"] });
  await t.rejects(read(bytes.subarray(0, -1)), /UTF-16 text, but is damaged/);
});

t.test("slips that leave no doubt are forgiven", async (t) => {
  const text = "image: a b.pgm\norigin:\n  x: -1\n  y: 2\n";
  for (const variant of [
    `%YAML:1.0\n---\n${text}`,
    `%YAML 1.1\n---\n${text}...\n`,
    `---\n${text}---\n`,
    "```yaml\n" + text + "```\n",
    `${text}image: "a b.pgm"\n`,
    text.replace("  y", "origin:\n  x: -1\n  y"),
    text.replaceAll("  ", "\t"),
    text.replace("  x", "\tx"),
    text.replaceAll("  ", "\u00a0\u00a0").replaceAll(": ", ":\u00a0"),
    text.replace("image: ", "image:"),
    text.replace("image: ", "image："),
    text.replace("a b.pgm", "“a b.pgm”").replace("-", "–"),
  ]) {
    t.same(await read(Buffer.from(variant)), { image: "a b.pgm", origin: { x: "-1", y: "2" } }, variant);
  }
  t.same(await read(Buffer.from("a: 0.5\na: .50\n")), { a: ".50" });
  t.same(await read(Buffer.from("a: x\u00a0y\nb: one\n  two:three\n")), { a: "x\u00a0y", b: "one two:three" });
});

t.test("what could mean two things is refused with its line", async (t) => {
  for (const [text, message] of [
    ["negate: 0\nmode: raw\nnegate: 1\n", /negate has different values in line 1 and line 3/],
    ["a:\n  x: 1\na:\n  x: 2\n", /x has different values in line 2 and line 4/],
    ["a: 1\n---\na: 2\n", /second YAML document starts at line 3/],
    ["a:\n  b:\n    c: 1\n\td: 2\n", /Tabs .* line 4/],
  ]) {
    await t.rejects(read(Buffer.from(text)), { name: "InputError", message });
  }
});

t.test("names in a node's parameter file are the same in every encoding", async (t) => {
  const files = encodingsOf("/**:\n  ros__parameters:\n    child_frame_id: süd\n");
  const folder = t.testdir(files);
  for (const name of Object.keys(files)) {
    const [{ parameters }] = await parametersOf(["--ros-args", "--params-file", join(folder, name)], async () => []);
    t.same(parameters, [{ name: "child_frame_id", value: "süd" }], name);
  }
});
