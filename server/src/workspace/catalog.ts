import { positionAt } from "../base/lines";
import { Failure } from "../base/problem";
import { rangeOf } from "../base/spans";
import { decodeText } from "../xml/decode";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { isNamed, valueOf, walk, type XmlElement } from "../xml/tree";
import type { Host } from "./host";
import { canonicalUri, isRemote, meaningsOf, pathOf } from "./uris";

/** The entries of OASIS XML catalogs, in the order in which they are tried. */
export type Catalog = readonly Entry[];

interface Entry {
  readonly match: "whole" | "prefix" | "suffix";
  readonly key: string;
  readonly target: string;
  readonly base: string;
}

/** For each kind of entry: how it matches, and the attributes that hold its key and its target. */
const ENTRIES = new Map<string, readonly [Entry["match"], string, string]>([
  ["uri", ["whole", "name", "uri"]],
  ["system", ["whole", "systemId", "uri"]],
  ["public", ["whole", "publicId", "uri"]],
  ["rewriteURI", ["prefix", "uriStartString", "rewritePrefix"]],
  ["rewriteSystem", ["prefix", "systemIdStartString", "rewritePrefix"]],
  ["uriSuffix", ["suffix", "uriSuffix", "uri"]],
  ["systemSuffix", ["suffix", "systemIdSuffix", "uri"]],
]);

/** Reads catalog files, and those that they name as next or delegate. Each that is looked for is added to `sought`. */
export async function readCatalogs(uris: readonly string[], host: Host, sought = new Set<string>()): Promise<Catalog> {
  const entries: Entry[] = [];
  const files = new Set(uris);
  for (const uri of files) {
    sought.add(uri);
    const bytes = await host.read(uri);
    // XML Catalogs §8: a catalog that another names, and that is missing, is passed over.
    if (!bytes && !uris.includes(uri)) continue;
    if (!bytes) throw new Failure(`The catalog ${pathOf(uri)} does not exist. Check its path.`);
    walk(catalogRoot(bytes, uri), (element) => {
      const base = baseOf(element);
      const [match, keyName = "", targetName = ""] = ENTRIES.get(element.localName) ?? [];
      const [key, target] = [valueOf(element, keyName), valueOf(element, targetName)];
      if (match && key && target !== undefined) entries.push({ match, key: normalised(key), target, base });
      const next = valueOf(element, "catalog");
      if (next) files.add(meaningsOf(next, base)[0] ?? uri);
    });
  }
  return entries;
}

function catalogRoot(bytes: Uint8Array, uri: string): XmlElement {
  const document = parseXml(decodeText(bytes).text, uri);
  const [problem] = document.problems;
  if (problem) {
    const { line } = positionAt(document, rangeOf(problem.span).start);
    throw new Failure(`The catalog ${pathOf(uri)} is broken at line ${line + 1}: ${problem.message}`);
  }
  if (document.root && isNamed(document.root, NS.catalog, "catalog")) return document.root;
  throw new Failure(`${pathOf(uri)} is not an XML catalog. Its root must be <catalog xmlns="${NS.catalog}">.`);
}

function baseOf(element: XmlElement): string {
  const inherited = element.parent ? baseOf(element.parent) : element.document.uri;
  const own = valueOf(element, "base", NS.xml);
  // The "_" stands for a file in the folder that a trailing slash names.
  return own === undefined ? inherited : (meaningsOf(own.replace(/\/$/, "/_"), inherited)[0] ?? inherited);
}

function normalised(key: string): string {
  return isRemote(key) ? canonicalUri(key) : key;
}

/** Where the catalog sends a location or a namespace: an exact entry, else the longest prefix, else the longest suffix. */
export function mappedBy(catalog: Catalog, name: string): string[] | undefined {
  if (catalog.length === 0) return undefined;
  const key = normalised(name);
  const longest = (match: Entry["match"], fits: (part: string) => boolean): Entry | undefined =>
    catalog.filter((entry) => entry.match === match && fits(entry.key)).sort((a, b) => b.key.length - a.key.length)[0];
  const entry =
    longest("whole", (whole) => whole === key) ??
    longest("prefix", (prefix) => key.startsWith(prefix)) ??
    longest("suffix", (suffix) => key.endsWith(suffix));
  return entry && meaningsOf(entry.target + (entry.match === "prefix" ? key.slice(entry.key.length) : ""), entry.base);
}
