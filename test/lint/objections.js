import { fileURLToPath } from "node:url";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";

// The project's own configuration, less the rules that would compile all of src/.
const eslint = new ESLint({
  cwd: fileURLToPath(new URL("../..", import.meta.url)),
  overrideConfig: tseslint.configs.disableTypeChecked,
});

/** What the lint would say if the file held this code. */
export async function objections(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.filter(({ severity }) => severity === 2).map(({ message }) => message);
}
