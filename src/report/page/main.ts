// The script of a report's page. scripts/build-page.js bundles it, with three.js, into the page itself.
import type { Vec3 } from "../../geometry/vector.js";
import type { ReportData } from "../data.js";
import { element, find } from "./elements.js";
import { RunPanel } from "./run-panel.js";
import { ScanPanel } from "./scan-panel.js";
import { mapScene } from "./scene.js";

const AXES: Record<string, Vec3> = {
  "+z": [0, 0, 1],
  "-z": [0, 0, -1],
  "+y": [0, 1, 0],
  "-y": [0, -1, 0],
  "+x": [1, 0, 0],
  "-x": [-1, 0, 0],
};

const data = JSON.parse(find("#data").textContent) as ReportData;
document.title = find("#title").textContent = data.title;
find("#subtitle").textContent = data.subtitle;

let map = mapScene(data.map, AXES[data.up]);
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

const up = find<HTMLSelectElement>("#up");
up.append(...Object.keys(AXES).map((axis) => element("option", "", axis)));
up.value = data.up;
up.addEventListener("change", () => {
  map = mapScene(data.map, AXES[up.value]);
  select(selected);
});
select(selected);
