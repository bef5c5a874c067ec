// Prepared maps on disk. A file is one line of JSON, the image, and the SHA-256 of both. Only an exact match is used,
// since a wrong table is a false proof; anything else is built again from the map.
import { createHash, randomUUID } from "node:crypto";
import { type FileHandle, mkdir, open, readdir, rename, rm, stat, utimes } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import type { MapStore } from "../../core/engine/map-store.js";
import { InputError } from "../../core/errors/input-error.js";

const FORMAT = "goicp prepared map";
const VERSION = 1;
const MAX_HEADER_BYTES = 1 << 16;
const DIGEST_BYTES = 32;
/** Small enough that hashing one does not hold up the event loop. */
const SLICE_BYTES = 4 << 20;
const DEFAULT_FOLDER_GB = 4;
const OWN_FILE = /^[0-9a-f]{64}\.tables(\.[0-9a-f-]{36}\.part)?$/;
const ABANDONED_AFTER_MS = 3_600_000;

interface Header {
  readonly format: string;
  readonly version: number;
  readonly key: string;
  readonly imageBytes: number;
  readonly description: unknown;
}

/** GOICP_CACHE names the folder, or is `off`. */
export function defaultCacheFolder(): string | false {
  const { GOICP_CACHE, XDG_CACHE_HOME } = process.env;
  if (GOICP_CACHE) return GOICP_CACHE !== "off" && GOICP_CACHE;
  return join(XDG_CACHE_HOME || join(homedir(), ".cache"), "goicp_localizer", "maps");
}

/** GOICP_CACHE_GB sets the folder's limit. */
function defaultCacheBytes(): number {
  const { GOICP_CACHE_GB } = process.env;
  const gigabytes = GOICP_CACHE_GB ? Number(GOICP_CACHE_GB) : DEFAULT_FOLDER_GB;
  if (!(gigabytes > 0)) throw new InputError(`GOICP_CACHE_GB must be a number above 0, not "${GOICP_CACHE_GB}".`);
  return gigabytes * 2 ** 30;
}

async function readChecked(file: FileHandle, key: string, image: Uint8Array): Promise<unknown> {
  const { buffer: start } = await file.read(Buffer.alloc(MAX_HEADER_BYTES), 0, MAX_HEADER_BYTES, 0);
  const line = start.subarray(0, start.indexOf("\n") + 1);
  const { format, version, key: storedKey, imageBytes, description } = JSON.parse(line.toString()) as Header;
  if (format !== FORMAT || version !== VERSION || storedKey !== key || imageBytes > image.length) return undefined;
  if ((await file.stat()).size !== line.length + imageBytes + DIGEST_BYTES) return undefined;
  const hash = createHash("sha256").update(line);
  const readSlice = (at: number): Promise<unknown> =>
    file.read(image, at, Math.min(SLICE_BYTES, imageBytes - at), line.length + at);
  // The next slice is read while this one is hashed.
  await readSlice(0);
  for (let at = 0; at < imageBytes; at += SLICE_BYTES) {
    const next = at + SLICE_BYTES < imageBytes ? readSlice(at + SLICE_BYTES) : undefined;
    hash.update(image.subarray(at, Math.min(imageBytes, at + SLICE_BYTES)));
    await next;
  }
  const { buffer: digest } = await file.read(Buffer.alloc(DIGEST_BYTES), 0, DIGEST_BYTES, line.length + imageBytes);
  return digest.equals(hash.digest()) ? description : undefined;
}

async function writeChecked(file: FileHandle, header: Header, image: Uint8Array): Promise<void> {
  const hash = createHash("sha256");
  const append = async (bytes: Uint8Array): Promise<void> => {
    const written = file.appendFile(bytes);
    hash.update(bytes);
    await written;
  };
  await append(Buffer.from(`${JSON.stringify(header)}\n`));
  for (let at = 0; at < image.length; at += SLICE_BYTES) await append(image.subarray(at, at + SLICE_BYTES));
  await file.appendFile(hash.digest());
}

export class MapCache implements MapStore {
  /** The file that holds the last map opened, or why there is none. */
  outcome: { path: string; wasThere: boolean } | { error: unknown } | undefined;
  hasWritten = false;

  constructor(
    private readonly folder: string,
    readonly maxBytes = defaultCacheBytes(),
  ) {}

  async read(key: string, image: Uint8Array): Promise<unknown> {
    const path = this.pathOf(key);
    const file = await open(path).catch(() => undefined);
    const description = file && (await readChecked(file, key, image).catch(() => undefined));
    await file?.close();
    if (description === undefined) return undefined;
    this.outcome = { path, wasThere: true };
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return description;
  }

  /** A full or read-only disk costs the next start its time, and nothing else. */
  async write(key: string, description: unknown, image: Uint8Array): Promise<void> {
    const path = this.pathOf(key);
    const part = `${path}.${randomUUID()}.part`;
    try {
      await mkdir(this.folder, { recursive: true });
      const file = await open(part, "ax");
      const header = { format: FORMAT, version: VERSION, key, imageBytes: image.length, description };
      await writeChecked(file, header, image).finally(() => file.close());
      await rename(part, path);
      this.outcome = { path, wasThere: false };
      this.hasWritten = true;
    } catch (error) {
      this.outcome = { error };
      await rm(part, { force: true }).catch(() => undefined);
      return;
    }
    // Another process may be evicting too.
    await this.evict(path).catch(() => undefined);
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.tables`);
  }

  /** Removes the least recently used of our own files beyond the limit, and what interrupted writes left. */
  private async evict(newest: string): Promise<void> {
    const paths = (await readdir(this.folder))
      .filter((name) => OWN_FILE.test(name))
      .map((name) => join(this.folder, name));
    const files = await Promise.all(paths.map(async (path) => ({ path, stats: await stat(path) })));
    let bytes = 0;
    for (const { path, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      const isSpare = path.endsWith(".part")
        ? Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS
        : (bytes += stats.size) > this.maxBytes;
      if (isSpare && path !== newest) await rm(path, { force: true });
    }
  }
}
