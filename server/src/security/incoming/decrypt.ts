import { Failure } from "../../base/problem";
import type { Edit } from "../../base/text-edits";
import { NS } from "../../xml/namespaces";
import { childNamed, elementAt, isNamed, valueOf, walk, type XmlElement } from "../../xml/tree";
import { algorithmAt, CIPHERS, DIGESTS, KEY_TRANSPORTS, type KeyTransportName } from "../algorithms";
import { decryptData, type Oaep, unwrapKey } from "../ciphers";
import { edited, type Envelope } from "../envelope";
import { bytesOf, readKeyReference, referenced } from "../key-references";
import { type EncryptionReport, partName, Rejection } from "./report";
import { unsupported } from "./verify";

export interface PrivateKeys {
  /** As PEM. */
  readonly keys: readonly string[];
  /** The files that they came from, for messages. */
  readonly source: string;
}

export interface Decrypted {
  readonly envelope: Envelope;
  readonly edits: readonly Edit[];
  readonly reports: readonly EncryptionReport[];
}

interface DataKey {
  readonly bytes: Buffer;
  readonly transport: KeyTransportName;
}

/** Puts the plain text in place of each EncryptedData. `listedBy` is the EncryptedKey whose list named them. */
export function decryptAll(
  targets: readonly XmlElement[],
  listedBy: XmlElement | undefined,
  envelope: Envelope,
  keys: PrivateKeys,
): Decrypted {
  const unwrapped = new Map<XmlElement, DataKey>();
  const pieces = targets
    .toSorted((a, b) => a.start - b.start)
    .map((data) => {
      const encryptedKey = listedBy ?? encryptedKeyOf(data, envelope);
      if (!encryptedKey) {
        const message = "The response is encrypted with a derived or shared key, which Castile does not support.";
        throw new Rejection("unsupported", message);
      }
      const key = unwrapped.get(encryptedKey) ?? unwrap(encryptedKey, envelope, keys);
      unwrapped.set(encryptedKey, key);
      return decryptOne(data, key, envelope);
    });

  const edits = pieces.map(({ edit }) => edit);
  const result = withPlainText(envelope, edits);
  const reports = pieces.map(({ edit, parent, whole, cipher, transport }) => {
    const { document } = result.root;
    const holder = elementAt(document, moved(parent.start, edits));
    // Plain text that closes its parent's tag would change the shape of the message around it.
    if (holder?.end !== moved(parent.end, edits)) throw notXml();
    const start = moved(edit.start, edits);
    const part = whole ? holder.children.find((child) => child.start >= start) : holder;
    return { part: partName(part ?? holder, result), cipher, transport };
  });
  return { envelope: result, edits, reports };
}

/** Where a place outside the edits is after them. */
export function moved(offset: number, edits: readonly Edit[]): number {
  return edits.reduce((sum, { start, end, text }) => (end <= offset ? sum + text.length - (end - start) : sum), offset);
}

export function encryptedKeyOf(data: XmlElement, envelope: Envelope): XmlElement | undefined {
  let found: XmlElement | undefined;
  const keyInfo = childNamed(data, NS.ds, "KeyInfo");
  if (keyInfo) {
    walk(keyInfo, (element) => {
      const candidate = referenced(element, envelope) ?? element;
      if (isNamed(candidate, NS.xenc, "EncryptedKey")) found ??= candidate;
    });
  }
  return found;
}

function decryptOne(
  data: XmlElement,
  { bytes, transport }: DataKey,
  envelope: Envelope,
): { edit: Edit; parent: XmlElement; whole: boolean; cipher: string; transport: string } {
  const method = childNamed(data, NS.xenc, "EncryptionMethod");
  const cipher = algorithmAt(CIPHERS, method && valueOf(method, "Algorithm"));
  if (!cipher) throw unsupported("cipher", method);
  const replaced = data.parent && isNamed(data.parent, NS.wsse11, "EncryptedHeader") ? data.parent : data;
  const { start, end, parent = envelope.root } = replaced;
  const cipherText = cipherValueOf(data);
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(decryptData(cipher, bytes, cipherText));
  } catch {
    const message = `The encrypted data in ${partName(parent, envelope)} was changed, or its key is not the one given for it.`;
    throw new Rejection("decryption", message);
  }
  const whole = replaced !== data || valueOf(data, "Type") !== `${NS.xenc}Content`;
  return { edit: { start, end, text: text.replace(/^<\?xml\s[^>]*>/, "") }, parent, whole, cipher, transport };
}

function withPlainText(envelope: Envelope, edits: readonly Edit[]): Envelope {
  if (edits.some(({ start }, index) => start < (edits[index - 1]?.end ?? 0))) {
    throw new Rejection("malformed", "The response has one EncryptedData inside another.");
  }
  try {
    return edited(envelope, edits);
  } catch (error) {
    throw error instanceof Failure ? new Rejection("decryption", `After decryption: ${error.message}`) : error;
  }
}

function notXml(): Rejection {
  return new Rejection("decryption", "What was decrypted is not XML that can stand in its place.");
}

function unwrap(encryptedKey: XmlElement, envelope: Envelope, { keys, source }: PrivateKeys): DataKey {
  const method = childNamed(encryptedKey, NS.xenc, "EncryptionMethod");
  const named = algorithmAt(KEY_TRANSPORTS, method && valueOf(method, "Algorithm"));
  if (!method || !named) throw unsupported("key transport", method);
  const oaep = named === "rsa-1_5" ? undefined : oaepOf(method);
  const transport = !oaep ? named : oaep.digest === "sha256" ? "rsa-oaep-sha256" : "rsa-oaep";
  const wrapped = cipherValueOf(encryptedKey);
  for (const key of keys) {
    try {
      return { bytes: unwrapKey(key, wrapped, oaep), transport };
    } catch {
      // It may be for the next key.
    }
  }
  throw new Rejection(
    "decryption",
    `The response was encrypted for ${readKeyReference(encryptedKey, envelope).description}, and the key in ${source} ` +
      "does not open it. Give that certificate's key to @wss decrypt.",
  );
}

function oaepOf(method: XmlElement): Oaep {
  const digestMethod = childNamed(method, NS.ds, "DigestMethod");
  const digest = digestMethod ? algorithmAt(DIGESTS, valueOf(digestMethod, "Algorithm")) : "sha1";
  if (!digest) throw unsupported("digest", digestMethod);
  const maskMethod = childNamed(method, NS.xenc11, "MGF");
  const maskUri = maskMethod ? valueOf(maskMethod, "Algorithm") : `${NS.xenc11}mgf1sha1`;
  const mask = (Object.keys(DIGESTS) as Oaep["mask"][]).find((name) => maskUri === `${NS.xenc11}mgf1${name}`);
  if (!mask) throw unsupported("mask function", maskMethod);
  return { digest, mask, label: bytesOf(childNamed(method, NS.xenc, "OAEPparams")) };
}

function cipherValueOf(owner: XmlElement): Buffer {
  const data = childNamed(owner, NS.xenc, "CipherData");
  const value = data && childNamed(data, NS.xenc, "CipherValue");
  if (value?.children.length === 0) return bytesOf(value);
  throw new Rejection(
    "unsupported",
    "The response's cipher text lies outside the envelope, where Castile cannot read it.",
  );
}
