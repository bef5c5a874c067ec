import { dirname, relative, sep } from "node:path";
import { chainOfImports, importedFile, onEveryImport } from "./import-graph.js";

/** The layers rule out cycles between folders. This rules out those between the files of one. */
export const noCycles = {
  meta: { type: "problem", schema: [] },
  create({ filename, report }) {
    const deadEnds = new Set();
    const named = (file) => relative(dirname(filename), file).replaceAll(sep, "/");
    return onEveryImport((source) => {
      const imported = importedFile(filename, source.value);
      const chain = imported && chainOfImports(imported, filename, deadEnds);
      if (chain)
        report({ node: source, message: `Imports form a cycle: ${[filename, ...chain].map(named).join(" > ")}.` });
    });
  },
};
