import t from "tap";
import { oldDefaultsWarning } from "../../../dist/core/settings/old-defaults.js";

const OLD = { objective: "truncated", minInlierFraction: 0.8 };
const warningFor = (file, over = {}) => oldDefaultsWarning((name) => file[name], { ...file, ...over });

t.test("one warning names both old defaults, what each switches off, and both ways out", async (t) => {
  t.match(
    warningFor(OLD),
    /objective: truncated switches off the rays.*0\.8 switches off excusing hidden.*both to auto.*add lead: auto/,
  );
});

t.test("it names only the old defaults that the file has and that hold", async (t) => {
  t.match(warningFor({ ...OLD, minInlierFraction: 0.6 }), /an old default: objective: truncated [^:]*\. Set it/);
  t.match(warningFor(OLD, { objective: "auto" }), /an old default: min_inlier_fraction: 0\.8 [^:]*\. Set it/);
  t.match(warningFor({ minInlierFraction: "0.8" }, OLD), /an old default: min_inlier_fraction/);
  t.equal(warningFor(OLD, { objective: "rays", minInlierFraction: "auto" }), undefined);
  t.equal(warningFor({}, OLD), undefined);
});

t.test("a file with lead has chosen its values", async (t) => {
  for (const lead of ["auto", 0]) t.equal(warningFor({ ...OLD, lead }), undefined);
});
