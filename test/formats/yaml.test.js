import { join } from "node:path";
import t from "tap";
import { sourceOfBytes } from "../../dist/formats/bytes/byte-source.js";
import { readYaml } from "../../dist/formats/yaml.js";
import { parametersOf } from "../../dist/ros/parameters/sources.js";
import { encodingsOf } from "./bytes/encodings.js";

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

t.test("so are those in a node's parameter file", async (t) => {
  const files = encodingsOf("/**:\n  ros__parameters:\n    child_frame_id: süd\n");
  const folder = t.testdir(files);
  for (const name of Object.keys(files)) {
    const [{ parameters }] = await parametersOf(["--ros-args", "--params-file", join(folder, name)], async () => []);
    t.same(parameters, [{ name: "child_frame_id", value: "süd" }], name);
  }
});
