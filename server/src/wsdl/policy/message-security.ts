import type { Alternative, Assertion } from "./alternatives";
import { find, has, isSecurityAssertion, keyIdentifierOf, obstaclesToKey, partsIn, suiteOf } from "./assertions";
import type { Demands, SignatureDemand, UsernameDemand } from "./model";

export type MessageSecurity = Omit<Demands, "https" | "httpAuthentication" | "clientCertificate" | "unknown">;

interface SupportingToken {
  readonly token: Assertion;
  readonly holder: Assertion;
  readonly signed: boolean;
  readonly endorsing: boolean;
  readonly encrypted: boolean;
}

const NOTHING = {
  timestamp: false,
  signatures: [],
  encryptBeforeSigning: false,
  response: { signed: [], encrypted: false },
};

/** WS-SecurityPolicy 1.3 §7 and §8, for a request and the policy of its response. */
export function messageSecurityOf(request: Alternative, response: Alternative): MessageSecurity {
  const asymmetric = find(request, "AsymmetricBinding");
  const symmetric = find(request, "SymmetricBinding");
  const binding = asymmetric ?? symmetric ?? find(request, "TransportBinding");
  const tokenIn = (...roles: string[]): Assertion | undefined => find(binding?.nested, ...roles)?.nested[0];
  const ourSigning = tokenIn("InitiatorToken", "InitiatorSignatureToken");
  const ourDecrypting = tokenIn("InitiatorToken", "InitiatorEncryptionToken");
  const theirSigning = tokenIn("RecipientToken", "RecipientSignatureToken");
  const theirDecrypting = tokenIn("RecipientToken", "RecipientEncryptionToken");
  const shared = tokenIn("ProtectionToken", "SignatureToken", "EncryptionToken");
  const supporting = supportingTokensOf(request);
  const endorsers = supporting.filter(({ token, endorsing }) => endorsing && obstaclesToKey(token).length === 0);
  const { suite, unsupported: ofSuite } = suiteOf(binding);

  const ofBinding = [
    ...[ourSigning, ourDecrypting, theirSigning, theirDecrypting, shared].flatMap(obstaclesToKey),
    ...(symmetric ? ["the symmetric binding (one key shared by both sides)"] : []),
  ];
  const unsupported = [
    ...ofBinding,
    ...supporting.flatMap(obstaclesToSupport),
    ...(asymmetric || endorsers.length > 0 ? ofSuite : []),
    ...(asymmetric ? obstaclesToParts([...request, ...supporting.flatMap(({ holder }) => holder.nested)]) : []),
  ];
  // Half of such a binding is worse than none: it would send in the clear a password that was to be encrypted.
  if (ofBinding.length > 0) return { ...NOTHING, unsupported };

  const timestamp = has(binding?.nested, "IncludeTimestamp");
  const users = supporting.filter(({ token }) => token.element.localName === "UsernameToken");
  const protectsTokens = has(binding?.nested, "ProtectTokens");
  const signatureBy = (token: Assertion, parts: readonly string[]): SignatureDemand[] => {
    const keyIdentifier = keyIdentifierOf(token, request);
    if (protectsTokens && keyIdentifier !== "bst")
      unsupported.push("signing a certificate that is not sent (STR transform)");
    const all = new Set([...parts, ...when(protectsTokens && keyIdentifier === "bst", "token")]);
    const { signature, digest } = suite;
    return parts.length === 0 ? [] : [{ parts: [...all], signature, digest, keyIdentifier }];
  };

  const signedParts = [
    ...partsIn(request, "SignedParts"),
    ...when(timestamp, "timestamp"),
    ...when(
      users.some(({ signed }) => signed),
      "username",
    ),
  ];
  const main = ourSigning ? signatureBy(ourSigning, signedParts) : [];
  // §8.3: over HTTPS there is no message signature, so a token endorses the Timestamp.
  const endorsed = main.length > 0 ? "signature" : timestamp ? "timestamp" : "body";
  const endorsements = endorsers.flatMap(({ token, holder }) =>
    signatureBy(token, [endorsed, ...partsIn(holder.nested, "SignedParts")]),
  );

  const encryptsSignature = has(binding?.nested, "EncryptSignature");
  const encryptBeforeSigning = has(binding?.nested, "EncryptBeforeSigning");
  const parts = [
    ...partsIn(request, "EncryptedParts"),
    ...when(
      users.some(({ encrypted }) => encrypted),
      "username",
    ),
    ...when(encryptsSignature && main.length > 0, "signature"),
  ];
  if (encryptBeforeSigning && main.length > 0 && parts.some((part) => part !== "body")) {
    unsupported.push("encrypting headers, tokens or the signature under EncryptBeforeSigning");
    return { ...NOTHING, unsupported };
  }
  const { cipher, transport } = suite;
  const encryption =
    theirDecrypting && parts.length > 0
      ? { parts, cipher, transport, keyIdentifier: keyIdentifierOf(theirDecrypting, request) }
      : undefined;
  return {
    timestamp,
    username: users[0] && usernameOf(users[0].token),
    signatures: [...main, ...endorsements],
    encryption,
    encryptBeforeSigning,
    response: {
      signed: theirSigning ? [...partsIn(response, "SignedParts"), ...when(timestamp, "timestamp")] : [],
      encrypted: ourDecrypting !== undefined && (encryptsSignature || partsIn(response, "EncryptedParts").length > 0),
    },
    unsupported,
  };
}

function when(condition: boolean, part: string): string[] {
  return condition ? [part] : [];
}

function supportingTokensOf(alternative: Alternative): SupportingToken[] {
  // WS-SecurityPolicy 1.1 has them inside the binding as often as beside it.
  return [...alternative, ...alternative.flatMap(({ nested }) => nested)].flatMap((holder) => {
    const name = holder.element.localName;
    if (!isSecurityAssertion(holder.element) || !name.endsWith("SupportingTokens")) return [];
    const roles = { signed: /Signed/.test(name), endorsing: /Endorsing/.test(name), encrypted: /Encrypted/.test(name) };
    return holder.nested
      .filter(({ element }) => element.localName.endsWith("Token"))
      .map((token) => ({ token, holder, ...roles }));
  });
}

function obstaclesToSupport({ token, endorsing }: SupportingToken): string[] {
  const name = token.element.localName;
  if (!endorsing && name === "UsernameToken") return [];
  return !endorsing && name === "X509Token" ? ["a supporting certificate that signs nothing"] : obstaclesToKey(token);
}

function obstaclesToParts(assertions: Alternative): string[] {
  return assertions.flatMap(({ element: { localName, children } }) => {
    if (/^(Signed|Encrypted|ContentEncrypted)Elements$/.test(localName)) return `parts chosen by XPath (${localName})`;
    return children.some((child) => child.localName === "Attachments") ? "signed or encrypted attachments" : [];
  });
}

function usernameOf({ nested }: Assertion): UsernameDemand {
  const password = has(nested, "NoPassword") ? "none" : has(nested, "HashPassword") ? "digest" : "text";
  return { password, nonce: has(nested, "Nonce"), created: has(nested, "Created") };
}
