import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { inwardImports } from "./scripts/lint/inward-imports.js";
import { LAYERS } from "./scripts/lint/layers.js";
import { noCycles } from "./scripts/lint/no-cycles.js";

export default defineConfig(
  { ignores: ["dist", "build", "install", "log", ".tap"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  {
    files: ["src/**/*.ts", "kernel/**/*.ts"],
    plugins: { layers: { rules: { "inward-imports": inwardImports, "no-cycles": noCycles } } },
    rules: { "layers/no-cycles": "error" },
  },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "layers/inward-imports": "error",
    },
  },
  {
    files: LAYERS.inner.flat().map((folder) => `src/${folder}/**/*.ts`),
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        ...["argv", "env", "exit", "stderr", "stdin", "stdout"].map((property) => ({ object: "process", property })),
      ],
    },
  },
  // AssemblyScript has TypeScript's syntax but its own types, which its compiler checks.
  { files: ["kernel/**/*.ts"], extends: [tseslint.configs.recommended] },
);
