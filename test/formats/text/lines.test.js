import t from "tap";
import { sourceOfBytes } from "../../../dist/formats/bytes/byte-source.js";
import { CHUNK_BYTES } from "../../../dist/formats/bytes/cursor.js";
import { forEachLine } from "../../../dist/formats/text/lines.js";

t.test("a line end on the edge of a chunk is one line end", async (t) => {
  for (const end of ["\n", "\r\n", "\r"]) {
    for (let shift = -5; shift <= 1; shift++) {
      const expected = ["a", "b".repeat(CHUNK_BYTES - 4 + shift), "c", "", "d"];
      const seen = [];
      const source = sourceOfBytes(Buffer.from(["a", ...expected].join(end)));
      const last = await forEachLine(source, { offset: 0, line: 1 }, (_, start, stop) => seen.push(stop - start));
      t.strictSame([last, seen], [6, [1, ...expected.map(({ length }) => length)]], `${JSON.stringify(end)} ${shift}`);
    }
  }
});
