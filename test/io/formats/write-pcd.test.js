import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";

function decode(bytes) {
  const start = Buffer.from(bytes).indexOf("DATA binary\n") + "DATA binary\n".length;
  const header = Buffer.from(bytes).toString("ascii", 0, start);
  const Floats = header.includes("SIZE 8 8 8") ? Float64Array : Float32Array;
  return { header, points: new Floats(bytes.slice(start).buffer) };
}

t.test("a building's coordinates are written as float32", async (t) => {
  const points = Float64Array.of(0.1, -200.3, 3, NaN, NaN, NaN);
  const file = decode(encodePcd(points));
  t.match(file.header, /SIZE 4 4 4\n.*WIDTH 2\nHEIGHT 1\n.*POINTS 2\n/s);
  t.strictSame(file.points, Float32Array.from(points));
});

t.test("georeferenced coordinates keep every digit", async (t) => {
  const points = Float64Array.of(1, 2, 3, 691_234.567, 5_334_567.891, 512.3);
  t.strictSame(decode(encodePcd(points)).points, points);
});
