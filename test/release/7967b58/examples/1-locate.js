// Finds a scan in a map, with no initial guess. For files, use loadMap("map.pcd") and readCloud("scan.pcd").
import { openMap } from "goicp-localizer";
import { poseAt, roomMap, scanFrom } from "./scene.js";

const scan = scanFrom(poseAt([0.5, -0.3, 1], 70));

const localizer = await openMap(roomMap());
const { verdict, reason, mapFromScan, certificate } = await localizer.locate(scan, { up: [0, 0, 1], timeoutS: 60 });
await localizer.close();

console.log(`${verdict}: ${reason}`);
if (verdict === "unique") {
  const position = mapFromScan.translation.map((metres) => metres.toFixed(2));
  console.log(`The sensor is at ${position.join(", ")}, proved to within ${certificate.positionRadiusM.toFixed(2)} m.`);
}
