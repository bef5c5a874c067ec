/**
 * The folders of src/, innermost first. Each may import only from the rows above its own, so folders form no cycle.
 * `inner` ones know nothing of ROS, files or the terminal.
 */
export const LAYERS = {
  inner: [
    ["errors", "geometry", "kernel"],
    ["places"],
    ["features", "map", "settings", "simulation"],
    ["certificate", "scan"],
    ["frames", "problem"],
    ["fit"],
    ["matching"],
    ["search"],
    ["paper", "tiles"],
    ["engine"],
    ["calibration", "follow", "survey"],
  ],
  outer: [["formats"], ["files"], ["report"], ["index.ts", "cli", "ros", "setup"], ["demo"]],
};

/** All of Node that the inner layers may import. */
export const INNER_BUILTINS = ["node:crypto", "node:os", "node:timers/promises", "node:util", "node:worker_threads"];

/** The imports that break the rules, by importing file. */
export const EXCEPTIONS = {
  // It reads its own WebAssembly, and no file of the user's.
  "kernel/kernel.ts": ["node:fs/promises"],
};
