import { describeOtherFile } from "../other-files.js";

export const [STL_HEADER_BYTES, STL_TRIANGLE_BYTES] = [84, 50];

/** It has no signature, and its header may start with "solid". But its count of triangles fixes its size. */
export function isBinaryStl(head: string, sizeBytes: number): boolean {
  if (head.length < STL_HEADER_BYTES) return false;
  const count = Buffer.from(head.slice(STL_HEADER_BYTES - 4, STL_HEADER_BYTES), "latin1").readUInt32LE();
  return count > 0 && sizeBytes === STL_HEADER_BYTES + count * STL_TRIANGLE_BYTES;
}

export function isStl(head: string, name: string, sizeBytes = head.length): boolean {
  if (isBinaryStl(head, sizeBytes) || /^[ \t]*facet[ \t]+normal\s/im.test(head)) return true;
  const isNamed = /\.stl$/i.test(name);
  return /^\s*solid/i.test(head)
    ? isNamed || head.includes("\0")
    : isNamed && head.includes("\0") && !describeOtherFile(head);
}

export function isObj(head: string, name: string): boolean {
  if (/^\s*[<{]/.test(head) || head.includes("\0")) return false;
  if (/^v([ \t]+[-+.,\deE]+){3}/m.test(head)) return true;
  // Comments may fill the whole head. A table of numbers stays one under any name.
  return /\.obj$/i.test(name) && (/^[ \t]*(v|mtllib|o|g)[ \t]/im.test(head) || !/^[ \t]*[^#\s]/m.test(head));
}

export const isOff = (head: string): boolean =>
  /^\s*(#[^\r\n]*[\r\n]\s*)*(ST)?C?N?4?n?OFF(\d|[ \t]*([\r\n#]|$)|[ \t]+(\d|BINARY))/.test(head);

export function isGltf(head: string, name: string): boolean {
  if (head.startsWith("glTF") && head.slice(4, 8).includes("\0")) return true;
  return /^\s*\{/.test(head) && (/\.gltf$/i.test(name) || /"(accessors|bufferViews|meshes|scenes)"\s*:/.test(head));
}

/** The name of an XML file's first element. */
export function xmlRoot(head: string): string | undefined {
  return /^\s*</.test(head) ? /<(\w[\w:]*)/.exec(head.replace(/<!--[^]*?(-->|$)/g, ""))?.[1] : undefined;
}
