// What the README and the manual point to must exist: linked files, their headings, and paths in the source tree.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const MANUAL = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...MANUAL.map((name) => join("docs", name))];

const withoutCodeBlocks = (text) => text.replace(/^```[^]*?^```/gm, "");

/** As GitHub makes them: a repeated heading gets -1, -2 and so on. */
function anchorsOf(text) {
  const counts = new Map();
  return [...withoutCodeBlocks(text).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => {
    const words = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "");
    const [anchor, count] = [words.replaceAll(" ", "-"), counts.get(words) ?? 0];
    counts.set(words, count + 1);
    return count === 0 ? anchor : `${anchor}-${count}`;
  });
}

function brokenLinks(page, text) {
  const prose = withoutCodeBlocks(text).replace(/`[^`\n]*`/g, "");
  const links = [...prose.matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"/g)].map((match) => match[1] ?? match[2]);
  return links.filter((link) => {
    if (/^\w+:/.test(link)) return false;
    const [path, anchor] = link.split("#");
    const target = resolve(ROOT, path ? join(dirname(page), path) : page);
    if (!existsSync(target)) return true;
    return anchor !== undefined && target.endsWith(".md") && !anchorsOf(readFileSync(target, "utf8")).includes(anchor);
  });
}

function missingPaths(text) {
  const paths = text.match(/(?<![\w./-])(?:src|kernel|test|bench)\/[\w./*-]*/g) ?? [];
  // Of a pattern, only the folder before its first star is looked for.
  return paths.filter((path) => !existsSync(join(ROOT, path.replace(/[^/]*\*.*|\.+$/, ""))));
}

t.test("faults are noticed", async (t) => {
  const links = "[a](gone.md) [b](node.md#gone) [c](#gone) [d](node.md#topics) [e](#reference) [f](../LICENSE)";
  t.same(brokenLinks("docs/README.md", links), ["gone.md", "node.md#gone", "#gone"]);
  t.same(missingPaths("`src/gone.ts`, `kernel/gone/*.ts`, `test/*.js` and src/index.ts."), [
    "src/gone.ts",
    "kernel/gone/*.ts",
  ]);
});

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), "utf8");
  t.same([...brokenLinks(page, text), ...missingPaths(text)], [], `${page} points to nothing that is missing`);
}
