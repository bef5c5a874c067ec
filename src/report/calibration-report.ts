import type { CalibrationRecord } from "../calibration/record.js";
import type { Calibration } from "../calibration/result.js";
import { transformRows, usageLines } from "../calibration/summary.js";
import type { Detail, Fact, ReportData } from "./data.js";
import { LocateReport } from "./locate-report.js";

function headlineOf({ refusal, accepted }: Calibration): string {
  if (!refusal) return "Calibrated, and no other transform in the search fits as well";
  if (refusal.cause !== "unproved") return "Refused: do not use this transform";
  return accepted ? "Accepted without a proof" : "The transform is not proved";
}

/** As in the terminal, a transform that failed a check is shown without its numbers, so that nobody copies them. */
function calibrationDetail(located: Detail, calibration: Calibration, record: CalibrationRecord): Detail {
  const facts: Fact[] = transformRows(calibration, record);
  const withheld: Fact[] = [["Transform", "Not given, since it must not be used"]];
  return {
    ...located,
    headline: headlineOf(calibration),
    usage: calibration.accepted ? usageLines(record) : [],
    placements: located.placements.map((placement, index) => ({
      ...placement,
      facts: index === 0 && facts.length > 0 ? facts : withheld,
    })),
  };
}

/** The parent stands for the map and the child for the scan. `sources` are the files that they came from. */
export async function calibrationReport(
  calibration: Calibration,
  record: CalibrationRecord,
  sources: readonly string[],
): Promise<ReportData> {
  const { clouds } = calibration;
  const report = new LocateReport(record.sensors.parentFrame);
  report.add(record.sensors.childFrame, clouds.child, calibration);
  const data = await report.dataIn(clouds.parent);
  return {
    ...data,
    subtitle: `A calibration from ${[...new Set(sources)].join(", ")}.`,
    nouns: { map: "parent", scan: "child" },
    rows: data.rows.map((row) => ({
      ...row,
      detail: row.detail && calibrationDetail(row.detail, calibration, record),
    })),
  };
}
