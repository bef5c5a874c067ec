import t from "tap";
import { describeSlide } from "../../../../dist/core/certificate/reason.js";
import { openMap } from "../../../../dist/core/engine/open-map.js";
import { separation, transformPoints } from "../../../../dist/core/geometry/pose.js";
import { gaussian, randomRotation, seededRandom } from "../../../../dist/core/geometry/random.js";
import { thinPoints } from "../../../../dist/core/geometry/statistics.js";
import * as sim from "../../../../dist/dev/simulation/index.js";

const LEVEL = { search: "upright", maxTiltDeg: 0, timeoutS: 200 };
/** Among equal poses, the threads' timing decides which wins and which others are listed before the effort is spent. */
const ONE_THREAD = { threads: 1 };
const MOUNT = { rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1], translation: [0, 0, 0.6] };
const at = (xM, yM, yawRad) => sim.poseAt({ xM, yM, yawRad }, MOUNT);
const sweep = (world, pose, maxRangeM = 30) => sim.lidarSweep(world, pose, seededRandom(1), { maxRangeM }).points;

async function open(t, world, spacingM = 0.08) {
  const localizer = await openMap(sim.mapCloud(world, spacingM), LEVEL);
  t.teardown(() => localizer.close());
  return localizer;
}

/** Checks the verdict's own terms, and returns every pose that the result offers. */
function posesOfAmbiguous(t, { verdict, certificate, alternatives, mapFromScan }) {
  t.equal(verdict, "ambiguous");
  const { upperBound, margin, lead, cutoffM } = certificate;
  const plainlyBetter = Math.min(upperBound / (1 + margin), upperBound - lead * cutoffM ** 2);
  t.ok(certificate.unlistedLowerBound >= plainlyBetter, "with no plainly better place left unexamined");
  const poses = [mapFromScan, ...alternatives.map((alternative) => alternative.mapFromScan)];
  const isApart = (a, b) => {
    const { metres, degrees } = separation(a, b, certificate.pivot);
    return metres > certificate.radiusM || degrees > certificate.radiusDeg;
  };
  t.ok(
    poses.every((a, i) => poses.slice(0, i).every((b) => isApart(a, b))),
    "its alternatives are distinct",
  );
  t.ok(
    alternatives.every(({ cost }) => cost < certificate.bar),
    "and under the bar",
  );
  return poses;
}

const isNear = (a, b) => separation(a, b).metres < 0.1 && separation(a, b).degrees < 2;

t.test("twin rooms give both places", async (t) => {
  const world = sim.twinRooms(1);
  const { xM, yM } = sim.freeStance(world, seededRandom(1), world.rooms.slice(0, 1));
  const poses = posesOfAmbiguous(t, await (await open(t, world)).locate(sweep(world, at(xM, yM, 1)), ONE_THREAD));
  t.equal(poses.length, 2);
  for (const x of [xM, xM + 6])
    t.ok(
      poses.some((pose) => isNear(pose, at(x, yM, 1))),
      `one at x = ${x}`,
    );
});

t.test("a square room gives all four turns", async (t) => {
  const world = sim.bareRoom(4, 4);
  const poses = posesOfAmbiguous(t, await (await open(t, world)).locate(sweep(world, at(1, 0, 0)), ONE_THREAD));
  t.equal(poses.length, 4);
  for (const turn of [0, 1, 2, 3].map((quarters) => (quarters * Math.PI) / 2)) {
    t.ok(
      poses.some((pose) => isNear(pose, at(Math.cos(turn), Math.sin(turn), turn))),
      `turned by ${turn}`,
    );
  }
});

t.test("a corridor's gap closes with some tilt allowed too", async (t) => {
  const world = sim.bareCorridor(8, 2);
  const result = await (
    await open(t, world)
  ).locate(sweep(world, at(0, 0.3, 0.5), 2), { maxTiltDeg: 2, tolerance: "90%" });
  posesOfAmbiguous(t, result);
  t.ok(result.certificate.optimal);
});

