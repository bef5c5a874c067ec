import { utimesSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import t from "tap";
import { chainOfImports } from "../../scripts/lint/import-graph.js";
import { objections } from "./objections.js";

const waysToImport = (path) => [
  `import "${path}";`,
  `import type { T } from "${path}"; export type U = T;`,
  `export type { T } from "${path}";`,
  `export * from "${path}";`,
  `export type T = import("${path}").T;`,
  `export const loading = import("${path}");`,
];

function chainIn(folder, start, goal) {
  return chainOfImports(join(folder, start), join(folder, goal))?.map((file) => basename(file));
}

for (const code of waysToImport("./pose.js")) {
  t.test(`vector.ts is refused ${code}`, async (t) => {
    const found = await objections("src/core/geometry/vector.ts", code);
    t.strictSame(found, ["Imports form a cycle: vector.ts > pose.ts > vector.ts."]);
  });
}

for (const code of waysToImport("./c.js")) {
  t.test(`a chain is followed through ${code}`, async (t) => {
    const folder = t.testdir({ "a.ts": 'import "./b.js";', "b.ts": code, "c.ts": "" });
    t.strictSame(chainIn(folder, "a.ts", "c.ts"), ["a.ts", "b.ts", "c.ts"]);
  });
}

t.test("only the imports that close a cycle are refused", async (t) => {
  const code = 'import "./kernel.js"; import "./heap.js"; import "./missing.js";';
  t.strictSame(await objections("src/core/wasm/new.ts", code), []);
  const found = await objections("src/core/geometry/vector.ts", 'import "./missing.js"; import "./rotation.js";');
  t.strictSame(found, ["Imports form a cycle: vector.ts > rotation.ts > vector.ts."]);
});

t.test("the kernel is held to it too", async (t) => {
  t.match((await objections("kernel/memory.ts", 'import "./index";')).join(), /cycle: memory.ts > index.ts > /);
});

t.test("comments, strings, packages, missing files and other cycles lead nowhere", async (t) => {
  const folder = t.testdir({
    "a.ts": `// import "./c.js";\nimport "c"; import "./gone.js"; import "./b.js"; const text = 'import "./c.js"';`,
    "b.ts": 'import "./a.js";',
    "c.ts": "",
  });
  t.equal(chainIn(folder, "a.ts", "c.ts"), undefined);
});

t.test("a file that has changed is read again", async (t) => {
  const folder = t.testdir({ "a.ts": "", "b.ts": "" });
  utimesSync(join(folder, "a.ts"), 0, 0);
  t.equal(chainIn(folder, "a.ts", "b.ts"), undefined);
  writeFileSync(join(folder, "a.ts"), 'import "./b.js";');
  t.strictSame(chainIn(folder, "a.ts", "b.ts"), ["a.ts", "b.ts"]);
});
