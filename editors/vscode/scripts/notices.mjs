import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** This package has no licence file, and holds other projects' object code. */
const VIZ = `Viz.js, copyright (c) Michael Daines, is under the MIT licence. It contains, in object code form,
Graphviz (Eclipse Public License; source at https://www.graphviz.org) and
Expat (MIT licence; source at https://libexpat.github.io).`;

/**
 * The licences of the npm packages that the bundles draw on.
 * @param {string[]} inputs The bundles' source files.
 */
export function notices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const name = folder.replace(/^.*node_modules\//, "");
    if (name === "@viz-js/viz") return `${name}\n\n${VIZ}`;
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (licence === undefined) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name}\n\n${readFileSync(join(folder, licence), "utf8").trim()}`;
  });
  return `${sections.join("\n\n--------\n\n")}\n`;
}
