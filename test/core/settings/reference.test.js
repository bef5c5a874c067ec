import { readFileSync } from "node:fs";
import t from "tap";
import { settingsReference } from "../../../dist/core/settings/reference.js";

const page = readFileSync(new URL("../../../docs/settings.md", import.meta.url), "utf8");
t.equal(page, settingsReference(), "docs/settings.md is current; `npm run docs` writes it again");
