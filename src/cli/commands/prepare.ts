import { InputError, messageOf } from "../../errors/input-error.js";
import { defaultCacheFolder, MapCache } from "../../files/map-cache.js";
import { type Command, EXIT } from "../command.js";
import { loadMapAloud } from "../input-files.js";
import { aligned } from "../layout.js";
import { printable } from "../terminal.js";

export const PREPARE: Command = {
  name: "prepare",
  operands: ["MAP"],
  summary: "Build the map's tables ahead of time, so that later starts only read them.",
  flags: [{ name: "--json", description: "Print one line of JSON." }],
  takesSettings: true,
  examples: [
    ["Give the cutoff, scale and memory limit that will be used later", "goicp prepare map.pcd --config params.yaml"],
  ],
  async run(invocation) {
    const { operands, flags, terminal } = invocation;
    const [file] = operands;
    const folder = defaultCacheFolder();
    if (folder === false) throw new InputError("GOICP_CACHE is off, so there is nowhere to keep the tables.");
    const store = new MapCache(folder);
    const localizer = await loadMapAloud(file, invocation, store);
    await localizer.close();
    const { outcome } = store;
    if (!outcome || "error" in outcome) {
      throw new InputError(
        `${folder}: the tables could not be saved (${messageOf(outcome?.error)}). Set GOICP_CACHE to a writable folder.`,
      );
    }
    const { pointCount, spacingM, memoryMb, hash } = localizer.map;
    if (flags.has("--json")) {
      terminal.printJson({
        file,
        points: pointCount,
        spacing_m: spacingM,
        memory_mb: memoryMb,
        map_hash: hash,
        tables: outcome.path,
        was_prepared: outcome.wasThere,
      });
    } else {
      const rows = Object.entries({
        points: `${pointCount.toLocaleString("en")}, about ${spacingM.toPrecision(2)} m apart`,
        tables: `${Math.ceil(memoryMb)} MB, ${outcome.wasThere ? "already" : "now"} in ${printable(outcome.path)}`,
      });
      terminal.print(`${terminal.paint("bold", printable(file))}\n${aligned(rows)}`);
    }
    return EXIT.success;
  },
};
