import type { LocateResult } from "../../certificate/result.js";
import type { LocalizerParameters } from "./parameter-table.js";

export function isAccepted(
  { verdict, fit }: LocateResult,
  { accept, minInlierFraction }: Pick<LocalizerParameters, "accept" | "minInlierFraction">,
): boolean {
  if (accept === "fits") return verdict !== "no_match" && fit.inlierFraction >= minInlierFraction;
  return accept === "any" || verdict === "unique";
}
