import { join } from "node:path";
import fc from "fast-check";
import t from "tap";
import { PointCollector } from "../../../../dist/io/formats/point-collector.js";
import { readMap } from "../../../../dist/io/formats/read-map.js";
import { mergeTiles } from "../../../../dist/io/formats/tiles/merge-tiles.js";
import { encodePcd } from "../../../../dist/io/formats/write-pcd.js";
import { inputError, pcdHeader } from "../sample-files.js";

const pcd = (...points) => Buffer.from(encodePcd(Float64Array.from(points)));
const [WEST, EAST] = [pcd(0, 0, 0, 9, 9, 1, 10, 5, 1), pcd(9, 9, 1, 9, 9, 2, 20, 0, 0)];
const WHOLE = [0, 0, 0, 9, 9, 1, 10, 5, 1, 9, 9, 2, 20, 0, 0];
const METADATA = "x_resolution: 10\ny_resolution: 10\na.pcd: [0, 0]\nb.PCD: [10, 0]\nlost.pcd: [20, 0]\n";
const grid = (x) => `image: wall.pgm\nresolution: 2\norigin: [${x}, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\n`;

const [ALL, PATH] = [pcd(...WHOLE), pcd(3, 3, 3)];
const POSES = pcdHeader("ascii", {
  POINTS: 1,
  FIELDS: "x y z roll pitch yaw",
  SIZE: undefined,
  TYPE: undefined,
  COUNT: undefined,
});
const SLAM_FOLDERS = {
  lioSam: {
    "GlobalMap.pcd": ALL,
    "CornerMap.pcd": WEST,
    "SurfMap.pcd": EAST,
    "trajectory.pcd": PATH,
    "transformations.pcd": PATH,
  },
  scLioSam: { "cloudGlobal.pcd": ALL, "cloudCorner.pcd": PATH, "cloudSurf.pcd": PATH, "cloudKeyPoses3D.pcd": PATH },
  fastLioSam: { "GlobalMap.pcd": ALL, "filterGlobalMap.pcd": PATH, "keys.pcd": `${POSES}3 3 3 0 0 0\n` },
  legoLoam: { "finalCloud.pcd": ALL, "cornerMap.pcd": PATH, "surfaceMap.pcd": PATH, "trajectory.pcd": PATH },
  legoLoamFar: { "finalCloud.pcd": PATH, "cornerMap.pcd": WEST, "surfaceMap.pcd": EAST },
  fastLivo: { "all_raw_points.pcd": ALL, "all_downsampled_points.pcd": PATH },
  keyframes: { "map.pcd": ALL, "000001.pcd": PATH, "path.pcd": PATH },
  fastLio: { "scans.pcd": WEST, "scans_1.pcd": EAST },
  places: { "garden_path.pcd": WEST, "surface.pcd": EAST },
};

const root = t.testdir({
  ...SLAM_FOLDERS,
  graph: { "graph.g2o": "", "000000": { "cloud.pcd": WEST } },
  strays: {
    "a.pcd": WEST,
    b: EAST,
    "empty.pcd": pcd(),
    "poses.txt": "7 7 7\n",
    "._a.pcd": "?",
    "a.pcd.bak": pcd(7, 7, 7),
  },
  autoware: { "pointcloud_map_metadata.yaml": METADATA, pointcloud_map: { "a.pcd": WEST, "b.PCD": EAST } },
  grids: { "a.yaml": grid(0), "b.yaml": grid(4), "wall.pgm": "P2 2 1 1 0 1\n" },
  versions: { "map.pcd": WEST, "map_old.pcd": WEST },
  damaged: { "a.pcd": WEST, "b.pcd": "version https://git-lfs.github.com/spec/v1\n" },
  none: { "poses.csv": "1,2,3\n" },
});
const read = (name) => readMap(join(root, name));

t.test("tiles are one map, and what is left out or missing is named", async (t) => {
  const strays = await read("strays");
  t.strictSame([[...strays.points], strays.warnings], [WHOLE, ["Not read as tiles: a.pcd.bak, poses.txt."]]);
  for (const name of ["autoware", "autoware/pointcloud_map"]) {
    const { points, warnings } = await read(name);
    t.strictSame([[...points], warnings], [WHOLE, ["Its metadata lists tiles that are not there: lost.pcd."]]);
  }
  t.strictSame([...(await read("grids")).points], [1, 1, 0, 5, 1, 0]);
  t.match((await read("versions")).warnings, [/map\.pcd and map_old\.pcd cover the same ground/]);
});

t.test("a SLAM program's folder gives its map once, without its path", async (t) => {
  for (const name of Object.keys(SLAM_FOLDERS)) t.strictSame([...(await read(name)).points], WHOLE, name);
  t.strictSame((await read("lioSam")).warnings, [
    "Left out as the sensor's path, which is no part of the map: trajectory.pcd, transformations.pcd.",
    "Left out as parts or copies of GlobalMap.pcd: CornerMap.pcd, SurfMap.pcd.",
  ]);
  await t.rejects(read("graph"), inputError(/keyframes, each in its own frame\. Export the map/));
});

t.test("a damaged tile is an error, and so is a folder without tiles", async (t) => {
  await t.rejects(read("damaged"), inputError(/b\.pcd: it is a Git LFS pointer/));
  await t.rejects(read("none"), inputError(/none: it is a folder without tiles.*poses\.csv/));
});

t.test("merging drops exactly the points that an earlier tile has", async (t) => {
  const tile = fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(1)), { minLength: 1, maxLength: 80, size: "max" });
  const property = fc.property(fc.array(tile, { minLength: 1, maxLength: 4 }), (tiles) => {
    const merged = new PointCollector();
    mergeTiles(
      tiles.map((points) => Float64Array.from(points.flat())),
      merged,
    );
    const expected = tiles.flatMap((points, i) => {
      const earlier = new Set(tiles.slice(0, i).flat().map(String));
      return points.filter((point) => !earlier.has(String(point)));
    });
    return String(merged.finish("").points) === String(expected);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});
