import type { LocateResult } from "../certificate/result.js";

/**
 * Gives the caller one answer: the early one if the search has any, else its result. What `onAnswer` throws rejects the
 * search once that has ended, since the threads must not be left in the middle of it.
 */
export async function answeringOnce(
  onAnswer: ((answer: LocateResult) => void) | undefined,
  search: (onEarly: (answer: LocateResult) => void) => Promise<LocateResult>,
): Promise<LocateResult> {
  let given: { error?: unknown } | undefined;
  const give = (answer: LocateResult): void => {
    if (given) return;
    given = {};
    try {
      onAnswer?.(answer);
    } catch (error) {
      given = { error };
    }
  };
  const result = await search(give);
  give(result);
  if (given && "error" in given) throw given.error;
  return result;
}
