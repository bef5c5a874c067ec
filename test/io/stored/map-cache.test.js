import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { openMap } from "../../../dist/core/engine/open-map.js";
import { MapCache } from "../../../dist/io/stored/map-cache.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { furnishedRoom, laserSweep, mapSlice, poseAt, freeStance } from "../../../dist/dev/simulation/index.js";

const KEY = "a".repeat(64);
const IMAGE = Uint8Array.from({ length: 9_000_000 }, (_, i) => i * 7);
const read = (cache, key = KEY) => cache.read(key, new Uint8Array(IMAGE.length));

t.test("an image comes back as it was written", async (t) => {
  const cache = new MapCache(t.testdir());
  await cache.write(KEY, { levels: 3 }, IMAGE);
  const image = new Uint8Array(IMAGE.length + 5);
  t.strictSame(await cache.read(KEY, image), { levels: 3 });
  t.ok(Buffer.from(IMAGE).equals(image.subarray(0, IMAGE.length)));
  t.equal(await cache.read(KEY, new Uint8Array(10)), undefined, "but not into too little memory");
});

t.test("a damaged or foreign file is never used", async (t) => {
  const cache = new MapCache(t.testdir());
  await cache.write(KEY, { levels: 3 }, IMAGE);
  const { path } = cache.outcome;
  const good = readFileSync(path);
  const flipped = (at) => Buffer.from(good).fill(good.at(at) ^ 1, at, at + 1);
  const edited = (from, to) => Buffer.from(good.toString("latin1").replace(from, to), "latin1");
  const damages = {
    empty: Buffer.alloc(0),
    cut: good.subarray(0, -1),
    extended: Buffer.concat([good, Buffer.alloc(1)]),
    "one bit of the first slice": flipped(1000),
    "one bit of the last slice": flipped(good.length - 40),
    "its description": edited('"levels":3', '"levels":4'),
    "another version": edited('"version":1', '"version":2'),
  };
  for (const [name, bytes] of Object.entries(damages)) {
    writeFileSync(path, bytes);
    t.equal(await read(cache), undefined, name);
  }
  writeFileSync(path.replace(KEY, "b".repeat(64)), good);
  t.equal(await read(cache, "b".repeat(64)), undefined, "under another key");
});

t.test("a folder that cannot be written is no error", async (t) => {
  const cache = new MapCache(join(t.testdir({ file: "" }), "file", "maps"));
  await cache.write(KEY, {}, IMAGE);
  t.equal(cache.outcome.error.code, "ENOTDIR");
  t.equal(await read(cache), undefined);
});

t.test("the least recently used go first, and other people's files stay", async (t) => {
  const folder = t.testdir({ "notes.txt": "mine" });
  const cache = new MapCache(folder, 2500);
  for (const [age, letter] of ["a", "b"].entries()) {
    await cache.write(letter.repeat(64), {}, new Uint8Array(1000));
    utimesSync(cache.outcome.path, 1000 + age, 1000 + age);
  }
  await read(cache);
  await cache.write("c".repeat(64), {}, new Uint8Array(1000));
  t.strictSame(
    readdirSync(folder)
      .map((name) => name[0])
      .sort(),
    ["a", "c", "n"],
  );
});

t.test("a recalled map gives the very result of a built one, and changes make another", async (t) => {
  const room = furnishedRoom(1);
  const random = seededRandom(1);
  const points = mapSlice(room, 0.6, 0.04);
  const { points: scan } = laserSweep(
    room,
    poseAt(freeStance(room, random), { rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1], translation: [0, 0, 0.6] }),
    random,
  );
  const store = new MapCache(t.testdir());
  const locate = async (map, options) => {
    const localizer = await openMap(map, { store, threads: 1, timeoutS: 120, ...options });
    const { verdict, mapFromScan, certificate } = await localizer.locate(scan).finally(() => localizer.close());
    return { wasThere: store.outcome.wasThere, result: { verdict, mapFromScan, certificate } };
  };
  const built = await locate(points);
  const { path } = store.outcome;
  t.match(built, { wasThere: false, result: { verdict: "unique" } });
  t.strictSame(await locate(points), { ...built, wasThere: true });
  writeFileSync(path, readFileSync(path).fill(255, 2000, statSync(path).size - 32));
  t.strictSame(await locate(points), built, "a corrupted file is built again");
  t.equal((await locate(points, { cutoffM: 1 })).wasThere, false, "another cutoff");
  t.equal((await locate(points.with(0, points[0] + 1e-6))).wasThere, false, "one point moved by a micrometre");
});
