// The script of a drive's page. scripts/build-page.js bundles it into the page itself.
import type { DriveData } from "../../drive-data.js";
import { element, find, outcomeName, showFacts } from "../elements.js";
import { fillHeader, pageData } from "../header.js";
import { DrivePlan } from "./drive-plan.js";
import { Timeline } from "./timeline.js";

const data = pageData<DriveData>();
const plan = new DrivePlan(data, (atS) => timeline.goTo(atS));
const timeline = new Timeline(data, (moment) => {
  find("#verdict").className = `card ${moment.state}`;
  find("#badge").textContent = outcomeName(moment.state);
  find("#reason").textContent = moment.reason;
  showFacts(find("#facts"), moment.facts);
  plan.show(moment);
});

for (const [state, count] of data.tally) {
  find("#tally").append(element("span", `outcome ${state}`, `${count.toLocaleString("en")} ${outcomeName(state)}`));
}
plan.useMap(fillHeader(data, (map) => plan.useMap(map)));
timeline.select(
  Math.max(
    0,
    data.moments.findIndex(({ state }) => state === "tracking"),
  ),
);
