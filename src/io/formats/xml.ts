// Walks a parsed document. Each format parses its own, since each forgives other faults.
import type { Element } from "@xmldom/xmldom";

export type { Element };

export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  const children: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.ELEMENT_NODE && (!name || node.nodeName === name)) children.push(node as Element);
  }
  return children;
}

export const childOf = (parent: Element | undefined, name: string): Element | undefined =>
  childrenOf(parent, name).at(0);
