import type { Steps } from "../base/steps";
import { decodeText } from "../xml/decode";
import { NS } from "../xml/namespaces";
import { Entities, REFERENCE } from "../xml/parser/entities";
import type { Catalog } from "./catalog";
import type { Graph } from "./graph";
import { placesOf } from "./locate";
import { paced } from "./pace";
import { folded } from "./uris";

export type FileKind = "wsdl" | "schema";

const IMPORT = /[<:](?:import|include|redefine|override)\s[^<>]*?\b(?:schemaL|l)ocation\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ROOT = /<(?:[\w.-]+:)?(definitions|description|schema)[\s>][^<]*/;

/**
 * Which file imports which, across the workspace. It comes from a quick look at each file's text, not from
 * a parse, so it only proposes contracts: whoever loads one checks that it has the document.
 */
export class ImportIndex {
  readonly kinds = new Map<string, FileKind>();
  private readonly imports = new Map<string, readonly string[]>();
  /** The bytes of each file that is being scanned. What else is learnt of the file meanwhile is newer. */
  private readonly scans = new Map<string, Uint8Array>();
  private importers: Map<string, string[]> | undefined;

  async scan(uri: string, bytes: Uint8Array, catalog: Catalog): Promise<void> {
    const { text: head, encoding } = decodeText(bytes.subarray(0, 100_000));
    const kind = kindOf(head);
    if (!kind) return this.remove(uri);
    this.kinds.set(uri, kind);
    this.scans.set(uri, bytes);
    const searched = encoding.startsWith("utf-16") ? bytes : await paced(tagsWithLocations(bytes));
    if (this.scans.get(uri) !== bytes) return;
    const { text } = decodeText(searched);
    const entities = new Entities();
    const unescaped = (written: string, name = ""): string => {
      const value = entities.expand(name);
      return typeof value === "string" ? value : written;
    };
    const locations = [...text.matchAll(IMPORT)].map(([, double, single = ""]) => double ?? single);
    this.set(
      uri,
      locations.flatMap((location) => placesOf(location.replace(REFERENCE, unescaped), uri, catalog).uris),
    );
  }

  /** A loaded contract knows better than a scan, and knows of unsaved edits. */
  learn({ files, outcomes }: Graph): void {
    for (const [{ uri }, skeleton] of files) {
      const reached = skeleton.map((node) => outcomes.get(node));
      this.set(
        uri,
        reached.flatMap((outcome) => (outcome?.kind === "file" ? outcome.file.uri : [])),
      );
    }
  }

  remove(uri: string): void {
    this.kinds.delete(uri);
    this.set(uri, []);
  }

  clear(): void {
    for (const uri of [...this.kinds.keys(), ...this.imports.keys()]) this.remove(uri);
  }

  removeBelow(folder: string): void {
    for (const uri of this.kinds.keys()) if (uri.startsWith(`${folder}/`)) this.remove(uri);
  }

  isImported(uri: string): boolean {
    return (this.importers ??= this.inverted()).has(uri);
  }

  /** The files that lead to this one and that nothing imports, the nearest first. */
  rootsAbove(uri: string): string[] {
    const importers = (this.importers ??= this.inverted());
    const above = new Set([uri]);
    for (const file of above) for (const importer of importers.get(file) ?? []) above.add(importer);
    const roots = [...above].filter((file) => !importers.has(file));
    // Files that import each other in a circle have no root; then any of them serves.
    return (roots.length > 0 ? roots : [...above].sort().slice(0, 1)).filter((root) => root !== uri);
  }

  private set(uri: string, targets: readonly string[]): void {
    this.scans.delete(uri);
    if (targets.length > 0) this.imports.set(uri, targets);
    else this.imports.delete(uri);
    this.importers = undefined;
  }

  private inverted(): Map<string, string[]> {
    const importers = new Map<string, string[]>();
    let byFolded: Map<string, string> | undefined;
    /** A location may spell its file in other letter case. */
    const fileAt = (uri: string): string => {
      if (this.kinds.has(uri)) return uri;
      byFolded ??= new Map([...this.kinds.keys()].map((file) => [folded(file), file]));
      return byFolded.get(folded(uri)) ?? uri;
    };
    for (const source of [...this.imports.keys()].sort()) {
      for (const target of this.imports.get(source)?.map(fileAt) ?? []) {
        if (target === source) continue;
        if (importers.has(target)) importers.get(target)?.push(source);
        else importers.set(target, [source]);
      }
    }
    return importers;
  }
}

/** Bytes searched between two chances to interrupt. */
const STEP = 500_000;

/** The first tag, which may name the encoding, and all that have a location. The rest need not be decoded. */
function* tagsWithLocations({ buffer, byteOffset, length }: Uint8Array): Steps<Uint8Array> {
  const bytes = Buffer.from(buffer, byteOffset, length);
  const word = "ocation";
  let done = bytes.indexOf(">") + 1;
  const tags = [bytes.subarray(0, done)];
  for (let start = 0; start < length; start += STEP, yield) {
    const window = bytes.subarray(0, start + STEP + word.length);
    for (let at = window.indexOf(word, Math.max(start, done)); at >= 0; at = window.indexOf(word, done)) {
      const next = bytes.indexOf("<", at);
      const from = Math.max(done, bytes.lastIndexOf("<", at));
      tags.push(bytes.subarray(from, (done = next < 0 ? length : next)));
    }
  }
  return Buffer.concat(tags);
}

function kindOf(head: string): FileKind | undefined {
  const [tag = "", localName] = ROOT.exec(head) ?? [];
  if (localName === "schema") return tag.includes("/XMLSchema") ? "schema" : undefined;
  return [NS.wsdl, NS.wsdl2, NS.wsdl2006].some((namespace) => tag.includes(namespace)) ? "wsdl" : undefined;
}
