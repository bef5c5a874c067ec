// What every page has: its data, its title, and the map with a choice of the axis that is drawn upward.
import type { Vec3 } from "../../core/geometry/vector.js";
import type { PageData } from "../data.js";
import { element, find } from "./elements.js";
import { type MapScene, mapScene } from "./scene.js";

const AXES: Record<string, Vec3> = {
  "+z": [0, 0, 1],
  "-z": [0, 0, -1],
  "+y": [0, 1, 0],
  "-y": [0, -1, 0],
  "+x": [1, 0, 0],
  "-x": [-1, 0, 0],
};

export const pageData = <Data extends PageData>(): Data => JSON.parse(find("#data").textContent) as Data;

/** Gives the map as it is first drawn. `onTurn` gets it again whenever the reader picks another axis. */
export function fillHeader(data: PageData, onTurn: (map: MapScene) => void): MapScene {
  document.title = find("#title").textContent = data.title;
  find("#subtitle").textContent = data.subtitle;
  const up = find<HTMLSelectElement>("#up");
  up.append(...Object.keys(AXES).map((axis) => element("option", "", axis)));
  up.value = data.up;
  up.addEventListener("change", () => onTurn(mapScene(data.map, AXES[up.value])));
  return mapScene(data.map, AXES[data.up]);
}
