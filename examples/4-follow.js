// Follows a robot that has no odometry, and carries it away halfway.
import { Follower, openMap } from "goicp-localizer";
import { poseAt, roomMap, scanFrom } from "./scene.js";

const localizer = await openMap(roomMap(), { timeoutS: 60 });
const follower = new Follower(localizer);

let stampS = 0;
async function drive([x, y], yawDeg) {
  for (let step = 0, shown; step < 300; step++) {
    // To and fro, over a metre.
    const truth = poseAt([x + 0.5 * Math.sin(step / 10), y, 1], yawDeg);
    // On a live robot, call `observe`, which does not wait for a search.
    const status = await follower.replay({ stampS: (stampS += 0.1), points: scanFrom(truth, 5000), up: [0, 0, 1] });
    if (status.state !== shown) console.log(`${(shown = status.state)}: ${status.reason}`);
    if (status.state !== "tracking") continue;
    const offM = Math.hypot(...status.mapFromBase.translation.map((metres, i) => metres - truth.translation[i]));
    return console.log(`The robot is ${offM.toFixed(2)} m from where it is tracked.`);
  }
}

await drive([0.5, -0.3], 70);
await drive([-1.2, 0.2], -160);
follower.stop();
await localizer.close();
