// Every string becomes a text node. Nothing on the page is ever parsed as HTML.
import type { Fact } from "../data.js";

export type Content = Node | string;

export function find<Found extends Element = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...content);
  return made;
}

export function showFacts(list: HTMLElement, facts: readonly Fact[]): void {
  list.replaceChildren(...facts.flatMap(([label, text]) => [element("dt", "", label), element("dd", "", text)]));
}

/** Fills `parent` with buttons of which one is pressed, and presses the one at `first`. */
export function offerChoices(
  parent: HTMLElement,
  labels: readonly (readonly Content[])[],
  first: number,
  onChoose: (index: number) => void,
): void {
  const buttons = labels.map((label) => element("button", "", ...label));
  const choose = (chosen: number): void => {
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", String(index === chosen)));
    onChoose(chosen);
  };
  buttons.forEach((button, index) => button.addEventListener("click", () => choose(index)));
  parent.replaceChildren(...buttons);
  choose(first);
}

export const outcomeName = (outcome: string): string => outcome.replace("_", " ");
