import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./project.mjs";

/** The licences of the libraries that esbuild's metafiles show to be in the bundles. */
export function thirdPartyNotices(metafiles) {
  const inputs = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  refuseUndeclared(folders);
  const notices = new Set([...folders].map((folder) => notice(resolve(root, folder))));
  return `${["Castile includes the following software.", ...[...notices].sort()].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

/** `npm audit --omit=dev` and licence scanners see no development dependency. Being bundled, these are optional: the package installs offline. */
function refuseUndeclared(folders) {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  const hidden = [...folders].filter((folder) => packages[folder]?.dev);
  if (hidden.length > 0)
    throw new Error(`${hidden.join(", ")} would be shipped. List it under "optionalDependencies".`);
}

function notice(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8").trim();
  const { name, version, license, author } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice|third-?party-?notices)/i.test(file))
    .map(read);
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const credit = author ? `, by ${author.name ?? author}` : "";
  return [`${name} ${version}${license ? ` (${license})` : ""}${credit}`, ...texts].join("\n\n");
}
