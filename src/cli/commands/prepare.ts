import { TiledLocalizer } from "../../core/engine/tiled/tiled-localizer.js";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import { defaultCacheFolder, MapCache } from "../../io/stored/map-cache.js";
import { flagName } from "../../core/settings/spelling.js";
import { SETTING_NAMES, type SettingName } from "../../core/settings/table.js";
import { type Command, EXIT } from "../command.js";
import { warnIfGiven } from "../idle-flags.js";
import { loadMapAloud } from "../input-files.js";
import { aligned } from "../layout.js";
import { printable } from "../terminal.js";

const OPENING_SETTINGS: readonly SettingName[] = [
  "cutoffM",
  "mapScale",
  "mapSliceM",
  "mapUp",
  "mapVoxelM",
  "maxMemoryMb",
  "maxRangeM",
  "region",
  "threads",
];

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
    const ofSearches = SETTING_NAMES.filter((name) => !OPENING_SETTINGS.includes(name));
    warnIfGiven(ofSearches.map(flagName), "a search", invocation);
    const store = new MapCache(folder);
    const localizer = await loadMapAloud(file, invocation, store);
    const onProgress = (share: number): void => terminal.status(`Building tiles ${Math.floor(100 * share)}%  ${file}`);
    const preparing = localizer instanceof TiledLocalizer ? localizer.prepare(onProgress) : undefined;
    const tiles = await Promise.resolve(preparing).finally(() => localizer.close());
    if (tiles && tiles.kept < tiles.wanted) {
      const full = `The cache has room for ${tiles.kept} of ${tiles.wanted} tiles, and a search builds the others when it needs them.`;
      terminal.warn(`${full} Raise GOICP_CACHE_GB, or give the region that matters.`);
    }
    const { outcome } = store;
    if (!outcome || "error" in outcome) {
      throw new InputError(
        `${folder}: the tables could not be saved (${messageOf(outcome?.error)}). Set GOICP_CACHE to a writable folder.`,
      );
    }
    const { pointCount, spacingM, memoryMb, hash, tiles: tiling } = localizer.map;
    if (flags.has("--json")) {
      terminal.printJson({
        file,
        points: pointCount,
        spacing_m: spacingM,
        memory_mb: memoryMb,
        map_hash: hash,
        tables: tiles ? folder : outcome.path,
        was_prepared: !store.hasWritten,
        tiles: tiles && { count: tiling!.count, prepared: tiles.kept, range_m: tiling!.rangeM },
      });
    } else {
      const when = store.hasWritten ? "now" : "already";
      const rows = Object.entries({
        points: `${pointCount.toLocaleString("en")}, about ${spacingM.toPrecision(2)} m apart`,
        ...(tiling && { tiles: `${tiling.count}, for scans that reach ${tiling.rangeM} m` }),
        tables: tiles
          ? `those of ${tiles.kept} of the tiles, ${when} in ${printable(folder)}`
          : `${Math.ceil(memoryMb)} MB, ${when} in ${printable(outcome.path)}`,
      });
      terminal.print(`${terminal.paint("bold", printable(file))}\n${aligned(rows)}`);
    }
    return EXIT.success;
  },
};
