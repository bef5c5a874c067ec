import type { KeyedParameters } from "./sources.js";

/** What a launch file passes for an argument that was not given: XML has no way to leave the parameter out. */
const NOT_GIVEN = "unset";

/** In a key, `*` stands for one part of a name and `**` for any number of them. The leading slash is optional. */
export function keyMatches(key: string, fullName: string): boolean {
  const parts = key.split("/").filter(Boolean);
  const pattern = parts.map((part) => {
    if (part === "**") return "(/\\w+)*";
    return part === "*" ? "/\\w+" : `/${part.replace(/\W/g, "\\$&")}`;
  });
  return new RegExp(`^${pattern.join("")}$`).test(fullName);
}

/** Keys that end in the node's name but miss its namespace, and so do nothing. */
export function nearMisses(fullName: string, given: readonly KeyedParameters[]): string[] {
  const lastPart = (name: string): string | undefined => name.split("/").at(-1);
  const keys = given.map(({ name }) => name);
  if (keys.some((key) => lastPart(key) === lastPart(fullName) && keyMatches(key, fullName))) return [];
  return [...new Set(keys.filter((key) => lastPart(key) === lastPart(fullName)))];
}

/** The values meant for one node. Of several, the last wins. */
export function overridesFor(fullName: string, given: readonly KeyedParameters[]): Map<string, unknown> {
  const ours = given.filter(({ name }) => keyMatches(name, fullName)).flatMap(({ parameters }) => parameters);
  return new Map(ours.filter(({ value }) => value !== NOT_GIVEN).map(({ name, value }) => [name, value]));
}
