import { runNode } from "../graph/run-node.js";
import { LocalizerNode } from "./localizer-node.js";

await runNode("goicp_localizer", (node) => new LocalizerNode(node));
