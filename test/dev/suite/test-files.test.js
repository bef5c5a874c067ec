import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT } from "../../../dist/dev/setup/cache.js";
import { listedAsSlow, suiteIn } from "../../../dist/dev/suite/test-files.js";

t.test("a file is quick unless it is listed or needs more than Node, and the list gives the order", async (t) => {
  const test = {
    "slow-files.txt": "# Longest first\ntest/z.test.js\ntest/gone.test.js\ntest/a.test.js\ntest/big/\n",
    "a.test.js": "",
    "z.test.js": "",
    "scene.js": "",
    big: { "b.test.js": "" },
    deep: { "new.test.js": "", "node.test.js": 'import { rosNetwork } from "../harness/network.js";\n' },
  };
  t.strictSame(suiteIn(t.testdir({ test })), {
    slow: ["test/z.test.js", "test/a.test.js", "test/big/b.test.js", "test/deep/node.test.js"],
    quick: ["test/deep/new.test.js"],
  });
});

t.test("every file that is listed as slow exists", async (t) => {
  const gone = listedAsSlow(CHECKOUT).filter((file) => !existsSync(join(CHECKOUT, file)));
  t.strictSame(gone, [], "correct test/slow-files.txt");
});

t.test("the bounds, the verdicts and the release pins are quick", async (t) => {
  const core = /^test\/(kernel|core\/certificate|core\/solvers\/paper|release)\/|\/verdicts\./;
  const left = suiteIn(CHECKOUT).slow.filter((file) => core.test(file));
  t.strictSame(left, ["test/release/nodes.test.js", "test/release/cost.test.js"]);
});
