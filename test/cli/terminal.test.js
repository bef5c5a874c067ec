import t from "tap";
import { recordingTerminal } from "./goicp.js";

t.test("colour needs a terminal and no NO_COLOR", async (t) => {
  const painted = (options) => recordingTerminal(options).terminal.paint("green", "unique");
  t.equal(painted({ isTTY: true }), "\x1b[32munique\x1b[39m");
  t.equal(painted({ isTTY: false }), "unique");
  t.equal(painted({ isTTY: true, env: { NO_COLOR: "1" } }), "unique");
  t.equal(painted({ isTTY: true, env: { TERM: "dumb" } }), "unique");
});

t.test("progress fits one line of a terminal, is wiped before a result, and never reaches a pipe", async (t) => {
  for (const isTTY of [true, false]) {
    const { terminal, written } = recordingTerminal({ isTTY });
    terminal.status("x".repeat(100));
    terminal.print("result");
    t.strictSame(written, { out: "result\n", err: isTTY ? `\r\x1b[K${"x".repeat(39)}\r\x1b[K` : "" });
  }
});

t.test("a file's name cannot steer the terminal", async (t) => {
  const { terminal, written } = recordingTerminal();
  terminal.error("a\x1b[2J\nb.pcd");
  t.equal(written.err, "error: a?[2J?b.pcd\n");
});
