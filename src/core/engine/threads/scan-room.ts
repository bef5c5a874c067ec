import type { Points } from "../../geometry/vector.js";

/** A larger scan is rare, and its room would stay taken for as long as the map is open. */
const MAX_BYTES = 32 << 20;

/** Hands scans to the search threads through shared memory. A message would copy each twice, into fresh pages. */
export class ScanRoom {
  private buffer = new SharedArrayBuffer(0);

  /** The next call writes over the result. */
  share(scan: Points): Points {
    if (scan.byteLength > MAX_BYTES) return scan;
    if (scan.byteLength > this.buffer.byteLength)
      this.buffer = new SharedArrayBuffer(Math.min(MAX_BYTES, 2 * scan.byteLength));
    const shared =
      scan instanceof Float32Array
        ? new Float32Array(this.buffer, 0, scan.length)
        : new Float64Array(this.buffer, 0, scan.length);
    shared.set(scan);
    return shared;
  }
}
