// The script of a survey's page. scripts/build-page.js bundles it into the page itself.
import { transformPoint } from "../../../core/geometry/pose.js";
import { distance, mapAxes } from "../../../core/geometry/vector.js";
import type { ShownStand, SurveyData } from "../../survey-data.js";
import { element, find, offerChoices, showFacts } from "../elements.js";
import { fillHeader, pageData } from "../header.js";
import type { Sheet } from "../plan-drawing.js";
import { PlanView } from "../plan-view.js";
import { boxOf, type MapScene } from "../scene.js";
import { StandDrawing } from "./stand-drawing.js";

const PICK_PX = 14;
const LEAST_MARGIN_M = 15;

const data = pageData<SurveyData>();
const { stands } = data;
const isUnique = ({ views }: ShownStand): boolean => views.every(({ verdict }) => verdict === "unique");
const troubleLast = stands.toSorted((a, b) => Number(isUnique(b)) - Number(isUnique(a)));
const view = new PlanView("#plan");
const chooser = find<HTMLSelectElement>("#stand");
let map = fillHeader(data, useMap);
let hasAllLines = true;
/** The stand that is shown whenever the pointer is on none. */
let kept = Math.max(
  0,
  stands.findIndex(({ views }) => views.some(({ verdict }) => verdict === "ambiguous")),
);

function standAt(sheet: Sheet, xPx: number, yPx: number): number | undefined {
  const drawing = new StandDrawing(sheet, map.viewFromMap);
  const offsPx = stands.map(({ position }) => drawing.pixelOf(position)).map(([x, y]) => Math.hypot(x - xPx, y - yPx));
  const leastPx = Math.min(...offsPx);
  return leastPx < PICK_PX ? offsPx.indexOf(leastPx) : undefined;
}

function show(shown: number): void {
  chooser.selectedIndex = shown;
  showFacts(find("#facts"), stands[shown].facts);
  view.show(map, {
    draw(sheet) {
      const drawing = new StandDrawing(sheet, map.viewFromMap);
      if (hasAllLines) for (const stand of stands) drawing.faintLines(stand);
      for (const stand of troubleLast) drawing.stand(stand);
      drawing.chosen(stands[shown]);
    },
    onClick: (...at) => show((kept = standAt(...at) ?? kept)),
    onHover(...at) {
      const pointed = standAt(...at) ?? kept;
      if (pointed !== shown) show(pointed);
    },
  });
}

function useMap(turned: MapScene): void {
  map = turned;
  const { box, viewFromMap } = map;
  const { min, max } = boxOf(stands.map(({ position }) => transformPoint(viewFromMap, position)));
  // Outdoors a map reaches far beyond its ground.
  const marginM = Math.max(LEAST_MARGIN_M, distance(min, max) / 4);
  const near = [box.min, box.max].map((corner) =>
    mapAxes((axis) => Math.min(max[axis] + marginM, Math.max(min[axis] - marginM, corner[axis]))),
  );
  view.frame(boxOf([min, max, ...near]));
  show(kept);
}

find("#caveat").textContent = data.caveat;
showFacts(find("#summary"), data.summary);
find("#legend").prepend(
  ...data.legend.map(({ verdict, label, meaning }) =>
    element("span", "", element("b", `outcome ${verdict}`, label), meaning),
  ),
);
find("#sectors").hidden = stands[0].views.length === 1;
chooser.append(...stands.map(({ label }) => element("option", "", label)));
chooser.addEventListener("change", () => show((kept = chooser.selectedIndex)));
offerChoices(find("#plan nav"), [["All lines"], ["One stand's"]], 0, (index) => {
  hasAllLines = index === 0;
  show(kept);
});
useMap(map);
