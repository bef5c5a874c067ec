import { parse } from "@foxglove/rosmsg";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";
import t from "tap";
import { cloudFromLivox } from "../../../../dist/io/formats/messages/livox.js";
import { decodePointCloud2 } from "../../../../dist/io/formats/messages/point-cloud2.js";
import { timesOfPointCloud2 } from "../../../../dist/io/formats/messages/point-times.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { InputError } from "../../../../dist/index.js";

const DEFINITION = `int32 sec\nuint32 nanosec\nstring frame_id
uint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\nlivox/CustomPoint[] points\n${"=".repeat(80)}
MSG: livox/CustomPoint\nuint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\nuint8 reflectivity\nuint8 tag\nuint8 line`;
const POINTS = [
  [1, 2, 3],
  [0, 0, 0],
  [-4, 5, 0.5],
].map(([x, y, z], i) => ({ offset_time: 5e7 * i, x, y, z, tag: 255 }));
const written = (frame_id, points = POINTS) =>
  new MessageWriter(parse(DEFINITION, { ros2: true })).writeMessage({ sec: 7, nanosec: 9, frame_id, points });

t.test("its returns and their times are read, however the frame's name pads it", async (t) => {
  for (let length = 0; length <= 12; length++) {
    const cloud = cloudFromLivox(written("f".repeat(length)));
    t.strictSame(cloud.header, { stamp: { sec: 7, nanosec: 9 }, frame_id: "f".repeat(length) });
    t.strictSame(
      [[...decodePointCloud2(cloud)], [...timesOfPointCloud2(cloud, 7)]],
      [
        [1, 2, 3, -4, 5, 0.5],
        [0, 0.1],
      ],
    );
  }
  t.equal(cloudFromLivox(written("livox_frame", [])).width, 0);
});

t.test("a cut message is refused, and a damaged one throws nothing else", async (t) => {
  const [whole, random] = [written("livox_frame"), seededRandom(1)];
  const outcomeOf = (bytes) => {
    try {
      return (decodePointCloud2(cloudFromLivox(bytes)), "read");
    } catch (error) {
      return error instanceof InputError ? "refused" : error;
    }
  };
  t.strictSame(new Set(Array.from(whole, (_, length) => outcomeOf(whole.subarray(0, length)))), new Set(["refused"]));
  const damaged = Array.from({ length: 2000 }, () =>
    outcomeOf(whole.map((byte) => (random() < 0.03 ? 256 * random() : byte))),
  );
  t.strictSame([...new Set(damaged)].sort(), ["read", "refused"]);
});
