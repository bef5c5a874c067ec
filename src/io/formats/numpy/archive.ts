import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, sourceOfBytes } from "../bytes/byte-source.js";
import type { Cloud } from "../cloud.js";
import { excerpt } from "../text/lines.js";
import { readNpy } from "./array.js";
import { MAX_HEADER_BYTES, readArrayHeader } from "./header.js";
import { describeShape, layOutArray } from "./layout.js";
import { listMembers, type Member } from "./zip.js";

const MAX_ARRAY_BYTES = 2 ** 30;
const CLOUD_NAME = /^(points?|pts|xyz|(point_?)?cloud|pcd?|coords?|coordinates|positions?|vertices)$/i;
/** Arrays that have the shape of a cloud, but are none. */
const OTHER_NAME = /normal|colou?r|rgb|pose|transform|intrinsic|extrinsic|faces|triangles/i;
const LISTED_ARRAYS = 4;

interface Candidate {
  readonly member: Member;
  readonly name: string;
  readonly label: string;
  readonly fits: boolean;
}

async function inspect(member: Member): Promise<Candidate> {
  const name = member.name.replace(/\.npy$/, "");
  const header = await readArrayHeader({ ...sourceOfBytes(await member.unpack(MAX_HEADER_BYTES)), size: member.size });
  const label = `${excerpt(name)} (${describeShape(header.shape).slice(0, 30)})`;
  try {
    layOutArray(header);
    return { member, name, label, fits: !OTHER_NAME.test(name) };
  } catch (error) {
    if (error instanceof InputError) return { member, name, label, fits: false };
    throw error;
  }
}

function list(arrays: readonly Candidate[]): string {
  const labels = arrays.slice(0, LISTED_ARRAYS).map(({ label }) => label);
  return labels.join(", ") + (arrays.length > LISTED_ARRAYS ? ` and ${arrays.length - LISTED_ARRAYS} more` : "");
}

/** The only array, the only one that is named as a cloud, or else the only one that could be a cloud. */
function choose(arrays: readonly Candidate[]): Candidate {
  const fitting = arrays.filter(({ fits }) => fits);
  const chosen = [arrays, fitting.filter(({ name }) => CLOUD_NAME.test(name)), fitting].find((set) => set.length === 1);
  if (chosen) return chosen[0];
  if (arrays.length === 0) throw new InputError("its zip archive lists no array.");
  const cause =
    fitting.length > 0 ? `several arrays could be the cloud: ${list(fitting)}` : `no array is a cloud: ${list(arrays)}`;
  throw new InputError(`${cause}. Save the points as an array of N x 3, alone or under the name "points".`);
}

export async function readNpz(source: ByteSource): Promise<Cloud> {
  const arrays: Candidate[] = [];
  for (const member of await listMembers(source)) if (member.name.endsWith(".npy")) arrays.push(await inspect(member));
  const chosen = choose(arrays);
  const { member, name, label } = chosen;
  if (member.size > MAX_ARRAY_BYTES) {
    throw new InputError(`its array ${label} is over the limit of 1 GiB in an archive. Save it with numpy.save.`);
  }
  const cloud = await readNpy(sourceOfBytes(await member.unpack(member.size)));
  const others = arrays.filter((array) => array !== chosen);
  const doubts =
    others.length > 0 && !CLOUD_NAME.test(name) ? [`Read ${label} as the cloud, not ${list(others)}.`] : [];
  return { ...cloud, format: "NumPy npz", warnings: [...cloud.warnings, ...doubts] };
}
