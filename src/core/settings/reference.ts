import { formatSetting } from "./parse.js";
import { flagName, parameterName } from "./spelling.js";
import { SETTING_GROUPS, type SettingName, SETTINGS } from "./table.js";

const INTRODUCTION = `# Settings

<!-- Generated from src/core/settings/table.ts by \`npm run docs\`. -->

Each setting has one meaning in the command, the node and the library. Lengths are metres. An \`auto\` value is derived from
the map and the scan, and the certificate reports the cutoff, radius, tolerance and sample size that were used.

Every value may be given as text. A list is written \`0,-1,0\` or \`[0, -1, 0]\`; \`none\` or an empty list lifts a limit that
was set earlier. A value out of range is an error, and so are a \`trim\` without the \`trimmed\` objective and a
\`max_range_m\` that is not above \`min_range_m\`.`;

function entry(name: SettingName): string {
  const { description, kind, unit, default: value } = SETTINGS[name];
  return [
    `### \`${parameterName(name)}\``,
    description,
    [
      `- Flag \`${flagName(name)}\`, library option \`${name}\``,
      `- Takes ${kind.accepts.replace(/\S*_\S*/, "`$&`")}`,
      `- Default \`${formatSetting(value)}\`${unit ? `, unit ${unit}` : ""}`,
    ].join("\n"),
  ].join("\n\n");
}

/** The text of docs/settings.md. */
export function settingsReference(): string {
  const sections = [...SETTING_GROUPS].flatMap(([title, names]) => [`## ${title}`, ...names.map(entry)]);
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
