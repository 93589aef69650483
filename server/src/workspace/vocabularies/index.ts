import { VOCABULARIES, type Vocabulary } from "./table";

export { VOCABULARIES, type Vocabulary };

const byName = new Map<string, Vocabulary>(VOCABULARIES.map((entry) => [entry.name, entry]));
const byNamespace = new Map<string, Vocabulary>(VOCABULARIES.map((entry) => [entry.namespace, entry]));
const byAddress = new Map<string | undefined, Vocabulary>(
  VOCABULARIES.flatMap((entry) => [entry.namespace, ...entry.addresses].map((url) => [addressKey(url), entry])),
);

/** Namespaces are names, so this matches to the letter. */
export function vocabularyForNamespace(namespace: string): Vocabulary | undefined {
  return byNamespace.get(namespace);
}

/** The vocabulary whose schema is published at a URL. */
export function vocabularyAt(url: string): Vocabulary | undefined {
  return byAddress.get(addressKey(url));
}

export function vocabularyNamed(name: string): Vocabulary | undefined {
  return byName.get(name);
}

/** A web address without what contracts vary freely: scheme, `www.`, case, fragment and trailing slash. */
function addressKey(url: string): string | undefined {
  const address = /^https?:\/\/(?:www\.)?([^#]*)/.exec(url.trim().toLowerCase())?.[1];
  return address?.endsWith("/") ? address.slice(0, -1) : address;
}
