import { randomUUID } from "node:crypto";
import { readSync } from "node:fs";
import { type FileHandle, mkdir, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { namingFile } from "../../core/errors/file-error.js";
import type { Spill } from "../../core/tiles/point-store.js";

/** Its name is removed at once, so its space is freed however the process ends, and nothing else can change it. */
async function openNameless(folder: string): Promise<{ file: FileHandle; folder: string }> {
  await mkdir(folder, { recursive: true });
  const path = join(folder, `goicp-${randomUUID()}.points`);
  const file = await open(path, "ax+", 0o600);
  await rm(path);
  return { file, folder };
}

/** In `wantedFolder` if that can be written, since the system's temporary folder may itself be in memory. */
export async function openSpill(wantedFolder: string | false): Promise<Spill> {
  const wanted = wantedFolder === false ? undefined : await openNameless(wantedFolder).catch(() => undefined);
  const { file, folder } = wanted ?? (await namingFile(tmpdir(), () => openNameless(tmpdir())));
  const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
    new Uint8Array(buffer, byteOffset, byteLength);
  let length = 0;
  return {
    async append(values) {
      await namingFile(`keeping its points in ${folder}`, () => file.appendFile(bytesOf(values)));
      return (length += values.length) - values.length;
    },
    read(first, values) {
      const bytes = bytesOf(values);
      for (let done = 0; done < bytes.length;) {
        const count = readSync(file.fd, bytes, done, bytes.length - done, 8 * first + done);
        if (count === 0) throw new Error(`the map's points in ${folder} end early`);
        done += count;
      }
    },
    close: () => file.close(),
  };
}
