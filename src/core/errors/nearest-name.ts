import leven from "leven";

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The name that was most likely meant, whatever its case and separators. Undefined when none is near. */
function nearestName(given: string, names: readonly string[]): string | undefined {
  const typed = bare(given);
  const editsTo = (name: string): number => {
    const edits = leven(typed, bare(name));
    // Leaving off the unit, as in "cutoff" for "cutoff_m", is the commonest slip.
    return typed.length >= 3 && bare(name).startsWith(typed) ? Math.min(edits, 1 + edits / 100) : edits;
  };
  const nearest = [...names].sort((a, b) => editsTo(a) - editsTo(b)).at(0);
  const allowed = typed.length < 4 ? 1.5 : Math.max(2, typed.length / 3);
  return nearest !== undefined && editsTo(nearest) <= allowed ? nearest : undefined;
}

/** A sentence to append to an error message, with its leading space, or nothing. */
export function suggestion(given: string, names: readonly string[]): string {
  const nearest = nearestName(given, names);
  return nearest === undefined ? "" : ` Did you mean ${nearest}?`;
}
