// ESLint's no-restricted-imports matches the text of a path, which depends on the importer's depth, and skips import().
import { isBuiltin } from "node:module";
import { dirname, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { importedFile, onEveryImport } from "./import-graph.js";
import { EXCEPTIONS, INNER_BUILTINS, LAYERS } from "./layers.js";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));
const ROWS = [...LAYERS.inner, ...LAYERS.outer];

const inSource = (path) => relative(SOURCE, path).replaceAll(sep, "/");
const LONGEST_FIRST = ROWS.flat().sort((a, b) => b.length - a.length);
const folderOf = (path) =>
  LONGEST_FIRST.find((part) => `${inSource(path)}/`.startsWith(`${part}/`)) ?? dirname(inSource(path));
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));

function objection(file, specifier) {
  if (EXCEPTIONS[inSource(file)]?.includes(specifier)) return undefined;
  const from = folderOf(file);
  const imported = importedFile(file, specifier);
  if (imported) {
    const to = folderOf(imported);
    const isInward = to === from || (rowOf(to) >= 0 && rowOf(to) < rowOf(from));
    return isInward ? undefined : `${from} may not import ${to}: imports point inward (scripts/lint/layers.js).`;
  }
  if (/^(rclnodejs|goicp-localizer)(\/|$)/.test(specifier)) return `${specifier} is never imported by name.`;
  if (rowOf(from) < LAYERS.inner.length && isBuiltin(specifier) && !INNER_BUILTINS.includes(specifier)) {
    return `${from} may not import ${specifier}: it knows nothing of ROS, files or the terminal.`;
  }
  return undefined;
}

export const inwardImports = {
  meta: { type: "problem", schema: [] },
  create({ filename, report }) {
    const folder = folderOf(filename);
    if (rowOf(folder) < 0) {
      return { Program: (node) => report({ node, message: `Give ${folder} a row in scripts/lint/layers.js.` }) };
    }
    return onEveryImport((source) => {
      const message = objection(filename, source.value);
      if (message) report({ node: source, message });
    });
  },
};
