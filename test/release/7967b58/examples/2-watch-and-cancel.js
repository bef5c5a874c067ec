// Follows both bounds during a search, and stops it early. A cancelled search still answers, with true bounds.
import { openMap } from "goicp-localizer";
import { poseAt, roomMap, scanFrom } from "./scene.js";

const scan = scanFrom(poseAt([-1, 0.4, 1.2], -130));
const localizer = await openMap(roomMap());
const rms = (costM2) => `${(1000 * Math.sqrt(costM2)).toFixed(1)} mm`;

const stop = new AbortController();
const { verdict, certificate } = await localizer.locate(scan, {
  // Closing the gap this far, over all rotations, would take long.
  tolerance: "0.01%",
  timeoutS: 600,
  signal: stop.signal,
  onProgress({ seconds, upperBound, lowerBound }) {
    console.log(
      `${seconds.toFixed(2)} s: the best pose is ${rms(upperBound)} off, and none is under ${rms(lowerBound)}`,
    );
    if (Math.sqrt(upperBound) < 0.03) stop.abort();
  },
});
await localizer.close();

console.log(`Stopped at ${rms(certificate.upperBound)}: ${verdict}, optimal: ${certificate.optimal}`);
