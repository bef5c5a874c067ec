import t from "tap";
import { readCloud } from "../../../dist/io/formats/read-cloud.js";
import { UTM_POINTS, writtenPath } from "./sample-files.js";

t.test("georeferenced clouds from other writers read back exactly", async (t) => {
  for (const name of ["pypcd4.pcd", "open3d.pcd", "open3d.ply", "laspy-1.2.laz", "laspy-1.4.las", "laspy-1.4.laz"]) {
    const { points, warnings } = await readCloud(writtenPath(name));
    t.strictSame([[...points], warnings], [UTM_POINTS, []], name);
  }
});
