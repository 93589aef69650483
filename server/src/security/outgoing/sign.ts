import { createHash, createPrivateKey, sign, X509Certificate } from "node:crypto";
import { Failure } from "../../base/problem";
import { requireRsa } from "../../keys/certificates";
import { loadIdentity } from "../../keys/identity";
import { insertionInto } from "../../soap/insertion";
import type { ElementDraft } from "../../xml/draft";
import { NS } from "../../xml/namespaces";
import type { XmlElement } from "../../xml/tree";
import { DIGESTS, SIGNATURES } from "../algorithms";
import { canonicalize } from "../canonical";
import { ds, ec, newId } from "../drafts";
import { elementWithId, idOf } from "../envelope";
import { referTo } from "../key-references";
import { filesIn, type SecurityContext, type SignStep } from "../steps";
import { addition, change, chosenElements, newAttribute, type Outgoing } from "./header";

export async function addSignature(unsigned: Outgoing, step: SignStep, context: SecurityContext): Promise<Outgoing> {
  const identity = await loadIdentity(filesIn(context, step));
  const key = createPrivateKey(identity.key);
  requireRsa(key, step.key);
  const { keyInfo, token } = referTo(new X509Certificate(identity.cert), step.keyIdentifier);

  let request = token ? change(unsigned, [addition(unsigned, [token], isEncryption)]) : unsigned;
  request = withIds(request, chosenElements(request, step.parts, "sign"));
  const signedInfo = ds(
    "SignedInfo",
    {},
    canonicalization("CanonicalizationMethod", step),
    ds("SignatureMethod", { Algorithm: SIGNATURES[step.signature].uri }),
    ...chosenElements(request, step.parts, "sign").map((part) => referenceTo(part, step)),
  );
  const Id = newId("SIG");
  const signature = ds("Signature", { Id }, signedInfo, ds("SignatureValue"), keyInfo);
  request = change(request, [addition(request, [signature], isEncryption)]);

  // SignedInfo is signed where it stands, since the prefix list draws on the namespaces around it.
  const [placed, value] = elementWithId(request.envelope, Id)?.children ?? [];
  if (!placed || !value) throw new Error("The signature was not written");
  const bytes = sign(SIGNATURES[step.signature].hash, Buffer.from(canonicalize(placed, step)), key);
  return change(request, [insertionInto(value, bytes.toString("base64"))]);
}

/** What was encrypted before signing is decrypted after verifying, so the signature stands before it. */
function isEncryption({ namespace }: XmlElement): boolean {
  return namespace === NS.xenc;
}

function withIds(request: Outgoing, parts: readonly XmlElement[]): Outgoing {
  const nameless = parts.filter((part) => idOf(part) === undefined);
  const signedBefore = request.security.children
    .flatMap((child) => (child.namespace === NS.ds ? (child.children[0]?.children ?? []) : []))
    .map(({ attributes }) => attributes.find(({ name }) => name === "URI")?.value);
  for (const part of nameless) {
    for (let outer = part.parent; outer; outer = outer.parent) {
      if (!signedBefore.includes(`#${idOf(outer)}`)) continue;
      throw new Failure(
        `Giving ${part.name} an id would break the earlier signature over ${outer.name}. Swap the two @wss sign lines.`,
      );
    }
  }
  const edits = nameless.map((part) => newAttribute(part, NS.wsu, "Id", newId("id")));
  return edits.length === 0 ? request : change(request, edits);
}

function referenceTo(part: XmlElement, step: SignStep): ElementDraft {
  return ds(
    "Reference",
    { URI: `#${idOf(part)}` },
    ds("Transforms", {}, canonicalization("Transform", step)),
    ds("DigestMethod", { Algorithm: DIGESTS[step.digest].uri }),
    ds("DigestValue", {}, createHash(step.digest).update(canonicalize(part, step)).digest("base64")),
  );
}

function canonicalization(name: string, { prefixes }: SignStep): ElementDraft {
  const list = prefixes.length === 0 ? undefined : ec("InclusiveNamespaces", { PrefixList: prefixes.join(" ") });
  return ds(name, { Algorithm: NS.ec }, list);
}
