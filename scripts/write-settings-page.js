import { writeFileSync } from "node:fs";
import { settingsReference } from "../dist/core/settings/reference.js";

writeFileSync(new URL("../docs/settings.md", import.meta.url), settingsReference());
