import t from "tap";
import { fitFacts, proofFacts } from "../../dist/report/wording.js";
import { SAMPLE_RESULT } from "../core/certificate/sample-result.js";

const changed = (certificate) => ({ ...SAMPLE_RESULT, certificate: { ...SAMPLE_RESULT.certificate, ...certificate } });
const factsOf = (certificate) => Object.fromEntries(proofFacts(changed(certificate)));

t.test("the lead that is proved is rounded down, but one that was just reached reads as reached", async (t) => {
  const leadAt = (rivalLowerBound) => factsOf({ lead: 0.063, cutoffM: 0.3, upperBound: 0.002, rivalLowerBound }).Lead;
  const needed = "A unique verdict needs 6.3% of the scan";
  t.equal(leadAt(0.002 + 0.063 * 0.3 ** 2), `${needed}; at least 6.3% is proved`);
  t.equal(leadAt(0.002 + 0.06299 * 0.3 ** 2), `${needed}; at least 6.29% is proved`);
  t.equal(leadAt(0.001), `${needed}; none is proved`);
  t.equal(leadAt(Infinity), needed);
  t.match(factsOf({ lead: 0 }).Lead, /^None is asked for/);
});

t.test("only the rays objective speaks of walls, and a limit that is off is not shown", async (t) => {
  t.notMatch(JSON.stringify([factsOf({}), fitFacts(SAMPLE_RESULT)]), /saw through/);
  const rays = changed({ objective: "rays" });
  t.match(factsOf(rays.certificate).Cost, /capped at 0.15 m, plus a charge .* saw through$/);
  const intrusionOf = (maxCostShare) =>
    fitFacts({ ...rays, fit: { ...rays.fit, intrusion: 0.031, maxCostShare } })[1][1];
  t.match(intrusionOf(0.25), /3.1% of the scan off the map; a fit allows 25% for these and the misses together$/);
  t.match(intrusionOf(Infinity), /3.1% of the scan off the map$/);
});
