import type { SymbolKind, Symbols } from "../symbols/model";
import { type BuiltIns, SymbolTable } from "../symbols/table";
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import type { XmlDocument } from "../xml/tree";
import { BUILT_IN_TYPES } from "../xsd/built-in-types";
import { addModule, syncModule } from "./modules";
import { BUILT_IN_SCHEME } from "./uris";
import { type Vocabulary, vocabularyForNamespace, vocabularyNamed } from "./vocabularies";

// The well-known vocabularies have one symbol table, which all contracts share. Each is read at its first use.

const documents = new Map<Vocabulary, XmlDocument>();
const loaded = new Set<string>();

export function uriOfVocabulary({ name }: Vocabulary): string {
  return `${BUILT_IN_SCHEME}:/${name}`;
}

function documentOf(vocabulary: Vocabulary): XmlDocument {
  let document = documents.get(vocabulary);
  if (!document) documents.set(vocabulary, (document = parseXml(vocabulary.read(), uriOfVocabulary(vocabulary))));
  return document;
}

export function builtInDocument(uri: string): XmlDocument | undefined {
  const prefix = `${BUILT_IN_SCHEME}:/`;
  const vocabulary = uri.startsWith(prefix) ? vocabularyNamed(uri.slice(prefix.length)) : undefined;
  return vocabulary && documentOf(vocabulary);
}

/** Whether there is a vocabulary for the namespace. */
function load(namespace: string): boolean {
  if (loaded.has(namespace)) return true;
  const vocabulary = vocabularyForNamespace(namespace);
  const root = vocabulary && documentOf(vocabulary).root;
  if (!root) return false;
  loaded.add(namespace);
  syncModule(addModule(builtInSymbols, root, namespace));
  return true;
}

/** `hidden` are the namespaces for which a contract brings a schema of its own. */
export function builtInsWithout(hidden: ReadonlySet<string>): BuiltIns {
  const has = (namespace: string): boolean => !hidden.has(namespace) && load(namespace);
  return {
    lookup<Kind extends SymbolKind>(kind: Kind, name: QName): Symbols[Kind] | undefined {
      const type = kind === "type" && name.namespace === NS.xs && BUILT_IN_TYPES.get(name.localName);
      if (type) return type as Symbols[Kind];
      return has(name.namespace) ? builtInSymbols.definitionsOf(kind, name)[0]?.component : undefined;
    },
    all<Kind extends SymbolKind>(kind: Kind, namespace: string): Symbols[Kind][] {
      if (kind === "type" && namespace === NS.xs) return [...BUILT_IN_TYPES.values()] as Symbols[Kind][];
      const definitions = has(namespace) ? builtInSymbols.all(kind) : [];
      return definitions.filter(({ name }) => name.namespace === namespace).map(({ component }) => component);
    },
  };
}

export const builtInSymbols: SymbolTable = new SymbolTable(builtInsWithout(new Set()));

let keywords: SymbolTable | undefined;

/** For the words that contracts are written in. It is `builtInSymbols`, with what XSD 1.1 adds to XSD's own vocabulary. */
export function keywordSymbols(): SymbolTable {
  if (keywords) return keywords;
  keywords = new SymbolTable(builtInsWithout(new Set([NS.xs])), "1.1");
  const vocabulary = vocabularyForNamespace(NS.xs);
  const root = vocabulary && documentOf(vocabulary).root;
  if (root) syncModule(addModule(keywords, root, NS.xs));
  return keywords;
}
