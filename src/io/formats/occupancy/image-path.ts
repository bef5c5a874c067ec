// Savers write the image's path as it was on their machine, and maps are copied from there.
import { readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, extname, isAbsolute } from "node:path";
import { InputError } from "../../../core/errors/input-error.js";

export const IMAGE_NAME = /\.(p[bgpn]m|png|bmp|jpe?g)$/i;

const exists = (path: string): Promise<boolean> => stat(path).then(Boolean, () => false);

function pathAsWritten(image: string, folder: string): string {
  if (image.startsWith("~/")) return homedir() + image.slice(1);
  // Not `join`, which would resolve ".." without regard to links.
  return isAbsolute(image) ? image : `${folder}/${image}`;
}

/** The path of a map's image: where its YAML file says, or else, with a warning, under that name beside the file. */
export async function findImage(image: string, yamlPath: string): Promise<{ path: string; warnings: string[] }> {
  const folder = dirname(yamlPath);
  const portable = image.replace(/^file:\/\//i, "").replaceAll("\\", "/");
  const written = [image, portable].map((spelling) => pathAsWritten(spelling, folder));
  for (const path of written) if (await exists(path)) return { path, warnings: [] };

  const names = await readdir(folder).catch((): string[] => []);
  const wanted = basename(portable);
  // Windows and macOS ignore letter case, and macOS stores accents apart from their letters.
  const folded = (name: string): string => name.normalize().toLowerCase();
  const alike = names.includes(wanted) ? [wanted] : names.filter((name) => folded(name) === folded(wanted));
  if (alike.length === 1) {
    const warning = `Its image ${image} is not there, so ${alike[0]} beside it was read. Write "image: ${alike[0]}".`;
    return { path: `${folder}/${alike[0]}`, warnings: [warning] };
  }
  // A renamed pair is likely, but it may as well be another map, with another origin.
  const stemOf = (name: string): string => basename(name, extname(name));
  const twin = names.find((name) => IMAGE_NAME.test(name) && [yamlPath, wanted].map(stemOf).includes(stemOf(name)));
  if (!twin) return { path: written[0], warnings: [] };
  throw new InputError(`${written[0]}: no such file. If ${twin} beside it is the map's image, write "image: ${twin}".`);
}