for (const [name, world, pose] of [
  ["a bare corridor", sim.bareCorridor(12, 2), at(0, 0.3, 0.5)],
  ["one wall and the floor", sim.wallAndFloor(12, 5), at(0, 1.5, 2)],
]) {
  t.test(`${name} slides along x`, async (t) => {
    const result = await (await open(t, world)).locate(sweep(world, pose, 3), ONE_THREAD);
    posesOfAmbiguous(t, result);
    t.equal(result.certificate.lowerBound, 0, "and does not wait for the gap");
    t.equal(result.slides.length, 1);
    t.equal(result.slides[0].kind, "translation");
    t.ok(result.slides[0].direction[0] > 0.99);
    t.match(result.reason, `it can ${describeSlide(result.slides[0])} in the map`);
    t.match(result.reason, /slide along \(.*\).*corner/);
    t.ok(result.covariance[0] > 20 * result.covariance[7], "and the covariance is longest that way");
  });
}

t.test("in a furnished room", async (t) => {
  const world = sim.furnishedRoom(1);
  const localizer = await open(t, world, 0.05);
  const random = seededRandom(2);
  const truth = sim.poseAt(sim.freeStance(world, random), MOUNT);
  const scan = sweep(world, truth);

  t.test("a scan turned any way is unique, to a few millimetres", async (t) => {
    const turn = { rotation: randomRotation(random), translation: [0, 0, 0] };
    const turned = transformPoints(turn, scan);
    const { verdict, refined, mapFromScan, covariance } = await localizer.locate(turned, { search: "full" });
    t.match({ verdict, refined }, { verdict: "unique", refined: true });
    const metres = separation(mapFromScan, truth).metres;
    t.ok(metres < 0.003, `${metres} m off`);
    const sigmaM = Math.sqrt(covariance[0] + covariance[7] + covariance[14]);
    t.ok(metres < 3 * sigmaM && sigmaM < 0.01, `with a standard deviation of ${sigmaM} m`);
  });

  t.test("radii that hold every pose do not spoil the pose", async (t) => {
    const { mapFromScan } = await localizer.locate(scan, { radiusM: 1000, radiusDeg: 180, tolerance: "100%" });
    t.ok(isNear(mapFromScan, truth));
  });

  t.test("each objective finds it", async (t) => {
    for (const options of [{ objective: "l2" }, { objective: "trimmed", trim: 0.1 }, { tolerance: "10%" }]) {
      const { verdict, mapFromScan, certificate } = await localizer.locate(scan, options);
      t.ok(verdict === "unique" && certificate.optimal && isNear(mapFromScan, truth), JSON.stringify(options));
    }
  });

  t.test("trim auto leaves out what is not in the map", async (t) => {
    // The returns of one sector are pulled in, as by a crowd on that side.
    const isInSector = (points, i) => points[i - (i % 3)] > 2 * Math.abs(points[i - (i % 3) + 1]);
    const crowded = scan.map((value, i) => (isInSector(scan, i) ? 0.7 * value : value));
    const { verdict, mapFromScan, certificate, sample } = await localizer.locate(crowded, {
      objective: "trimmed",
      trim: "auto",
      // The trim is estimated at whichever pose the scout reaches first.
      threads: 1,
      minInlierFraction: 0.6,
    });
    t.ok(verdict === "unique" && isNear(mapFromScan, truth));
    const moved = sample.filter((_, i) => isInSector(sample, i)).length / sample.length;
    t.ok(moved > 0.1 && Math.abs(certificate.trim - moved) < 0.1, `${certificate.trim} for ${moved}`);
  });

  t.test("a few points are never unique, though they are the map's own", async (t) => {
    for (const count of [1, 2, 3, 5, 8]) {
      const few = thinPoints(localizer.mapPoints(), count);
      const { verdict, reason } = await localizer.locate(few, { search: "full", tolerance: "100%", timeoutS: 0.5 });
      t.not(verdict, "unique", `${count}: ${reason}`);
    }
  });

  t.test("a search that is cut short never says no_match", async (t) => {
    const { verdict, fit } = await localizer.locate(scan, {
      tolerance: "100%",
      guesses: [at(40, 40, 0)],
      signal: AbortSignal.abort(),
    });
    t.match({ verdict, fits: fit.fits }, { verdict: "undecided", fits: false });
  });

  t.test("the bar includes the lead, and a lead that no pose has makes it ambiguous", async (t) => {
    const { certificate } = await localizer.locate(scan, { tolerance: "100%" });
    t.ok(
      certificate.lead > 0 && certificate.bar >= certificate.upperBound + certificate.lead * certificate.cutoffM ** 2,
    );
    t.equal((await localizer.locate(scan, { lead: 0.5, timeoutS: 20 })).verdict, "ambiguous");
  });

  t.test("the reason claims no more than the domain, and names a limit that holds the pose", async (t) => {
    const free = await localizer.locate(scan, { tolerance: "100%", maxTiltDeg: 2 });
    t.match(free.reason, /Every pose that leans by at most 2° costs/);
    t.notMatch(free.reason, /pressed/);
    const [x, y] = truth.translation;
    const held = await localizer.locate(scan, { tolerance: "100%", region: [x + 0.02, y - 1, x + 1, y + 1] });
    t.match(held.reason, /within region,.*pressed against the limit of region/);
    const leaning = await localizer.locate(scan, { tolerance: "100%", up: [0.03, 0, 1], maxTiltDeg: 1 });
    t.match(leaning.reason, /pressed against the limit of max_tilt_deg/);
  });

  t.test("a scan of somewhere else is never unique", async (t) => {
    const hall = sim.bareRoom(14, 11);
    const { verdict, reason } = await localizer.locate(sweep(hall, at(1, 1, 0)), { tolerance: "100%" });
    t.equal(verdict, "no_match");
    t.match(reason, /Check that the map covers this place, and that up is the vertical in the scan's frame\.$/);
    const other = sim.furnishedRoom(5, 5, 3.6);
    const elsewhere = sweep(other, sim.poseAt(sim.freeStance(other, random), MOUNT));
    t.not((await localizer.locate(elsewhere, { timeoutS: 3 })).verdict, "unique");
  });
});

t.test("a map far denser than the sensor's noise still gives a fit", async (t) => {
  const corner = (random) => {
    const [u, v] = [1.6 * random(), 1.2 * random()];
    return [
      [u, v, 0],
      [u, 0, 0.8 * v],
      [0, 0.7 * u, 0.5 * v],
    ][Math.floor(3 * random())];
  };
  const random = seededRandom(1);
  const localizer = await openMap(Float64Array.from(Array.from({ length: 200_000 }, () => corner(random)).flat()), {
    ...LEVEL,
    maxMemoryMb: 256,
  });
  t.teardown(() => localizer.close());
  const scan = Float64Array.from(
    Array.from({ length: 5000 }, () => corner(random)).flat(),
    (value) => value + 0.012 * gaussian(random),
  );
  const { verdict, fit } = await localizer.locate(scan);
  t.equal(verdict, "unique");
  t.ok(fit.inlierFraction > 0.85, `${fit.inlierFraction} within ${fit.inlierDistanceM} m`);
});

t.test("one thread gives one result, whatever it searched before", async (t) => {
  const world = sim.furnishedRoom(1);
  const random = seededRandom(3);
  const [first, second] = [0, 1].map(() => sweep(world, sim.poseAt(sim.freeStance(world, random), MOUNT), 2.5));
  const localizer = await open(t, world);
  const outcome = async (scan, options) => {
    const { mapFromScan, certificate, history } = await localizer.locate(scan, {
      threads: 1,
      tolerance: "20%",
      ...options,
    });
    return { mapFromScan, certificate, bounds: history.map(({ upperBound, lowerBound }) => [upperBound, lowerBound]) };
  };
  const cold = await outcome(first);
  t.strictSame(await outcome(first), cold);
  await outcome(second, { cutoffM: 0.5 });
  t.strictSame(await outcome(first), cold);
});
