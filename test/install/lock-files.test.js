import { readFileSync } from "node:fs";
import t from "tap";

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"));

for (const lockFile of ["package-lock.json", "scripts/rclnodejs/package-lock.json"]) {
  t.test(`${lockFile} pins by checksum and names no registry`, async (t) => {
    const packages = Object.entries(read(lockFile).packages).filter(([path]) => path !== "");
    const faulty = packages.filter(([, { resolved, integrity, inBundle }]) => resolved || !(integrity || inBundle));
    t.ok(packages.length > 0);
    t.strictSame(faulty, []);
  });
}

t.test("rclnodejs is only an optional peer, at the version that is built", async (t) => {
  const manifest = read("package.json");
  const built = read("scripts/rclnodejs/package-lock.json").packages["node_modules/rclnodejs"];
  t.equal(manifest.peerDependencies.rclnodejs, built.version);
  t.equal(manifest.peerDependenciesMeta.rclnodejs.optional, true);
  t.notOk(read("package-lock.json").packages["node_modules/rclnodejs"], "npm ci would fail without ROS");
});
