// Saves the documents that a project has cached, with their imports leading to each other.

import { posix } from "node:path";
import { applyEdits } from "../../base/text-edits";
import { importsOfAnyVersion, moduleNodesOf } from "../../workspace/modules";
import { valueEdit } from "../../workspace/relocate";
import { isWsdl } from "../../wsdl/read-wsdl";
import { percentDecoded } from "../../xml/escape";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import type { Output } from "../output";
import type { Node } from "./document";

export interface SavedContract {
  readonly path: string;
  readonly hasSeveralBindings: boolean;
}

interface Part {
  readonly path: string;
  readonly document: XmlDocument;
}

export class CachedContracts {
  /** By address and text: two interfaces may have cached one address at different times. */
  private readonly parts = new Map<string, Part>();

  constructor(private readonly output: Output) {}

  /** Undefined where the interface has no cache. */
  save(service: Node): SavedContract | undefined {
    const cache = service.at("definitionCache");
    const fresh = new Map<string, Part>();
    const own = new Map<string, Part>();
    for (const cached of cache.all("part")) {
      const [address, text] = [normalised(cached.field("url")), cached.at("content").document];
      const known = this.parts.get(`${address} ${text}`);
      const part = known ?? this.newPart(address, text, service.name);
      if (!known) fresh.set(address, part);
      this.parts.set(`${address} ${text}`, part);
      own.set(address, part);
    }
    for (const [address, { path, document }] of fresh) this.output.put(path, relinked(document, address, own));
    const root = own.get(normalised(cache.attribute("rootPart"))) ?? [...own.values()][0];
    if (!root) return undefined;
    if ([...fresh.values()].includes(root)) this.output.count("contract");
    const bindings = [...own.values()]
      .flatMap(({ document }) => document.root?.children ?? [])
      .filter(({ localName }) => localName === "binding");
    return { path: root.path, hasSeveralBindings: bindings.length > 1 };
  }

  private newPart(address: string, text: string, fallback: string): Part {
    const document = parseXml(text);
    const [path = "", query = ""] = percentDecoded(address).split("?");
    const stems = [path, /=(.*)/.exec(query)?.[1] ?? ""].map((one) => posix.basename(one).replace(/\.\w+$/, ""));
    const extension = document.root && isWsdl(document.root) ? ".wsdl" : ".xsd";
    return { document, path: this.output.claim(["contracts"], stems.filter(Boolean).join("-") || fallback, extension) };
  }
}

/** SoapUI writes `file:\C:\a b.xsd`, `file:/C:/a%20b.xsd` and `C:\a b.xsd` for one file. */
function normalised(location: string, base?: string): string {
  const slashed = location
    .trim()
    .replaceAll("\\", "/")
    .replace(/^(?:file:\/*|(?=[a-z]:\/))/i, "file:///");
  const from = base ?? "file:///";
  return URL.canParse(slashed, from) ? new URL(slashed, from).href : slashed;
}

function relinked(document: XmlDocument, address: string, parts: ReadonlyMap<string, Part>): string {
  const nameIn = (url: string): string => percentDecoded(url.slice(url.lastIndexOf("/") + 1)).toLowerCase();
  const edits = moduleNodesOf(document)
    .flatMap(importsOfAnyVersion)
    .flatMap(({ location }) => {
      if (!location) return [];
      const wanted = normalised(location.value, address);
      const namesakes = parts.has(wanted) ? [] : [...parts].filter(([url]) => nameIn(url) === nameIn(wanted));
      const target = parts.get(wanted) ?? (namesakes.length === 1 ? namesakes[0]?.[1] : undefined);
      return target ? valueEdit(location, posix.basename(target.path)) : [];
    });
  return `${applyEdits(document.text, edits).replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8)[^"']+/i, "$1UTF-8")}\n`;
}
