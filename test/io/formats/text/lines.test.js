import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { CHUNK_BYTES } from "../../../../dist/io/formats/bytes/cursor.js";
import { forEachLine, readHeader } from "../../../../dist/io/formats/text/lines.js";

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

t.test("a line or a header that is too long is told the limit, and a damaged header is not", async (t) => {
  const endless = { size: 2 ** 40, read: async (_, length) => Buffer.alloc(length, "1 ") };
  await t.rejects(
    forEachLine(endless, { offset: 0, line: 1 }, () => {}),
    /line 1 is longer than the limit of 64 MiB/,
  );
  const headerOf = (line) =>
    readHeader(sourceOfBytes(Buffer.from(`ply\n${line.repeat(1100)}end_header\n`)), "end_header");
  await t.rejects(headerOf(`comment ${"a".repeat(1000)}\n`), /longer than the limit of 1 MiB/);
  await t.rejects(headerOf(`${"1".repeat(1000)}\n`), /cut short or damaged/);
});
