/** A tuple or a list is an array. So is a dictionary, of its keys and values in turn. */
export type Literal = string | number | boolean | Literal[];

const TOKEN = /[\s,:]*(?:([([{])|([)\]}])|[ub]?'((?:[^'\\]|\\.)*)'|[ub]?"((?:[^"\\]|\\.)*)"|(\d+)L?|(True|False))/gy;
const MAX_DEPTH = 32;

/** The Python literal that `text` starts with, if it is of the few kinds that NumPy writes. Nothing is evaluated. */
export function parseLiteral(text: string): Literal[] | undefined {
  const open: Literal[][] = [];
  for (const match of text.matchAll(TOKEN)) {
    const [, opening, closing, single, double, digits, truth] = match as (string | undefined)[];
    if (opening) {
      if (open.push([]) > MAX_DEPTH) return undefined;
      continue;
    }
    const finished = closing ? open.pop() : undefined;
    if (open.length === 0) return finished;
    open[open.length - 1].push(finished ?? single ?? double ?? (digits ? Number(digits) : truth === "True"));
  }
  return undefined;
}
