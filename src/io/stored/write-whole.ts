import { randomUUID } from "node:crypto";
import { access, constants, copyFile, link, lstat, open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";

/** Finds out before long work whether its result can be written. `howToOverwrite` is for the message. */
export function checkWritable(path: string, overwrite: boolean, howToOverwrite: string): Promise<void> {
  return namingFile(path, async () => {
    await access(dirname(path), constants.W_OK);
    const present = await lstat(path).catch(() => undefined);
    if (present?.isDirectory()) throw new InputError("it is a folder. Name a file.");
    if (present && !overwrite)
      throw new InputError(`it exists. Name another file, or replace it with ${howToOverwrite}.`);
  });
}

/** Unlike a rename, a link fails when the name is taken. Where the file system has no links, a copy does the same. */
async function placeNew(part: string, path: string): Promise<void> {
  await link(part, path).catch(() => copyFile(part, path, constants.COPYFILE_EXCL));
}

/** A reader finds the earlier file or the whole new one, even after a power cut. */
export function writeWhole(path: string, content: string | Uint8Array, overwrite: boolean): Promise<void> {
  return namingFile(path, async () => {
    const part = join(dirname(path), `.${randomUUID()}.part`);
    try {
      const file = await open(part, "wx");
      await file
        .writeFile(content)
        .then(() => file.sync())
        .finally(() => file.close());
      await (overwrite ? rename(part, path) : placeNew(part, path));
    } finally {
      await rm(part, { force: true });
    }
  });
}
