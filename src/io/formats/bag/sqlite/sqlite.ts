import { InputError } from "../../../../core/errors/input-error.js";
import type { ByteSource } from "../../bytes/byte-source.js";
import { type Channel, shortTypeName, type Storage } from "../storage.js";
import { type Cell, Pages } from "./pages.js";
import { type Value, valuesOf } from "./record.js";

interface Table {
  readonly root: number;
  readonly columns: readonly string[];
}

type Row = Partial<Record<string, Value>>;

const CATALOGUE: Table = { root: 1, columns: ["type", "name", "tbl_name", "rootpage", "sql"] };

const textIn = (value: Value | undefined): string => (typeof value === "string" ? value : "");

async function rowOf(pages: Pages, { columns }: Table, cell: Cell): Promise<Row> {
  const values = valuesOf(await pages.wholeRecord(cell));
  return { ...Object.fromEntries(columns.map((column, i) => [column, values[i]])), id: BigInt(cell.rowId) };
}

async function rowsOf(pages: Pages, table: Table | undefined): Promise<Row[]> {
  const rows: Row[] = [];
  if (table) for await (const cell of pages.cells(table.root)) rows.push(await rowOf(pages, table, cell));
  return rows;
}

/** Each version of rosbag2 has added columns, so they are found by name. */
function tableOf({ rootpage, sql }: Row): Table {
  const declarations = textIn(sql)
    .replace(/^[^(]*\(/, "")
    .split(",");
  return { root: Number(rootpage), columns: declarations.map((declaration) => /\w+/.exec(declaration)?.[0] ?? "") };
}

async function openTables(
  source: ByteSource,
): Promise<{ pages: Pages; messages: Table; channels: Map<bigint, Channel> }> {
  const pages = await Pages.open(source);
  const catalogue = (await rowsOf(pages, CATALOGUE)).filter(({ type }) => type === "table");
  const tables = new Map(catalogue.map((row) => [row.name, tableOf(row)]));
  const messages = tables.get("messages");
  if (!messages?.columns.includes("topic_id") || !tables.has("topics")) {
    throw new InputError("it is a database without the tables topics and messages, so it is not a bag.");
  }
  const definitions = (await rowsOf(pages, tables.get("message_definitions"))).filter(
    (row) => row.encoding === "ros2msg",
  );
  const channels = new Map<bigint, Channel>();
  for (const { id, name, type, serialization_format } of await rowsOf(pages, tables.get("topics"))) {
    channels.set(id as bigint, {
      topic: textIn(name),
      type: shortTypeName(textIn(type)),
      encoding: textIn(serialization_format),
      definition: textIn(definitions.find((row) => row.topic_type === type)?.encoded_message_definition),
    });
  }
  return { pages, messages, channels };
}

/** Each message's channel, which the leaf page holds, and a way to fetch the rest from the overflow pages. */
async function* entries(source: ByteSource): AsyncGenerator<{ channel: Channel; row: () => Promise<Row> }> {
  const { pages, messages, channels } = await openTables(source);
  const column = messages.columns.indexOf("topic_id");
  for await (const cell of pages.cells(messages.root)) {
    const channel = channels.get(valuesOf(cell.local, column + 1)[column] as bigint);
    if (channel) yield { channel, row: () => rowOf(pages, messages, cell) };
  }
}

/** Every read is checked against its page or row, and one outside is a `RangeError`. */
function damage(error: unknown, count: number): unknown {
  if (!(error instanceof RangeError)) return error;
  return new InputError(`it is damaged after ${count} messages: a row does not fit its page.`, { cause: error });
}

export const SQLITE: Storage = {
  format: "sqlite3",

  async topics(source) {
    const counts = new Map<Channel, number>();
    try {
      for await (const { channel } of entries(source)) counts.set(channel, (counts.get(channel) ?? 0) + 1);
    } catch (error) {
      throw damage(
        error,
        [...counts.values()].reduce((sum, count) => sum + count, 0),
      );
    }
    return [...counts].map(([{ topic, type }, messages]) => ({ name: topic, type, messages }));
  },

  async *messages(source, topics) {
    let count = 0;
    try {
      for await (const { channel, row } of entries(source)) {
        if (topics.includes(channel.topic)) {
          const { timestamp, data } = await row();
          if (typeof timestamp !== "bigint" || !(data instanceof Uint8Array)) throw new RangeError("not a message");
          yield { channel, logTimeNs: timestamp, data };
        }
        count++;
      }
    } catch (error) {
      throw damage(error, count);
    }
  },
};
