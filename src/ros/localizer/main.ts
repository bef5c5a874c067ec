import { runNode } from "../graph/run-node.js";
import { startLocalizer } from "./localizer-node.js";

await runNode("goicp_localizer", startLocalizer);
