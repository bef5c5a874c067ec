// What the ROS package offers that can be checked without ROS.
import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { LAUNCH_ARGUMENTS } from "./7967b58/parameters.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

/** Comments and spacing are no part of a type. */
const declarations = (text) =>
  text
    .split("\n")
    .map((line) => line.replace(/#.*/, "").trim().replace(/\s+/g, " ").replace(/ ?= ?/, "="))
    .filter(Boolean);

// Here even an added field fails: it changes the type's hash, which cuts off every subscriber that is already built.
for (const kind of ["msg", "srv"]) {
  for (const name of readdirSync(new URL(`7967b58/${kind}`, import.meta.url))) {
    t.test(`${kind}/${name} has exactly its released fields`, async (t) => {
      t.strictSame(declarations(read(`../../${kind}/${name}`)), declarations(read(`7967b58/${kind}/${name}`)));
    });
  }
}

/** A launch file followed by those that it includes, whose arguments it takes too. */
function withIncluded(name) {
  const text = read(`../../launch/${name}`).replace(/<!--[^]*?-->/g, "");
  const included = [...text.matchAll(/<include file="[^"]*\/launch\/([^"]+)"/g)].map(([, file]) => withIncluded(file));
  return [text, ...included].join("\n");
}

for (const [file, names] of Object.entries(LAUNCH_ARGUMENTS)) {
  t.test(`${file} declares and uses its released arguments`, async (t) => {
    const text = withIncluded(file);
    const isOffered = (name) => text.includes(`<arg name="${name}" default=`) && text.includes(`$(var ${name})`);
    const missing = names.filter((name) => !isOffered(name));
    t.strictSame(missing, []);
  });
}

t.test("recover.launch.xml runs the mode recover", async (t) => {
  t.equal(withIncluded("recover.launch.xml").match(/<arg name="mode" default="(\w+)"/)[1], "recover");
});
