import type { LocateResult } from "../../core/certificate/result.js";
import type { LocalizerParameters } from "./parameter-table.js";

export function isAccepted({ verdict, fit }: LocateResult, { accept }: Pick<LocalizerParameters, "accept">): boolean {
  if (accept === "fits") return fit.fits;
  return accept === "any" || verdict === "unique";
}
