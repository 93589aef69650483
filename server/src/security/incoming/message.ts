import type { Range } from "../../base/source";
import { quoted } from "../../base/wording";
import { NS } from "../../xml/namespaces";
import { childNamed, childrenNamed, isNamed, valueOf, walk, type XmlElement } from "../../xml/tree";
import { actorOf, elementWithId, type Envelope, securityHeaders } from "../envelope";
import { decryptAll, encryptedKeyOf, moved, type PrivateKeys } from "./decrypt";
import { type EncryptionReport, Rejection } from "./report";
import type { Trust } from "./trust";
import { type Verified, verifySignature } from "./verify";

/** Each decryption reads the message again, so their number is bounded. */
const MOST_OPERATIONS = 100;

/** A response whose Security header is being worked through, from the top, as its sender meant it to be. */
export class Incoming {
  readonly verified: Verified[] = [];
  readonly encryptions: EncryptionReport[] = [];
  /** The text that signatures cover, kept in step with decryption. */
  private signedRanges: Range[] = [];
  private operations = 0;

  constructor(public envelope: Envelope) {}

  /** The header for the ultimate receiver, or else the only one. */
  get security(): XmlElement | undefined {
    const all = securityHeaders(this.envelope);
    const ours = all.filter((block) => actorOf(block, this.envelope) === undefined);
    if (ours.length > 1) throw new Rejection("malformed", "The response has two Security headers for the same actor.");
    return ours[0] ?? (all.length === 1 ? all[0] : undefined);
  }

  /** Signatures are passed over without `trust`, and encryption without `keys`. */
  process(trust: Trust | undefined, keys: PrivateKeys | undefined): void {
    for (let index = 0, child; (child = this.security?.children[index]); index++) {
      if (isNamed(child, NS.ds, "Signature")) {
        if (trust) this.verify(child, trust);
      } else if (!keys) {
        if (trust && listedIds(child).length > 0) throw needsKey();
      } else if (isNamed(child, NS.xenc, "EncryptedData") && encryptedKeyOf(child, this.envelope)) {
        this.decrypt([child], undefined, keys);
        index--;
      } else {
        this.decryptListed(index, keys);
      }
    }
    // Some stacks put the key inside the data, and list nothing in the header.
    const rest = this.stillEncrypted().filter((data) => encryptedKeyOf(data, this.envelope));
    if (keys && rest.length > 0) this.decrypt(rest, undefined, keys);
  }

  isSigned({ start, end }: XmlElement): boolean {
    return this.signedRanges.some((range) => range.start <= start && end <= range.end);
  }

  stillEncrypted(): XmlElement[] {
    const found: XmlElement[] = [];
    walk(this.envelope.root, (element) => {
      const encrypted = isNamed(element, NS.xenc, "EncryptedData");
      if (encrypted) found.push(element);
      return !encrypted;
    });
    return found;
  }

  private verify(signature: XmlElement, trust: Trust): void {
    this.count();
    const verified = verifySignature(signature, this.envelope, trust);
    this.verified.push(verified);
    this.signedRanges = this.signedRanges.concat(verified.covered);
  }

  /** One list may name data that shows only once other data of the list is decrypted. */
  private decryptListed(index: number, keys: PrivateKeys): void {
    const pending = new Set(listedIds(this.security?.children[index]));
    while (pending.size > 0) {
      const targets = new Set<XmlElement>();
      for (const id of pending) {
        const data = encryptedDataAt(elementWithId(this.envelope, id));
        if (data && pending.delete(id)) targets.add(data);
      }
      if (targets.size === 0) {
        const message = `The response lists ${quoted([...pending].join(" "))} as encrypted, but has no such EncryptedData.`;
        throw new Rejection("malformed", message);
      }
      const owner = this.security?.children[index];
      this.decrypt([...targets], owner?.localName === "EncryptedKey" ? owner : undefined, keys);
    }
  }

  private decrypt(targets: readonly XmlElement[], listedBy: XmlElement | undefined, keys: PrivateKeys): void {
    this.count();
    const { envelope, edits, reports } = decryptAll(targets, listedBy, this.envelope, keys);
    this.envelope = envelope;
    for (const report of reports) this.encryptions.push(report);
    this.signedRanges = this.signedRanges.flatMap(({ start, end }) => {
      // A signature over a piece of what was replaced says nothing of the plain text.
      const lost = edits.some((edit) => edit.start <= start && end <= edit.end && end - start < edit.end - edit.start);
      return lost ? [] : { start: moved(start, edits), end: moved(end, edits) };
    });
  }

  private count(): void {
    if (++this.operations <= MOST_OPERATIONS) return;
    throw new Rejection(
      "unsupported",
      `The response has more than the limit of ${MOST_OPERATIONS} signatures and keys.`,
    );
  }
}

function listedIds(child: XmlElement | undefined): string[] {
  const list = child && isNamed(child, NS.xenc, "EncryptedKey") ? childNamed(child, NS.xenc, "ReferenceList") : child;
  if (!list || !isNamed(list, NS.xenc, "ReferenceList")) return [];
  return childrenNamed(list, NS.xenc, "DataReference").map((one) => (valueOf(one, "URI") ?? "").replace(/^#/, ""));
}

function encryptedDataAt(element: XmlElement | undefined): XmlElement | undefined {
  const data = element && isNamed(element, NS.wsse11, "EncryptedHeader") ? element.children[0] : element;
  return data && isNamed(data, NS.xenc, "EncryptedData") ? data : undefined;
}

function needsKey(): Rejection {
  return new Rejection("decryption", "The response is encrypted, so it cannot be verified. Add @wss decrypt key=FILE.");
}
