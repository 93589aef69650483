import { Failure, type Strictness, unlessFailure } from "../base/problem";
import type { XsdVersion } from "../symbols/model";
import { type Catalog, readCatalogs } from "./catalog";
import { bringUpToDate, type Contract, includes, linkSteps } from "./contract";
import { Documents, type TextFile } from "./documents";
import { stillStands } from "./graph";
import { filesBelow, type Host } from "./host";
import { ImportIndex } from "./import-index";
import { type Fetching, isLacking, Locator, placesOf } from "./locate";
import { paced } from "./pace";
import { PROJECT_FILE, Projects } from "./project";
import { ANY_HOST, guarded, shareHostOf, shareRefusal } from "./shares";
import { fileNameOf, isRemote, meaningsOf, pathOf } from "./uris";
import { loadVersioned, type XsdChoice } from "./xsd-version";

export interface Settings {
  readonly strict?: boolean;
  /** It wins over that of a project file. */
  readonly xsd?: XsdVersion;
  /** URIs. They are tried before those of a project file. */
  readonly catalogs?: readonly string[];
  /** The URI of the schema, or the WSDL, that XML files and envelopes are validated by. */
  readonly schema?: string;
  /** Another extension serves the editor's XML files that name their own schemas. */
  readonly leavesHints?: boolean;
  /** The editor is known to have no XML extension, which would report syntax errors and close tags. */
  readonly isAloneInXml?: boolean;
  /** The hosts whose shares may be read, besides those of the open files and folders. */
  readonly shares?: readonly string[];
}

interface Loaded {
  readonly contract: Contract;
  /** `documents.edits` when it was last brought up to date. */
  syncedAt: number;
}

const CONTRACT_FILES = /\.(?:wsdl|xsd|xml)$/i;

/**
 * The documents and contracts that one process works with. A contract is current when it is handed out,
 * and until the next `await`: ask again after one.
 */
export class Workspace {
  readonly host: Host;
  readonly documents: Documents;
  readonly projects: Projects;
  readonly index = new ImportIndex();
  private readonly contracts = new Map<string, Loaded>();
  private readonly catalogs = new Map<string, Promise<Catalog>>();
  private readonly catalogFiles = new Set<string>();
  private readonly loading = new Map<string, Promise<void>>();
  /** Those of the indexed folders, and those that the user's own catalogs lead to. */
  private readonly chosenHosts = new Set<string | undefined>();
  /** How many loads and checks are under way. */
  private busy = 0;
  private usedSinceSweep = new Set<string>();

  /** Without a `cacheFolder`, downloads last as long as the workspace does. */
  constructor(
    private readonly disk: Host,
    public settings: Settings = {},
    cacheFolder?: string,
  ) {
    this.host = guarded(disk, (uri) => this.reaches(uri));
    this.documents = new Documents(this.host, cacheFolder);
    this.projects = new Projects(this.host);
  }

  /** False for a file on a share of a host that the user has not chosen. */
  reaches(uri: string): boolean {
    const host = shareHostOf(uri);
    if (host === undefined || this.chosenHosts.has(host)) return true;
    const { shares = [] } = this.settings;
    if (shares.some((name) => name === ANY_HOST || name.replace(/^[\\/]+|[\\/].*/g, "").toLowerCase() === host))
      return true;
    return [...this.documents.openUris].some((open) => shareHostOf(open) === host);
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.forgetConfiguration();
  }

  async strictnessFor(uri: string): Promise<Strictness> {
    const { strict, severities } = await this.projects.of(uri);
    return { strict: this.settings.strict || strict, severities };
  }

  async xsdChoiceFor(uri: string): Promise<XsdChoice> {
    const { xsd, strict } = await this.projects.of(uri);
    return this.settings.xsd ?? xsd ?? (this.settings.strict || strict ? "strict" : "detect");
  }

  /** Fails where it cannot be read. */
  async file(uri: string): Promise<TextFile> {
    return (await this.documents.read(uri)) ?? missing(uri);
  }

