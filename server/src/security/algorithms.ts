import { NS } from "../xml/namespaces";

// Each algorithm under the name that `@wss` gives it. Data only: reading a directive must not load cryptography.

const MORE = "http://www.w3.org/2001/04/xmldsig-more#";

export const DIGESTS = {
  sha256: { uri: `${NS.xenc}sha256`, summary: "SHA-256" },
  sha384: { uri: `${MORE}sha384`, summary: "SHA-384" },
  sha512: { uri: `${NS.xenc}sha512`, summary: "SHA-512" },
  sha1: { uri: `${NS.ds}sha1`, summary: "SHA-1, which is weak", weak: true },
} as const;

export const SIGNATURES = {
  "rsa-sha256": { uri: `${MORE}rsa-sha256`, hash: "sha256", summary: "RSA with SHA-256" },
  "rsa-sha384": { uri: `${MORE}rsa-sha384`, hash: "sha384", summary: "RSA with SHA-384" },
  "rsa-sha512": { uri: `${MORE}rsa-sha512`, hash: "sha512", summary: "RSA with SHA-512" },
  "rsa-sha1": { uri: `${NS.ds}rsa-sha1`, hash: "sha1", summary: "RSA with SHA-1, which is weak", weak: true },
} as const;

export const CIPHERS = {
  "aes256-gcm": { uri: `${NS.xenc11}aes256-gcm`, name: "aes-256-gcm", summary: "AES-256 in GCM mode" },
  "aes192-gcm": { uri: `${NS.xenc11}aes192-gcm`, name: "aes-192-gcm", summary: "AES-192 in GCM mode" },
  "aes128-gcm": { uri: `${NS.xenc11}aes128-gcm`, name: "aes-128-gcm", summary: "AES-128 in GCM mode" },
  "aes256-cbc": { uri: `${NS.xenc}aes256-cbc`, name: "aes-256-cbc", summary: "AES-256 in CBC mode" },
  "aes192-cbc": { uri: `${NS.xenc}aes192-cbc`, name: "aes-192-cbc", summary: "AES-192 in CBC mode" },
  "aes128-cbc": { uri: `${NS.xenc}aes128-cbc`, name: "aes-128-cbc", summary: "AES-128 in CBC mode" },
  "3des": { uri: `${NS.xenc}tripledes-cbc`, name: "des-ede3-cbc", summary: "Triple DES, which is weak", weak: true },
} as const;

export const KEY_TRANSPORTS = {
  "rsa-oaep": { uri: `${NS.xenc}rsa-oaep-mgf1p`, summary: "RSA-OAEP, as every stack reads it" },
  "rsa-oaep-sha256": { uri: `${NS.xenc11}rsa-oaep`, summary: "RSA-OAEP with SHA-256, from XML Encryption 1.1" },
  "rsa-1_5": { uri: `${NS.xenc}rsa-1_5`, summary: "RSA with PKCS#1 1.5 padding, which is weak", weak: true },
} as const;

export const KEY_IDENTIFIERS = {
  bst: { summary: "Sends the certificate as a binary security token" },
  issuer: { summary: "Names the certificate by its issuer and serial number" },
  ski: { summary: "Names the certificate by its subject key identifier" },
  thumbprint: { summary: "Names the certificate by its SHA-1 thumbprint" },
  x509: { summary: "Sends the certificate inside the key identifier" },
} as const;

export type DigestName = keyof typeof DIGESTS;
export type SignatureName = keyof typeof SIGNATURES;
export type CipherName = keyof typeof CIPHERS;
export type KeyTransportName = keyof typeof KEY_TRANSPORTS;
export type KeyIdentifierName = keyof typeof KEY_IDENTIFIERS;

export function algorithmAt<Name extends string>(
  table: Readonly<Record<Name, { readonly uri: string }>>,
  uri: string | undefined,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name].uri === uri);
}

export function isWeak(name: string): boolean {
  const all: Readonly<Record<string, object>> = { ...DIGESTS, ...SIGNATURES, ...CIPHERS, ...KEY_TRANSPORTS };
  return "weak" in (all[name] ?? {});
}

const PROFILE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-";

/** The values of the `Type`, `ValueType` and `EncodingType` attributes of tokens. */
export const TOKEN_TYPES = {
  base64: `${PROFILE}soap-message-security-1.0#Base64Binary`,
  passwordText: `${PROFILE}username-token-profile-1.0#PasswordText`,
  passwordDigest: `${PROFILE}username-token-profile-1.0#PasswordDigest`,
  x509: `${PROFILE}x509-token-profile-1.0#X509v3`,
  path: `${PROFILE}x509-token-profile-1.0#X509PKIPathv1`,
  ski: `${PROFILE}x509-token-profile-1.0#X509SubjectKeyIdentifier`,
  thumbprint: "http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#ThumbprintSHA1",
} as const;
