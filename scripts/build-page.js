// Makes the templates in dist/report: each report's page with its script and style inside, lacking only the data.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const PAGE = new URL("../src/report/page/", import.meta.url);
const OUTPUT = new URL("../dist/report/", import.meta.url);

function bundle(name, options) {
  const entryPoints = [fileURLToPath(new URL(name, PAGE))];
  return buildSync({ entryPoints, bundle: true, minify: true, write: false, ...options }).outputFiles[0].text;
}

const withLineFeeds = (text) => text.replaceAll("\r\n", "\n");
const readPart = (name) => withLineFeeds(readFileSync(new URL(name, PAGE), "utf8"));
const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function buildPage(folder, output, banner = {}) {
  // A browser hashes the text after it has made every line end a line feed.
  const script = withLineFeeds(bundle(`${folder}main.ts`, { target: "es2022", banner }));
  const style = withLineFeeds(bundle(`${folder}style.css`));
  // The browser itself then refuses every request, and every script but this one.
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  const page = readPart("frame.html")
    .replace("<!-- {{content}} -->", () => readPart(`${folder}content.html`))
    .replace("{{policy}}", policy)
    .replace("<!-- {{style}} -->", () => `<style>${style}</style>`)
    .replace("<!-- {{script}} -->", () => `<script>${script}</script>`);
  writeFileSync(new URL(output, OUTPUT), page);
}

const licence = readFileSync(new URL("../LICENSE", import.meta.resolve("three")), "utf8");
mkdirSync(OUTPUT, { recursive: true });
buildPage("", "template.html", { js: `/*! This script includes three.js, under this licence:\n\n${licence}*/` });
buildPage("drive/", "drive-template.html");
buildPage("survey/", "survey-template.html");