  /** The contract whose root is at `uri`. It uses the network only with `fetching`. */
  async contract(uri: string, fetching?: Fetching): Promise<Contract> {
    this.usedSinceSweep.add(uri);
    if (fetching) await this.load(uri, fetching);
    // Someone may type while it loads, so that it has to load again.
    for (;;) {
      const current = this.current(uri);
      if (current) return current;
      if (!this.loading.has(uri))
        this.loading.set(
          uri,
          this.load(uri).finally(() => this.loading.delete(uri)),
        );
      await this.loading.get(uri);
      this.usedSinceSweep.add(uri);
    }
  }

  /** The schema, or the WSDL, that the user has named for an XML file: on the command line, else in its project. */
  async namedSchemaFor(uri: string, fetching?: Fetching): Promise<Contract | undefined> {
    const { schema } = this.settings;
    if (schema !== undefined) return this.contract(schema, fetching);
    const bound = await this.projects.schemaOf(uri);
    if (bound === undefined) return undefined;
    return this.contract(bound, fetching).catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      throw new Failure(`The schema that ${PROJECT_FILE} gives this file cannot be read. ${error.message}`);
    });
  }

  /** The contract in which a document is checked: an open one that has it, else the nearest that has it, else its own. */
  async contractFor(uri: string): Promise<Contract> {
    const { openUris } = this.documents;
    const roots = this.index.rootsAbove(uri).sort((a, b) => Number(openUris.has(b)) - Number(openUris.has(a)));
    for (const root of roots) {
      const contract = await this.contractIfReadable(root);
      if (contract && includes(contract, uri)) return contract;
    }
    return this.contract(uri);
  }

  /** Every contract of the workspace that has the document: all that a change to it can break. */
  async contractsWith(uri: string): Promise<Contract[]> {
    const found: Contract[] = [];
    for (const root of this.index.rootsAbove(uri)) {
      const contract = await this.contractIfReadable(root);
      if (contract && includes(contract, uri)) found.push(contract);
    }
    return found.length > 0 ? found : [await this.contract(uri)];
  }

  /** The indexed files that are no part of another's contract. */
  roots(kind: "wsdl" | "schema"): string[] {
    const files = [...this.index.kinds].filter(([, own]) => own === kind).map(([uri]) => uri);
    return files.filter((uri) => this.index.rootsAbove(uri).length === 0).sort();
  }

  async indexFolder(folder: string): Promise<void> {
    this.chosenHosts.add(shareHostOf(folder));
    for (const uri of await filesBelow(this.host, folder, CONTRACT_FILES)) await this.indexFile(uri);
  }

  /** A file or a folder was made, changed or deleted, or a file was closed without saving. */
  async changedOnDisk(uri: string): Promise<void> {
    this.documents.forget(uri);
    this.dropIncomplete();
    const name = fileNameOf(uri);
    const isCatalog = [...this.catalogFiles].some((file) => file === uri || file.startsWith(`${uri}/`));
    if (name === PROJECT_FILE || isCatalog) this.forgetConfiguration();
    if (CONTRACT_FILES.test(name)) return this.indexFile(uri);
    this.index.removeBelow(uri);
    if (!/\/(?:\.[^/]*|node_modules)$/.test(uri)) await this.indexFolder(uri);
  }

  /** The next sweep keeps only the contracts that are asked for from now on. */
  forgetUses(): void {
    this.usedSinceSweep = new Set();
  }

  /** Lets go of the contracts that nobody has asked for since the last sweep, and of their documents. */
  sweep(): void {
    if (this.busy > 0) return;
    for (const uri of this.contracts.keys()) if (!this.usedSinceSweep.has(uri)) this.contracts.delete(uri);
    this.forgetUses();
    const needed = new Set(
      [...this.contracts.values()].flatMap(({ contract }) => contract.documents.map(({ uri }) => uri)),
    );
    this.documents.keepOnly((uri) => needed.has(uri));
  }

  async locatorFor(uri: string, fetching?: Fetching): Promise<Locator> {
    return new Locator(this.documents, this.host, await this.catalogFor(uri), fetching);
  }

  /** For long work on a contract, which is not to be let go of meanwhile. */
  async withoutSweeps<Result>(work: () => Promise<Result>): Promise<Result> {
    this.busy++;
    return work().finally(() => this.busy--);
  }

  private load(uri: string, fetching?: Fetching): Promise<void> {
    return this.withoutSweeps(async () => {
      if (!this.reaches(uri)) throw shareRefusal(uri);
      const catalog = await this.catalogFor(uri);
      const locator = new Locator(this.documents, this.host, catalog, fetching);
      const [place = uri] = isRemote(uri) ? placesOf(uri, uri, catalog).uris : [await locator.spelled(uri, uri)];
      const choice = await this.xsdChoiceFor(uri);
      const edits = this.documents.edits;
      const roots = [(await locator.read(place)) ?? missing(place)];
      const contract = await loadVersioned(roots, locator, choice, (graph) =>
        stillStands(graph, this.documents) ? paced(linkSteps(graph, choice)) : undefined,
      );
      if (!contract) return;
      // What has just been downloaded may be what other contracts lack.
      if (fetching) this.dropIncomplete();
      // An edit while it loaded may have changed its version, so it is then brought up to date at its first use.
      this.contracts.set(uri, { contract, syncedAt: edits });
      this.index.learn(contract.graph);
    });
  }

  private current(uri: string): Contract | undefined {
    const loaded = this.contracts.get(uri);
    if (!loaded || loaded.syncedAt === this.documents.edits) return loaded?.contract;
    if (!bringUpToDate(loaded.contract, this.documents)) {
      this.contracts.delete(uri);
      return undefined;
    }
    loaded.syncedAt = this.documents.edits;
    return loaded.contract;
  }

  private async contractIfReadable(uri: string): Promise<Contract | undefined> {
    return this.contract(uri).catch(unlessFailure);
  }

  private async indexFile(uri: string): Promise<void> {
    const bytes = await this.host.read(uri).catch(unlessFailure);
    if (bytes) await this.index.scan(uri, bytes, (await this.catalogFor(uri).catch(unlessFailure)) ?? []);
    else this.index.remove(uri);
  }

  private async catalogFor(uri: string): Promise<Catalog> {
    const [own, { catalogs }] = [this.settings.catalogs ?? [], await this.projects.of(uri)];
    const key = [...own, "", ...catalogs].join(" ");
    let catalog = this.catalogs.get(key);
    if (!catalog) this.catalogs.set(key, (catalog = this.readCatalogs(own, catalogs)));
    return catalog;
  }

  /** The user's own catalogs may lead to a share. A project's came with its files, and may not. */
  private async readCatalogs(own: readonly string[], ofProject: readonly string[]): Promise<Catalog> {
    const entries = await readCatalogs(own, this.disk, this.catalogFiles);
    for (const { target, base } of entries) this.chosenHosts.add(shareHostOf(meaningsOf(target, base)[0] ?? ""));
    return [...entries, ...(await readCatalogs(ofProject, this.host, this.catalogFiles))];
  }

  private dropIncomplete(): void {
    for (const [uri, { contract }] of this.contracts) {
      if ([...contract.graph.outcomes.values()].some(isLacking)) this.contracts.delete(uri);
    }
  }

  private forgetConfiguration(): void {
    this.projects.forget();
    this.catalogs.clear();
    this.catalogFiles.clear();
    this.contracts.clear();
  }
}

function missing(uri: string): never {
  if (isRemote(uri)) throw new Failure(`${uri} has not been downloaded. Download it, or map it in a catalog.`);
  throw new Failure(`${pathOf(uri)} does not exist. Check the path.`);
}
