// The script of a report's page. scripts/build-page.js bundles it, with three.js, into the page itself.
import type { ReportData } from "../data.js";
import { fillHeader, pageData } from "./header.js";
import { RunPanel } from "./run-panel.js";
import { ScanPanel } from "./scan-panel.js";

const data = pageData<ReportData>();
let map = fillHeader(data, (turned) => {
  map = turned;
  select(selected);
});
let selected = Math.max(
  0,
  data.rows.findIndex(({ detail }) => detail),
);
const run = data.rows.length > 1 ? new RunPanel(data, select) : undefined;
const scan = new ScanPanel(data);

function select(index: number): void {
  selected = index;
  run?.show(map, index);
  scan.show(map, data.rows[index]);
}

select(selected);
