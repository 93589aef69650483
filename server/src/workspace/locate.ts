// Where an import leads: through a catalog, to a built-in vocabulary, a file or a download.

import { LIMITS } from "../base/limits";
import { nearestName } from "../base/nearest";
import { Failure } from "../base/problem";
import type { Download } from "./cache";
import { type Catalog, mappedBy } from "./catalog";
import type { Documents, TextFile } from "./documents";
import type { Host } from "./host";
import { Spellings } from "./letter-case";
import { fileNameOf, folderOf, isFile, isRemote, locationOf, meaningsOf, pathOf } from "./uris";
import { type Vocabulary, vocabularyAt, vocabularyForNamespace } from "./vocabularies";

/** Permission to use the network while one contract loads. */
export interface Fetching {
  /** The origin whose documents are fetched anew, whatever the cache holds. */
  readonly origin?: string;
  /** Fetch whatever else is not in the cache, from any host. */
  readonly missing?: boolean;
  readonly fetch: (url: string) => Promise<Download>;
}

/** Where an import or include leads. */
export type Outcome =
  /** `respelled` is the location with the letter case of the disk, where the written one has another. */
  | { readonly kind: "file"; readonly file: TextFile; readonly respelled?: string }
  | { readonly kind: "built-in"; readonly vocabulary: Vocabulary }
  /** It has no location, and counts on another schema of the contract. */
  | { readonly kind: "namespace-only" }
  | { readonly kind: "not-downloaded"; readonly url: string }
  | { readonly kind: "download-failed"; readonly url: string; readonly message: string }
  | { readonly kind: "failed"; readonly message: string; readonly replacement?: string; readonly pastLimit?: true };

export function isLacking(outcome: Outcome): boolean {
  return outcome.kind === "failed" || "url" in outcome;
}

/** The URIs that a location may mean once the catalog has had its say. */
export function placesOf(location: string, base: string, catalog: Catalog): { uris: string[]; mapped: boolean } {
  const meanings = meaningsOf(location, base);
  const mapped = mappedBy(catalog, meanings[0] ?? location) ?? mappedBy(catalog, location.trim());
  return { uris: mapped ?? meanings, mapped: mapped !== undefined };
}

/** Finds the documents of one contract. */
export class Locator {
  /** Each address is fetched once. */
  private readonly fetched = new Map<string, Promise<TextFile>>();
  private readonly found = new Set<TextFile>();
  private readonly spellings: Spellings;

  constructor(
    private readonly documents: Documents,
    private readonly host: Host,
    private readonly catalog: Catalog,
    private readonly fetching: Fetching | undefined,
  ) {
    this.spellings = new Spellings(host);
  }

  /** The URI under which the file that `from` names is known. */
  async spelled(uri: string, from: string): Promise<string> {
    return this.documents.openUris.has(uri) ? uri : this.spellings.of(uri, from);
  }

  async read(uri: string): Promise<TextFile | undefined> {
    const { fetching, documents } = this;
    if (!fetching || !isRemote(uri) || !URL.canParse(uri)) return documents.read(uri);
    const stored = new URL(uri).origin === fetching.origin ? undefined : await documents.read(uri);
    if (stored || !(fetching.missing || new URL(uri).origin === fetching.origin)) return stored;
    let file = this.fetched.get(uri);
    if (!file)
      this.fetched.set(uri, (file = fetching.fetch(uri).then((download) => documents.downloaded(uri, download))));
    return file;
  }

  /** In order: the catalog, the built-in vocabularies by address, the disk or the cache, and both by namespace. */
  async locate(location: string | undefined, namespace: string | undefined, from: TextFile): Promise<Outcome> {
    const outcome = location === undefined ? undefined : await this.byLocation(location, from);
    if (outcome && !("url" in outcome)) return outcome;

    const mapped = namespace === undefined ? undefined : mappedBy(this.catalog, namespace);
    if (mapped) return this.firstOf(mapped, undefined, from);
    const vocabulary = namespace === undefined ? undefined : vocabularyForNamespace(namespace);
    return vocabulary ? { kind: "built-in", vocabulary } : (outcome ?? { kind: "namespace-only" });
  }

  private async byLocation(location: string, from: TextFile): Promise<Outcome> {
    const { uris, mapped } = placesOf(location, from.base, this.catalog);
    const [first] = uris;
    if (first === undefined) return { kind: "failed", message: `"${location}" is not a path or a URL. Correct it.` };
    const vocabulary = vocabularyAt(first);
    if (vocabulary) return { kind: "built-in", vocabulary };
    if (isRemote(from.base) && !isRemote(first) && !mapped) {
      const message = `A downloaded contract cannot import "${location}" from this computer. Map it in a catalog.`;
      return { kind: "failed", message };
    }
    return this.firstOf(uris, mapped ? undefined : location, from);
  }

  private async firstOf(uris: readonly string[], location: string | undefined, from: TextFile): Promise<Outcome> {
    const [uri = ""] = uris;
    try {
      for (const candidate of uris) {
        const spelled = await this.spelled(candidate, from.base);
        const file = await this.read(spelled);
        if (!file) continue;
        // macOS may keep an accent apart from its letter. Git joins the two again, so that works on Linux.
        const isSame = spelled === candidate || pathOf(spelled).normalize() === pathOf(candidate).normalize();
        const respelled = isSame || location === undefined ? undefined : locationOf(spelled, from.base);
        // The root is not among those found.
        if (this.found.add(file).size < LIMITS.documentsInContract) return { kind: "file", file, respelled };
        const message = `The contract is past the limit of ${LIMITS.documentsInContract} documents. Merge some of them.`;
        return { kind: "failed", message, pastLimit: true };
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { message } = error;
      return isRemote(uri) ? { kind: "download-failed", url: uri, message } : { kind: "failed", message };
    }
    if (isRemote(uri)) return { kind: "not-downloaded", url: uri };
    if (location !== undefined) return this.explainMissing(uri, location);
    return {
      kind: "failed",
      message: `The catalog leads to ${pathOf(uri)}, which does not exist. Correct the catalog.`,
    };
  }

  private async explainMissing(uri: string, location: string): Promise<Outcome> {
    if (!isFile(uri)) {
      const message = `"${location}" is neither a file nor an HTTP address. Correct it, or map it in a catalog.`;
      return { kind: "failed", message };
    }
    const name = fileNameOf(uri);
    const neighbours = (await this.host.list(folderOf(uri))).filter(({ isFolder }) => !isFolder);
    const nearest = nearestName(
      name,
      // The WSDL of the same name is no stand-in for a schema: mostly it is the importer itself.
      neighbours.map((entry) => entry.name).filter((other) => !(/\.xsd$/i.test(name) && /\.wsdl$/i.test(other))),
    );
    const missing = `The file "${location}" does not exist`;
    if (!nearest) {
      return {
        kind: "failed",
        message: `${missing} (looked for ${pathOf(uri)}). Correct the location, or add the file.`,
      };
    }
    const advice =
      nearest.toLowerCase() === name.toLowerCase()
        ? `The letter case differs from "${nearest}".`
        : `Did you mean "${nearest}"?`;
    return {
      kind: "failed",
      message: `${missing}. ${advice}`,
      replacement: location.replace(/[^/\\]*$/, () => nearest),
    };
  }
}
