import { indexLines, replaceText } from "../base/lines";
import type { Problem } from "../base/problem";
import { followedBy, revisedTo, type Revision, textIn } from "../base/revisions";
import type { Source } from "../base/source";
import { spanAt } from "../base/spans";
import type { Steps } from "../base/steps";
import { decodeSteps } from "../xml/decode";
import { editDocument } from "../xml/parser/edit";
import { parseSteps, parseXml } from "../xml/parser/parse";
import { xmlProblem } from "../xml/rules";
import type { XmlDocument } from "../xml/tree";
import { refuseBinary } from "./binary-kinds";
import { builtInDocument } from "./built-ins";
import type { Download } from "./cache";
import type { Host } from "./host";
import { paced } from "./pace";
import { fileNameOf, isRemote } from "./uris";

/** Characters from which a parse would block for too long. */
const LARGE = 100_000;

/** One file's text, from the editor, the disk or a download. It is parsed when someone first asks. */
export class TextFile implements Source {
  /** The editor's, while the file is open there. */
  languageId: string | undefined;
  pieces: readonly string[] | undefined;
  /** Counts its changes. Comparing two texts to see one would copy both. */
  revision = 0;
  private parsed: XmlDocument | undefined;
  private parsing: Promise<XmlDocument> | undefined;
  /** The edits since the last parse. */
  private behind: Revision | undefined;

  constructor(
    readonly uri: string,
    public text: string,
    /** What its relative locations count from. */
    readonly base = uri,
    public encodingWarning?: string,
  ) {}

  /** Keystrokes cost little until the tree is needed, and then count as one edit. */
  revise(revision: Revision): void {
    if (revision.head === revision.text.length && revision.head === this.text.length) return;
    replaceText(this, revision);
    this.revision++;
    if (this.parsed || this.parsing) this.behind = this.behind ? followedBy(this.behind, revision) : revision;
  }

  /** Gives an XML file its first parse without blocking other requests. */
  async ready(): Promise<void> {
    if (this.parsed || !/^\s*</.test(textIn(this, 0, 1000)) || builtInDocument(this.uri)) return;
    const { uri, text, pieces } = this;
    const document = await (this.parsing ??= paced(this.firstParse({ uri, text, pieces })));
    this.parsing = undefined;
    this.parsed ??= document;
  }

  private *firstParse(snapshot: Source): Steps<XmlDocument> {
    const document = yield* parseSteps(snapshot);
    // In an open file, the first keystroke will need them.
    if (this.languageId !== undefined) for (const source of [this, document]) yield* indexLines(source);
    return document;
  }

  get xml(): XmlDocument {
    if (this.parsed && this.behind) editDocument(this.parsed, this.behind);
    this.behind = undefined;
    return (this.parsed ??= builtInDocument(this.uri) ?? parseXml(this.text, this.uri));
  }

  get encodingProblems(): Problem[] {
    if (!this.encodingWarning) return [];
    const [declaration = "", name = ""] = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/.exec(this.text) ?? [];
    const span = spanAt(this, declaration.length - name.length, declaration.length);
    return [xmlProblem("wrong-encoding", span, this.encodingWarning)];
  }
}

/** The files that are known so far. What is open in the editor wins over what is on disk. */
export class Documents {
  /** Counts the changes to any text. */
  edits = 0;
  private readonly files = new Map<string, TextFile>();
  private readonly opened = new Set<string>();
  /** The reads from disk that are under way. */
  private readonly reads = new Set<{ readonly uri: string; outdated: boolean }>();

  constructor(
    private readonly host: Host,
    private readonly cacheFolder: string | undefined,
  ) {}

  get openUris(): ReadonlySet<string> {
    return this.opened;
  }

  /** Opens a document, or gives an open one its new text. */
  setText(uri: string, text: string, languageId?: string): TextFile {
    const known = this.files.get(uri);
    known?.revise(revisedTo(known, text));
    const file = known ?? new TextFile(uri, text);
    file.languageId = languageId;
    // The editor has decoded it in its own way.
    file.encodingWarning = undefined;
    file.revision++;
    this.files.set(uri, file);
    this.opened.add(uri);
    this.edits++;
    return file;
  }

  /** For an open document. */
  revise(file: TextFile, revision: Revision): void {
    file.revise(revision);
    this.edits++;
  }

  close(uri: string): void {
    this.opened.delete(uri);
    this.forget(uri);
  }

  /** The next `read` of this file, or of any in this folder, goes to the disk again. */
  forget(changed: string): void {
    const isChanged = (uri: string): boolean => uri === changed || uri.startsWith(`${changed}/`);
    this.keepOnly((uri) => !isChanged(uri));
    for (const read of this.reads) read.outdated ||= isChanged(read.uri);
    this.edits++;
  }

  keepOnly(needed: (uri: string) => boolean): void {
    for (const uri of this.files.keys()) if (!this.opened.has(uri) && !needed(uri)) this.files.delete(uri);
  }

  known(uri: string): TextFile | undefined {
    return this.files.get(uri);
  }

  /** Undefined where there is no such file. Never touches the network: a URL is looked up in the cache. */
  async read(uri: string): Promise<TextFile | undefined> {
    const loaded = this.files.get(uri) ?? (await this.loadLatest(uri));
    // It may have been opened, or read for someone else, in the meantime.
    const file = this.files.get(uri) ?? loaded;
    if (!file) return undefined;
    this.files.set(uri, file);
    if (file.text.length >= LARGE) await file.ready();
    return file;
  }

  async downloaded(uri: string, download: Download): Promise<TextFile> {
    const file = await fileOf(uri, download);
    if (this.cacheFolder) await (await import("./cache")).writeCached(this.cacheFolder, uri, download);
    const known = this.files.get(uri);
    if (known?.text === file.text) return known;
    this.files.set(uri, file);
    this.edits++;
    return file;
  }

  private async loadLatest(uri: string): Promise<TextFile | undefined> {
    const read = { uri, outdated: false };
    this.reads.add(read);
    const file = await this.load(uri).finally(() => this.reads.delete(read));
    return read.outdated ? this.loadLatest(uri) : file;
  }

  private async load(uri: string): Promise<TextFile | undefined> {
    const builtIn = builtInDocument(uri);
    if (builtIn) return new TextFile(uri, builtIn.text);
    if (isRemote(uri)) {
      const cached = this.cacheFolder && (await (await import("./cache")).readCached(this.cacheFolder, uri));
      return cached ? fileOf(uri, cached) : undefined;
    }
    const bytes = await this.host.read(uri);
    return bytes && fileOf(uri, { bytes, charset: undefined, url: uri });
  }
}

async function fileOf(uri: string, { bytes, charset, url }: Download): Promise<TextFile> {
  refuseBinary(isRemote(uri) ? uri : fileNameOf(uri), bytes);
  const { text, pieces, warning } = await paced(decodeSteps(bytes, charset));
  return Object.assign(new TextFile(uri, text, url, warning), { pieces });
}
