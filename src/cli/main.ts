#!/usr/bin/env node
import { EXIT } from "./command.js";
import { run } from "./run.js";
import { Terminal } from "./terminal.js";

/** What a shell reports for a program that SIGPIPE ended, as when `head` has read enough. */
const CLOSED_PIPE = 141;

const terminal = new Terminal(process.stdout, process.stderr, process.env);

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(CLOSED_PIPE);
  terminal.error(`The output cannot be written: ${error.message}`);
  process.exit(EXIT.badInput);
});
// Losing the messages is no reason to lose the results.
process.stderr.on("error", () => {});
// Node's own code for a crash is 1, which here would mean that a search ran.
process.on("uncaughtException", (error) => {
  console.error("goicp failed through a fault of its own. Please report it with this text:\n", error);
  process.exit(EXIT.bug);
});

process.exitCode = await run(process.argv.slice(2), terminal);
