import { X509Certificate } from "node:crypto";
import { Failure } from "../../base/problem";
import type { Edit } from "../../base/text-edits";
import { listOf, quoted } from "../../base/wording";
import { publicKeyOf, readableName, requireRsa } from "../../keys/certificates";
import { loadCertificates } from "../../keys/identity";
import { insertionInto } from "../../soap/insertion";
import type { ElementDraft } from "../../xml/draft";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import type { XmlElement } from "../../xml/tree";
import { CIPHERS, DIGESTS, KEY_TRANSPORTS, type KeyTransportName } from "../algorithms";
import { encryptData, newKey, wrapKey } from "../ciphers";
import { ds, newId, withAttributes, withId, writeIn, wsse, wsse11, xenc, xenc11 } from "../drafts";
import { referTo } from "../key-references";
import { type EncryptStep, pathIn, type SecurityContext } from "../steps";
import { addition, change, chosenElements, isOperation, type Outgoing, soapAttributes } from "./header";

const ENCRYPTED_KEY = "http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#EncryptedKey";

export async function addEncryption(request: Outgoing, step: EncryptStep, context: SecurityContext): Promise<Outgoing> {
  const recipient = await recipientOf(step, context);
  const key = newKey(step.cipher);
  const keyId = newId("EK");
  const chosen = new Set(chosenElements(request, step.parts, "encrypt"));
  const parts = [...chosen].filter((part) => !isInside(part, chosen)).map((part) => ({ part, Id: newId("ED") }));

  const edits = parts.map(({ part, Id }) =>
    replacement(request, part, (plain, type) =>
      xenc(
        "EncryptedData",
        { Id, Type: NS.xenc + type },
        xenc("EncryptionMethod", { Algorithm: CIPHERS[step.cipher].uri }),
        keyInfoFor(keyId),
        cipherData(encryptData(step.cipher, key, Buffer.from(plain))),
      ),
    ),
  );
  const { keyInfo, token } = referTo(recipient, step.keyIdentifier);
  const encryptedKey = xenc(
    "EncryptedKey",
    { Id: keyId },
    transportMethod(step.transport),
    keyInfo,
    cipherData(wrapKey(step.transport, recipient.publicKey, key)),
    xenc("ReferenceList", {}, ...parts.map(({ Id }) => xenc("DataReference", { URI: `#${Id}` }))),
  );
  const announcement = addition(request, [token, encryptedKey], (child) => isOperation(child) || chosen.has(child));
  return change(request, [announcement, ...edits]);
}

/** The one certificate of the file that issued none of the others. */
async function recipientOf(step: EncryptStep, context: SecurityContext): Promise<X509Certificate> {
  const path = pathIn(context, step.cert);
  const all = (await loadCertificates(path, step.password, step.alias)).map((pem) => new X509Certificate(pem));
  const ends = all.filter((one) => !all.some((other) => other !== one && other.checkIssued(one)));
  const [recipient] = ends;
  if (!recipient || ends.length > 1) {
    const names = listOf(
      all.map(({ subject }) => quoted(readableName(subject))),
      "and",
    );
    throw new Failure(`${path} holds the certificates ${names}. Choose the service's with alias=, or save it alone.`);
  }
  requireRsa(publicKeyOf(recipient), path);
  return recipient;
}

function isInside(part: XmlElement, others: ReadonlySet<XmlElement>): boolean {
  for (let outer = part.parent; outer; outer = outer.parent) if (others.has(outer)) return true;
  return false;
}

// SOAP Message Security 1.1 §9.3 and §9.4: the Body keeps its tags, and a header block goes into an EncryptedHeader.
function replacement(
  { envelope, settings }: Outgoing,
  part: XmlElement,
  encrypt: (plain: string, type: "Content" | "Element") => ElementDraft,
): Edit {
  const { text, root, header, body } = envelope;
  if (part === body) {
    const { contentStart: start, contentEnd: end } = body;
    const markup = writeIn(body, encrypt(text.slice(start, end), "Content"));
    return start === end ? insertionInto(body, markup) : { start, end, text: markup };
  }
  const { start, end, parent = root } = part;
  const data = encrypt(text.slice(start, end), "Element");
  const block = withAttributes(
    withId(newId("EH"), wsse11("EncryptedHeader", {}, data)),
    soapAttributes(root, settings),
  );
  return { start, end, text: writeIn(parent, parent === header ? block : data) };
}

function keyInfoFor(keyId: string): ElementDraft {
  const reference = wsse("SecurityTokenReference", {}, wsse("Reference", { URI: `#${keyId}` }));
  return ds("KeyInfo", {}, withAttributes(reference, [{ name: qname(NS.wsse11, "TokenType"), value: ENCRYPTED_KEY }]));
}

function transportMethod(transport: KeyTransportName): ElementDraft {
  const hashes =
    transport === "rsa-oaep-sha256"
      ? [ds("DigestMethod", { Algorithm: DIGESTS.sha256.uri }), xenc11("MGF", { Algorithm: `${NS.xenc11}mgf1sha256` })]
      : [];
  return xenc("EncryptionMethod", { Algorithm: KEY_TRANSPORTS[transport].uri }, ...hashes);
}

function cipherData(bytes: Buffer): ElementDraft {
  return xenc("CipherData", {}, xenc("CipherValue", {}, bytes.toString("base64")));
}
