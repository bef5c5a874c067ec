/** A fault in what the user gave us. Its message names the cause and is shown without a stack trace. */
export class InputError extends Error {
  override name = "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A scan without one usable return. In a stream it is a covered sensor or open space, and the next scan may be fine. */
export class EmptyScanError extends InputError {}
