// Bundles the extension into out/, with the licences of all that goes into it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["extension.mjs"],
  outfile: "out/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  format: "cjs",
  target: "node18",
  external: ["vscode"],
});

/**
 * @param {string} folder
 * @returns {string}
 */
function licenceOf(folder) {
  const name = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
  if (!name) throw new Error(`${folder} has no licence file`);
  return readFileSync(`${folder}/${name}`, "utf8");
}

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/.*node_modules\/[^/]+/) ?? []));
const notices = [...packages].sort().map((folder) => `${folder.split("/").at(-1)}\n\n${licenceOf(folder)}`);
writeFileSync("out/NOTICES.txt", [licenceOf("../.."), ...notices].join("\n\n----\n\n"));
