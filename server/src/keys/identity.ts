// A private key with its certificates, from the files that a directive names.

import { createPrivateKey, type KeyObject, type X509Certificate } from "node:crypto";
import { Failure } from "../base/problem";
import { listOf, quoted } from "../base/wording";
import { readKeyFile } from "./key-files";
import { type KeyFile, KeyOptionNeeded, type KeyOptionNames, type StoredKey, wrongPassword } from "./key-store";

export interface IdentityFiles {
  /** The path of a PEM, DER, PKCS#12 or JKS file with a private key. */
  readonly key: string;
  /** The path of the key's certificate, where the first file does not hold it. */
  readonly cert?: string;
  readonly password?: string;
  /** Which entry, where the store has several keys. */
  readonly alias?: string;
  /** The password of a JKS entry, where it differs from the store's. */
  readonly keyPassword?: string;
}

/** PEM text, as `node:tls` takes it. */
export interface Identity {
  /** Not encrypted: never log or store it. */
  readonly key: string;
  /** The key's own certificate, followed by those of its issuers that the file holds. */
  readonly cert: string;
}

/** `names` are for its errors, where the files were not named in a directive. */
export function loadIdentity(files: IdentityFiles, names?: KeyOptionNames): Promise<Identity> {
  return inWordsOf(names, identityIn(files));
}

function inWordsOf<Result>(names: KeyOptionNames | undefined, reading: Promise<Result>): Promise<Result> {
  return reading.catch((error: Error) =>
    Promise.reject(error instanceof KeyOptionNeeded ? error.reworded(names) : error),
  );
}

async function identityIn(files: IdentityFiles): Promise<Identity> {
  const store = await readKeyFile(files.key, files.password);
  const key = openKey(chooseKey(store, files), files);
  const { certificates } = files.cert === undefined ? store : await readKeyFile(files.cert, files.password);
  if (certificates.length === 0) {
    if (files.cert !== undefined) throw new Failure(noCertificate(files.cert));
    throw new KeyOptionNeeded(
      "cert",
      ({ cert }) => `${files.key} holds a key but no certificate. Name the certificate's file with ${cert}.`,
    );
  }
  const all = certificates.map(({ certificate }) => certificate);
  const own = all.find((certificate) => certificate.checkPrivateKey(key));
  if (!own) {
    throw new Failure(
      `The key in ${files.key} and the certificate in ${files.cert ?? "the same file"} do not match. ` +
        "Use the certificate that was issued for this key.",
    );
  }
  return { key: toPem(key), cert: chainOf(own, all).join("") };
}

/** The private key alone, as PEM text that is not encrypted. */
export async function loadPrivateKey(files: IdentityFiles): Promise<string> {
  return toPem(openKey(chooseKey(await readKeyFile(files.key, files.password), files), files));
}

/** Every certificate of a PEM, DER, PKCS#12 or JKS file, or those of one entry, each as PEM text. */
export async function loadCertificates(
  path: string,
  password?: string,
  alias?: string,
  names?: KeyOptionNames,
): Promise<string[]> {
  const { certificates } = await inWordsOf(names, readKeyFile(path, password));
  if (certificates.length === 0) throw new Failure(noCertificate(path));
  const chosen = alias === undefined ? certificates : entriesNamed(certificates, alias, path);
  return [...new Set(chosen.map(({ certificate }) => certificate.toString()))];
}

function noCertificate(path: string): string {
  return `${path} holds no certificate. Name a PEM, DER, PKCS#12 or JKS file that has one.`;
}

function chooseKey({ keys }: KeyFile, { key: path, alias }: IdentityFiles): StoredKey {
  const [first, second] = alias === undefined || keys.length === 0 ? keys : entriesNamed(keys, alias, path);
  if (!first)
    throw new Failure(`${path} holds no private key. Name the file that has the key, not only a certificate.`);
  if (second) throw aliasNeeded(`${path} holds ${keys.length} private keys.`, keys);
  return first;
}

function entriesNamed<Entry extends { alias?: string }>(all: readonly Entry[], alias: string, path: string): Entry[] {
  // Java folds the case of aliases.
  const found = all.filter((entry) => entry.alias?.toLowerCase() === alias.toLowerCase());
  if (found.length === 0) throw aliasNeeded(`${path} has no such entry as ${quoted(alias)}.`, all);
  return found;
}

function aliasNeeded(cause: string, entries: readonly { alias?: string }[]): Failure {
  const aliases = [...new Set(entries.flatMap(({ alias }) => (alias === undefined ? [] : quoted(alias))))];
  return new KeyOptionNeeded("alias", ({ alias }) =>
    aliases.length > 0
      ? `${cause} Choose ${listOf(aliases)} with ${alias}.`
      : `${cause} Its entries have no names: keep the one you need in a file of its own, and leave ${alias} out.`,
  );
}

function openKey(stored: StoredKey, { key: path, password, keyPassword }: IdentityFiles): KeyObject {
  const given = keyPassword ?? password;
  try {
    return createPrivateKey(stored.open(given ?? ""));
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (stored.lock === "none") throw new Failure(`The key in ${path} is damaged. Export it again.`);
    if (stored.lock === "file") throw wrongPassword(path, given);
    throw new KeyOptionNeeded(
      "keyPassword",
      (names) =>
        `The key in ${path} has a password of its own, and ${given ? "the one given is wrong" : "none was given"}. ` +
        `Give the store's with ${names.password} and the key's with ${names.keyPassword}.`,
    );
  }
}

function chainOf(own: X509Certificate, all: readonly X509Certificate[]): X509Certificate[] {
  const chain = [own];
  for (const link of chain) {
    const issuer = all.find((other) => link.checkIssued(other) && !chain.some(({ raw }) => raw.equals(other.raw)));
    if (issuer) chain.push(issuer);
  }
  return chain;
}

function toPem(key: KeyObject): string {
  return key.export({ type: "pkcs8", format: "pem" }).toString();
}
