import { createHash, verify, type X509Certificate } from "node:crypto";
import { quoted } from "../../base/wording";
import { publicKeyOf, readableName } from "../../keys/certificates";
import { nodesOfDocument } from "../../xml/content";
import { NS } from "../../xml/namespaces";
import { childNamed, childrenNamed, valueOf, type XmlElement } from "../../xml/tree";
import { algorithmAt, type DigestName, DIGESTS, type SignatureName, SIGNATURES } from "../algorithms";
import { canonicalize, canonicalLeaf, type CanonicalOptions } from "../canonical";
import { elementWithId, type Envelope } from "../envelope";
import { bytesOf, readKeyReference } from "../key-references";
import { partName, Rejection, type SignatureReport } from "./report";
import { checkTrust, type Trust } from "./trust";

export interface Verified {
  readonly report: SignatureReport;
  readonly covered: readonly XmlElement[];
  readonly digests: readonly DigestName[];
}

const INCLUSIVE = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
const CANONICALIZATIONS = new Map<string | undefined, CanonicalOptions>([
  [NS.ec, {}],
  [`${NS.ec}WithComments`, { comments: true }],
  [INCLUSIVE, { inclusive: true }],
  [`${INCLUSIVE}#WithComments`, { inclusive: true, comments: true }],
]);

/** Throws a `Rejection` unless all of the signature holds. No reference is followed before the signer is trusted. */
export function verifySignature(signature: XmlElement, envelope: Envelope, trust: Trust): Verified {
  const signedInfo = onlyChild(signature, "SignedInfo");
  const method = onlyChild(signedInfo, "SignatureMethod");
  const algorithm = algorithmAt(SIGNATURES, valueOf(method, "Algorithm"));
  if (!algorithm) throw unsupported("signature algorithm", method);
  const signer = signerOf(signature, algorithm, envelope, trust);
  const references = childrenNamed(signedInfo, NS.ds, "Reference").map((one) => checkReference(one, envelope));
  const covered = references.map(({ target }) => target);
  const report = {
    signer: {
      subject: readableName(signer.subject),
      issuer: readableName(signer.issuer),
      serialNumber: signer.serialNumber,
      fingerprint: signer.fingerprint256,
      validTo: new Date(signer.validTo).toISOString(),
    },
    algorithm,
    parts: covered.map((part) => partName(part, envelope)),
  };
  return { report, covered, digests: references.map(({ digest }) => digest) };
}

function signerOf(signature: XmlElement, algorithm: SignatureName, envelope: Envelope, trust: Trust): X509Certificate {
  const { description, carried, matches } = readKeyReference(signature, envelope);
  const candidates = [...carried, ...trust.certificates].filter(matches);
  if (candidates.length === 0) {
    throw new Rejection(
      "untrusted",
      `The response was signed by ${description}, which is not in ${trust.source}. If that is the service's, add it.`,
    );
  }
  const signedInfo = onlyChild(signature, "SignedInfo");
  const signed = Buffer.from(canonicalize(signedInfo, optionsOf(onlyChild(signedInfo, "CanonicalizationMethod"))));
  const value = bytesOf(onlyChild(signature, "SignatureValue"));
  const signer = candidates.find((candidate) => {
    const key = publicKeyOf(candidate);
    return key.asymmetricKeyType === "rsa" && verify(SIGNATURES[algorithm].hash, signed, key, value);
  });
  if (!signer) {
    throw new Rejection(
      "signature",
      `The SignatureValue does not fit ${description}: another key made it, or SignedInfo was changed afterwards.`,
    );
  }
  checkTrust(signer, carried, trust);
  return signer;
}

function checkReference(reference: XmlElement, envelope: Envelope): { target: XmlElement; digest: DigestName } {
  const uri = valueOf(reference, "URI");
  if (uri === undefined || (uri !== "" && !uri.startsWith("#"))) {
    const message = `The signature covers ${quoted(uri ?? "")}, outside the envelope. Castile cannot verify attachments.`;
    throw new Rejection("unsupported", message);
  }
  const target = uri === "" ? envelope.root : elementWithId(envelope, uri.slice(1));
  if (!target) throw new Rejection("digest", `The signature covers ${quoted(uri)}, but no element has that id.`);

  const method = onlyChild(reference, "DigestMethod");
  const digest = algorithmAt(DIGESTS, valueOf(method, "Algorithm"));
  if (!digest) throw unsupported("digest", method);
  const options = transformsOf(reference);
  const canonical = uri === "" ? wholeDocument(target, options) : canonicalize(target, options);
  const computed = createHash(digest).update(canonical).digest();
  const stated = bytesOf(onlyChild(reference, "DigestValue"));
  if (computed.equals(stated)) return { target, digest };
  throw new Rejection(
    "digest",
    `The digest of ${partName(target, envelope)} differs: ${stated.toString("base64", 0, 64)} was signed, but it is now ` +
      `${computed.toString("base64")}. It was changed or reformatted after signing.`,
  );
}

// XML Signature §4.4.3.2 and §4.4.3.3: Canonical XML is the default, and a reference by id never sees comments.
function transformsOf(reference: XmlElement): CanonicalOptions {
  let options: CanonicalOptions | undefined;
  let without: XmlElement | undefined;
  for (const transform of childNamed(reference, NS.ds, "Transforms")?.children ?? []) {
    if (options) throw unsupported("transform after canonicalisation", transform);
    if (valueOf(transform, "Algorithm") === `${NS.ds}enveloped-signature`) without = reference.parent?.parent;
    else options = optionsOf(transform);
  }
  return { ...(options ?? { inclusive: true }), comments: false, without };
}

function optionsOf(method: XmlElement): CanonicalOptions {
  const options = CANONICALIZATIONS.get(valueOf(method, "Algorithm"));
  if (!options) throw unsupported("transform", method);
  const list = childNamed(method, NS.ec, "InclusiveNamespaces");
  return { ...options, prefixes: (list && valueOf(list, "PrefixList")?.match(/\S+/g)) ?? [] };
}

function wholeDocument(root: XmlElement, options: CanonicalOptions): string {
  return nodesOfDocument(root.document)
    .map((node) => (node.kind === "element" ? canonicalize(root, options) : canonicalLeaf(node, options)))
    .filter(Boolean)
    .join("\n");
}

function onlyChild(parent: XmlElement, name: string): XmlElement {
  const [child, other] = childrenNamed(parent, NS.ds, name);
  if (child && !other) return child;
  throw new Rejection("malformed", `The ${parent.localName} in the response must have exactly one ${name}.`);
}

export function unsupported(what: string, method: XmlElement | undefined): Rejection {
  const uri = (method && valueOf(method, "Algorithm")) ?? "";
  return new Rejection(
    "unsupported",
    `The response uses the ${what} ${quoted(uri, 200)}, which Castile does not support.`,
  );
}
