import { type SymbolInformation, SymbolKind } from "vscode-languageserver";
import { Failure } from "../base/problem";
import type { Workspace } from "../workspace/workspace";
import { decodeText } from "../xml/decode";
import { intern } from "../xml/names";
import { parseXml } from "../xml/parser/parse";
import { holdsDeclarations, type XmlDocument, type XmlElement } from "../xml/tree";
import { entriesOf, type Entry } from "./outline";
import { NO_PAUSE, type Pace } from "./pace";
import { spanRange } from "./ranges";
import { subjectOf } from "./subject";

const MOST_RESULTS = 500;

interface Listed {
  readonly symbol: SymbolInformation;
  readonly lowerCase: string;
}

/**
 * The global names, operations and ports of the workspace's contracts. Each file is parsed once, on its own,
 * at the first search; only its names are kept.
 */
export class WorkspaceSymbols {
  /** With the text that they came from, where that was an editor's. */
  private readonly files = new Map<string, { unsaved: string | undefined; listed: readonly Listed[] }>();

  constructor(private readonly workspace: Workspace) {}

  /** A file or a folder changed on disk. */
  forget(changed: string): void {
    for (const uri of this.files.keys()) if (uri === changed || uri.startsWith(`${changed}/`)) this.files.delete(uri);
  }

  /** Whole names first, then beginnings, then parts, then names that have the query's letters in order. */
  async search(query: string, pace: Pace = NO_PAUSE): Promise<SymbolInformation[]> {
    const { index, documents } = this.workspace;
    const wanted = query.toLowerCase().replace(/\s/g, "");
    const ranks: SymbolInformation[][] = [[], [], [], []];
    for (const uri of new Set([...documents.openUris, ...index.kinds.keys()])) {
      for (const { symbol, lowerCase } of await this.listedIn(uri, pace)) {
        const rank = ranks[rankOf(lowerCase, wanted)];
        if (rank && rank.length < MOST_RESULTS) rank.push(symbol);
      }
    }
    return ranks.flat().slice(0, MOST_RESULTS);
  }

  private async listedIn(uri: string, pace: Pace): Promise<readonly Listed[]> {
    const { documents } = this.workspace;
    const open = documents.openUris.has(uri) ? documents.known(uri) : undefined;
    const known = this.files.get(uri);
    if (known && known.unsaved === open?.text) return known.listed;
    await pace();
    const document = open ? (subjectOf(open) === "contract" ? open.xml : undefined) : await this.parse(uri);
    const listed = document?.root ? listedBelow(document.root) : [];
    this.files.set(uri, { unsaved: open?.text, listed });
    return listed;
  }

  private async parse(uri: string): Promise<XmlDocument | undefined> {
    const loaded = this.workspace.documents.known(uri);
    if (loaded) return loaded.xml;
    try {
      const bytes = await this.workspace.host.read(uri);
      return bytes && parseXml(decodeText(bytes).text, uri);
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }
}

function listedBelow(holder: XmlElement): Listed[] {
  return holder.children.flatMap((node) => {
    if (holdsDeclarations(node)) return listedBelow(node);
    return entriesOf(node).flatMap((entry) => {
      const members = entry.children.filter(
        ({ kind }) => kind === SymbolKind.Object || (kind === SymbolKind.Method && entry.kind === SymbolKind.Interface),
      );
      return [listedOf(entry, entry.detail), ...members.map((member) => listedOf(member, entry.name))];
    });
  });
}

/** Its strings are copies: a slice would keep the file's whole text alive. */
function listedOf({ node, name: written, kind, selection }: Entry, container: string): Listed {
  const name = intern(written);
  const location = { uri: node.document.uri, range: spanRange(selection) };
  return { symbol: { name, kind, location, containerName: intern(container) }, lowerCase: name.toLowerCase() };
}

/** -1 where it does not match. */
function rankOf(name: string, query: string): number {
  const at = name.indexOf(query);
  if (at >= 0) return at > 0 ? 2 : name.length > query.length ? 1 : 0;
  let next = 0;
  for (const letter of query) if ((next = name.indexOf(letter, next) + 1) === 0) return -1;
  return 3;
}
