import t from "tap";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const world = sim.generateBuilding(1);
const piecesOf = ({ interiors }) => interiors.flatMap(({ pieces }) => pieces);
const before = piecesOf(world);
const changed = (changes, seed = 1) => sim.withFurnitureChanged(world, changes, seededRandom(seed));

t.test("the given shares of the pieces are moved, removed and added", async (t) => {
  const [all, some] = [before.length, Math.round(0.2 * before.length)];
  for (const [changes, keptAndNew] of [
    [{}, [all, 0]],
    [{ movedShare: 0.2 }, [all - some, some]],
    [{ removedShare: 0.2 }, [all - some, 0]],
    [{ addedShare: 0.2 }, [all, some]],
    [{ movedShare: 0.2, removedShare: 0.2, addedShare: 0.2 }, [all - 2 * some, 2 * some]],
  ]) {
    const after = piecesOf(changed(changes));
    const kept = after.filter((piece) => before.includes(piece)).length;
    t.strictSame([kept, after.length - kept], keptAndNew, JSON.stringify(changes));
  }
});

t.test("a moved piece leaves its spot but not its room, and one seed gives one world", async (t) => {
  const after = changed({ movedShare: 1 });
  const moves = piecesOf(after)
    .filter((piece) => !before.includes(piece))
    .map((piece) => {
      const [from, to] = [before.find(({ model }) => model === piece.model), piece].map(
        ({ solids }) => solids[0].centre,
      );
      const isInItsRoom = sim.roomAt(world, ...from) === sim.roomAt(world, ...to);
      return isInItsRoom && Math.hypot(to[0] - from[0], to[1] - from[1]) > 0.1;
    });
  t.ok(moves.length > 0.7 * before.length && moves.every(Boolean));
  t.equal(JSON.stringify(changed({ movedShare: 1 }).solids), JSON.stringify(after.solids));
  t.not(JSON.stringify(changed({ movedShare: 1 }, 2).solids), JSON.stringify(after.solids));
});

t.test("only furniture goes, in twin rooms too", async (t) => {
  const twins = sim.withSolids(sim.twinRooms(1), sim.person({ xM: 0, yM: 0, yawRad: 0 }));
  const { solids } = sim.withFurnitureChanged(twins, { removedShare: 1 }, seededRandom(1));
  t.equal(solids.length, 2 * sim.bareRoom().solids.length + 4);
});

t.test("robots keep their places, and can still drive to each other", async (t) => {
  const random = seededRandom(1);
  const keptFree = world.rooms.map((room) => sim.freeStance(world, random, [room]));
  const after = changed({ movedShare: 0.5, addedShare: 0.3, keptFree });
  t.ok(keptFree.every(({ xM, yM }) => sim.clearanceM(after, xM, yM) >= 0.4));
  t.ok(keptFree.every((stance) => sim.drive(after, keptFree.at(-1), stance)));
});
