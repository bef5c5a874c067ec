const CONVERT = "Convert it to PCD or PLY.";

/* eslint-disable no-control-regex -- file signatures hold control characters */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the cloud itself. Fetch it with: git lfs pull"],
  [/^\/annex\/objects\//, "a git-annex pointer, not the cloud itself. Fetch it with: git annex get"],
  [/^\s*<(!doctype html|html|head|body|!--)/i, "a web page, not a cloud. Download the raw file instead."],
  [/^\s*<[?!a-z]/i, "XML, not a cloud. If it was downloaded, it may be the server's error page."],
  [/^\s*(\{|\[\s*[[{])/, "JSON, not a cloud."],
  [/^(\x1f\x8b|PK\x03\x04|BZh\d|\xfd7zXZ|7z\xbc\xaf)/, "a compressed archive. Unpack it first."],
  [/^\x28\xb5\x2f\xfd/, "compressed with zstd. Unpack it first, with: zstd -d FILE"],
  [/^(\x89PNG|\xff\xd8\xff|P[1-6]\s)/, "an image, not a cloud. For a Nav2 map, give its YAML file."],
  [/^# vtk DataFile/, `a VTK file. ${CONVERT}`],
  [/^(\x89MCAP|SQLite format 3|#ROS(BAG|RECORD|LOG) V)/, "a bag or a database, not a single cloud."],
];
/* eslint-enable no-control-regex */

/** Completes "it is ..." for files that are often given in place of a cloud. */
export function describeOtherFile(head: string): string | undefined {
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}
