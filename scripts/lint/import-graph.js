// Which source files import which. Types count: a file is not understood before those that it names.
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";

/** The visitors of an ESLint rule that is called with the string literal of every import, of any kind. */
export const onEveryImport = (check) => ({
  "ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration": ({ source }) => {
    if (typeof source?.value === "string") check(source);
  },
});

/** The source file that a specifier names, or nothing for a package. */
export const importedFile = (file, specifier) =>
  specifier.startsWith(".") ? resolve(dirname(file), specifier).replace(/(\.[jt]s)?$/, ".ts") : undefined;

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword && node.arguments[0];
}

function readImports(file) {
  const imports = [];
  const visit = (node) => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) imports.push(importedFile(file, specifier.text));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  return imports.filter(Boolean);
}

/** A file is parsed again only when it has changed, as it does under an editor that keeps ESLint running. */
const parsed = new Map();

function importsOf(file) {
  const changedMs = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedMs === undefined) return [];
  if (parsed.get(file)?.changedMs !== changedMs) parsed.set(file, { changedMs, imports: readImports(file) });
  return parsed.get(file).imports;
}

/** The shortest chain of imports, with both its ends. `deadEnds` gathers the files that do not lead to `goal`. */
export function chainOfImports(start, goal, deadEnds = new Set()) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (deadEnds.has(file)) continue;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  for (const file of chains.keys()) deadEnds.add(file);
  return undefined;
}
