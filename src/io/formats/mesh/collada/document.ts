import { unescape } from "node:querystring";
import { DOMParser, type Element } from "@xmldom/xmldom";
import { InputError, messageOf } from "../../../../core/errors/input-error.js";
import { numberWithAnyMark } from "../../text/decimal-comma.js";
import { excerpt } from "../../text/lines.js";
import { childrenOf } from "../../xml.js";

export function faultAt(element: Element, fault: string): InputError {
  return new InputError(`line ${element.lineNumber}, ${excerpt(`<${element.nodeName}>`)}: ${fault}.`);
}

/** Some exporters write the decimal comma of their locale, or the C library's words for values that are not finite. */
function numberOf(element: Element, word: string): number {
  const value = numberWithAnyMark(word);
  if (!Number.isNaN(value) || /nan|inf|#/i.test(word)) return value;
  throw faultAt(element, `${excerpt(word)} is not a number`);
}

export function numbersIn(element: Element | undefined): Float64Array {
  if (!element) return new Float64Array();
  const text = element.textContent ?? "";
  // Room that is never touched takes no memory.
  const numbers = new Float64Array(Math.ceil(text.length / 2));
  let count = 0;
  for (const [word] of text.matchAll(/\S+/g)) numbers[count++] = numberOf(element, word);
  return numbers.slice(0, count);
}

export function wholeAttribute(element: Element, name: string, usual: number): number {
  const value = Number(element.getAttribute(name) ?? usual);
  if (Number.isInteger(value) && value >= 0) return value;
  throw faultAt(element, `its ${name} must be a whole number`);
}

function parse(text: string): Element {
  let fault: string | undefined;
  const onError = (level: string, message: string, context: { locator?: { lineNumber?: number } }): void => {
    // Names and paths of textures often hold a bare ampersand or Latin-1, which do the geometry no harm.
    if (/entity|replacement character/i.test(message) && level !== "fatalError") return;
    fault ??= `line ${context.locator?.lineNumber ?? 1}: ${message.replace(/[^ -~]/g, "?").slice(0, 100)}`;
    throw new InputError(fault);
  };
  try {
    return new DOMParser({ onError }).parseFromString(text.trimStart(), "text/xml").documentElement as Element;
  } catch (error) {
    throw new InputError(`its XML is cut short or damaged: ${fault ?? excerpt(messageOf(error))}.`, { cause: error });
  }
}

/** A COLLADA file's elements, and the links between them. */
export class ColladaDocument {
  readonly root: Element;
  /** By name and id, since exporters give a node and its geometry the same id. */
  private readonly byId = new Map<string, Element>();

  constructor(text: string) {
    this.root = parse(text);
    for (const pending = [this.root]; pending.length > 0;) {
      const element = pending.pop() as Element;
      if (element.hasAttribute("id")) this.byId.set(`${element.nodeName}#${element.getAttribute("id")}`, element);
      for (const child of childrenOf(element)) pending.push(child);
    }
  }

  /** The element called `name` that an attribute of `from` links to. */
  follow(from: Element, attribute: string, name: string): Element {
    const link = from.getAttribute(attribute) ?? "";
    const id = link.replace(/^#/, "");
    const target = this.byId.get(`${name}#${id}`) ?? this.byId.get(`${name}#${unescape(id)}`);
    if (target) return target;
    const isExternal = link.indexOf("#") > 0;
    throw faultAt(
      from,
      `${excerpt(link)} is ${isExternal ? "in another file. Export the model as one file" : `no ${name} of this file`}`,
    );
  }
}
