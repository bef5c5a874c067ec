/**
 * The parts of src/, innermost first. Each may import only from the rows above its own, so parts form no cycle, and two
 * in one row know nothing of each other. A file belongs to the longest name that its path starts with.
 * `inner` ones know nothing of ROS, files or the terminal.
 */
export const LAYERS = {
  inner: [
    ["core/errors", "core/geometry", "core/wasm"],
    ["core/places", "core/settings"],
    ["core/map"],
    ["core/certificate", "core/scan"],
    ["core/problem"],
    ["core/icp"],
    ["core/solvers"],
    ["core/solvers/fast", "core/solvers/paper"],
    ["core/tiles"],
    ["core/engine"],
    ["robot/frames", "robot/matching"],
    ["robot/following", "robot/survey", "calibration"],
  ],
  outer: [["io/formats"], ["io/stored"], ["report"], ["index.ts", "cli", "ros"], ["dev"]],
};

/** All of Node that the inner layers may import. */
export const INNER_BUILTINS = ["node:crypto", "node:os", "node:timers/promises", "node:util", "node:worker_threads"];

/** The imports that break the rules, by importing file. */
export const EXCEPTIONS = {
  // It reads its own WebAssembly, and no file of the user's.
  "core/wasm/kernel.ts": ["node:fs/promises"],
};
