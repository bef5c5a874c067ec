import { getSystemErrorMap } from "node:util";
import { InputError } from "./input-error.js";

/** Runs `work`, and turns its input errors and the system's refusals into an `InputError` that starts with `path`. */
export async function namingFile<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`, { cause: error });
    const refusal = error instanceof Error && getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
    throw refusal ? new InputError(`${path}: ${refusal[1]}.`, { cause: error }) : error;
  }
}
