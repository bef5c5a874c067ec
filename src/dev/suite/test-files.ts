import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";

/** A file that imports one of these needs more than Node: ROS, a browser or a registry. */
const NEEDS_MORE = /^(import|\}) .*\/(network|browser|consumer)\.js";$/m;

/** Every test file is in exactly one part. */
export interface Suite {
  /** The longest first, so that the jobs end together. */
  readonly slow: readonly string[];
  readonly quick: readonly string[];
}

export function listedAsSlow(checkout: string): string[] {
  return readFileSync(join(checkout, "test/slow-files.txt"), "utf8").match(/^[^#\s]\S*/gm) ?? [];
}

/** A file is quick unless it is listed as slow or needs more than Node. */
export function suiteIn(checkout: string): Suite {
  const files = readdirSync(join(checkout, "test"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".test.js"))
    .map((name) => `test/${name.replaceAll(sep, "/")}`)
    .sort();
  const slow = new Set([
    ...listedAsSlow(checkout).flatMap((path) => files.filter((file) => file.startsWith(path))),
    ...files.filter((file) => NEEDS_MORE.test(readFileSync(join(checkout, file), "utf8"))),
  ]);
  return { slow: [...slow], quick: files.filter((file) => !slow.has(file)) };
}
