// Finds the transform between two sensors from one cloud of each. It needs no map, target or initial guess.
import { calibrate, compose, quaternionFromRotation } from "goicp-localizer";
import { poseAt, scanFrom } from "./scene.js";

const roomFromParent = poseAt([0.2, 0.1, 1.1], 20);
const roomFromChild = compose(roomFromParent, poseAt([0.3, -0.2, 0.1], 90));

const capture = { parent: scanFrom(roomFromParent), child: scanFrom(roomFromChild) };
const { accepted, refusal, parentFromChild } = await calibrate(capture, { timeoutS: 60 });

if (accepted) {
  const rounded = (values) => values.map((value) => value.toFixed(2)).join(", ");
  console.log(`The child is at ${rounded(parentFromChild.translation)} in the parent's frame.`);
  console.log("Its rotation is", quaternionFromRotation(parentFromChild.rotation));
} else {
  console.log(`Refused: ${refusal.reason}`);
}
