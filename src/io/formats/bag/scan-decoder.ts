import type { Points } from "../../../core/geometry/vector.js";
import type { DepthImageLayout } from "../messages/depth-image.js";
import { decodeLaserScan, firstEchoes, type LaserScanLayout, type MultiEchoLayout } from "../messages/laser-scan.js";
import { decodePointCloud2, isPlanar, type PointCloud2Layout } from "../messages/point-cloud2.js";
import { cloudFromList, type ListedPoint } from "../messages/point-list.js";
import { timesOfLaserScan, timesOfPointCloud2 } from "../messages/point-times.js";
import { decodeMessage } from "./message-decoder.js";
import type { DepthReader } from "./recorded-camera.js";
import { isLaser, MULTI_ECHO_TYPE } from "./scan-types.js";
import { frameOf, type Header, nsFromHeader, secondsFromNs } from "./stamp.js";
import type { StoredMessage } from "./storage.js";

export interface RecordedScan {
  readonly frame: string;
  /** The header's stamp, or the time of recording when that is zero. */
  readonly stampNs: bigint;
  readonly stampS: number;
  /** The returns, in `frame`. */
  readonly points: Points;
  /** How many points, beams or pixels were no return. */
  readonly dropped: number;
  /** When each return was measured, in seconds after the stamp, if the message says. */
  pointTimesS(): Float64Array | undefined;
}

interface Returns {
  readonly points: Points;
  /** With those that were no return. */
  readonly count: number;
  readonly timesS?: (stampS: number) => Float64Array | undefined;
}

type CloudFields = PointCloud2Layout | { readonly points: readonly ListedPoint[] };

function returnsOfLaser(scan: LaserScanLayout): Returns {
  return { points: decodeLaserScan(scan), count: scan.ranges.length, timesS: () => timesOfLaserScan(scan) };
}

function returnsOfCloud(fields: CloudFields, onPlanar: () => void): Returns {
  const cloud = "points" in fields ? cloudFromList(fields.points) : fields;
  const points = decodePointCloud2(cloud);
  if (points.length > 0 && isPlanar(cloud)) onPlanar();
  return { points, count: cloud.width * cloud.height, timesS: (stampS) => timesOfPointCloud2(cloud, stampS) };
}

/** An image needs `readDepth`. */
export function decodeScan(
  message: StoredMessage,
  warn: (sentence: string) => void,
  readDepth?: DepthReader,
): RecordedScan {
  const { type, topic } = message.channel;
  function returnsOf(fields: unknown): Returns {
    if (readDepth) return readDepth(fields as DepthImageLayout);
    if (type === MULTI_ECHO_TYPE) return returnsOfLaser(firstEchoes(fields as MultiEchoLayout));
    if (isLaser(type)) return returnsOfLaser(fields as LaserScanLayout);
    return returnsOfCloud(fields as CloudFields, () => warn(`${topic} has no field z, so it was read as planar.`));
  }
  return decodeMessage(message, (fields: { header: Header }) => {
    const { points, count, timesS } = returnsOf(fields);
    const stampNs = nsFromHeader(fields.header) || message.logTimeNs;
    const stampS = secondsFromNs(stampNs);
    const dropped = count - points.length / 3;
    return { frame: frameOf(fields.header), stampNs, stampS, points, dropped, pointTimesS: () => timesS?.(stampS) };
  });
}
