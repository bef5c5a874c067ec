import { runNode } from "../graph/run-node.js";
import { CalibratorNode } from "./calibrator-node.js";

await runNode("goicp_calibrator", async (node) => {
  const ending = await new CalibratorNode(node).run();
  if (ending === "publishing") return;
  node.close();
  process.exit(ending === "saved" ? 0 : 1);
});
