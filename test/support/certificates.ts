import { generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import forge from "node-forge";

/** PEM text. */
export interface TestIdentity {
  key: string;
  cert: string;
}

export interface IdentityOptions {
  /** Self-signed without one. */
  issuer?: TestIdentity;
  /** May issue certificates. */
  authority?: boolean;
  /** Host names and IP addresses, for a TLS server. */
  hosts?: string[];
  organization?: string;
  notBefore?: Date;
  notAfter?: Date;
  keyIdentifier?: boolean;
}

const DAY = 86_400_000;
const keysByName = new Map<string, { publicKey: string; privateKey: string }>();

/** A throwaway RSA identity. Making a key is slow, so identities of one name share theirs. */
export function makeIdentity(name: string, options: IdentityOptions = {}): TestIdentity {
  const pair =
    keysByName.get(name) ??
    generateKeyPairSync("rsa", {
      modulusLength: 2048,
      publicKeyEncoding: { type: "spki", format: "pem" },
      privateKeyEncoding: { type: "pkcs8", format: "pem" },
    });
  keysByName.set(name, pair);

  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.publicKeyFromPem(pair.publicKey);
  certificate.serialNumber = `01${randomBytes(12).toString("hex")}`;
  certificate.validity.notBefore = options.notBefore ?? new Date(Date.now() - DAY);
  certificate.validity.notAfter = options.notAfter ?? new Date(Date.now() + 30 * DAY);
  const subject = [
    { shortName: "O", value: options.organization ?? "Tests", valueTagClass: forge.asn1.Type.UTF8 },
    { shortName: "CN", value: name, valueTagClass: forge.asn1.Type.UTF8 },
  ];
  certificate.setSubject(subject);
  certificate.setIssuer(
    options.issuer ? forge.pki.certificateFromPem(options.issuer.cert).subject.attributes : subject,
  );
  const altNames = options.hosts?.map((host) => (isIP(host) ? { type: 7, ip: host } : { type: 2, value: host }));
  certificate.setExtensions([
    { name: "basicConstraints", cA: options.authority ?? false },
    ...(options.keyIdentifier === false ? [] : [{ name: "subjectKeyIdentifier" }]),
    ...(altNames ? [{ name: "subjectAltName", altNames }] : []),
  ]);

  // Node signs a hundred times faster than forge.
  certificate.signatureOid = certificate.siginfo.algorithmOid = forge.pki.oids.sha256WithRSAEncryption;
  const signed = Buffer.from(forge.asn1.toDer(forge.pki.getTBSCertificate(certificate)).getBytes(), "latin1");
  certificate.signature = sign("sha256", signed, options.issuer?.key ?? pair.privateKey).toString("latin1");
  return { key: pair.privateKey, cert: forge.pki.certificateToPem(certificate).replaceAll("\r\n", "\n") };
}

/** The identity as a PKCS#12 store, with its issuers' certificates. */
export function pkcs12Of(identity: TestIdentity, password: string, algorithm = "aes256", issuers: TestIdentity[] = []) {
  const chain = [identity, ...issuers].map(({ cert }) => forge.pki.certificateFromPem(cert));
  const key = forge.pki.privateKeyFromPem(identity.key);
  const store = forge.pkcs12.toPkcs12Asn1(key, chain, password, { algorithm, friendlyName: "main", count: 16 });
  return Buffer.from(forge.asn1.toDer(store).getBytes(), "latin1");
}

/** The identities' certificates as a `.p7b` file. */
export function pkcs7Of(identities: TestIdentity[]) {
  const chain = forge.pkcs7.createSignedData();
  for (const { cert } of identities) chain.addCertificate(cert);
  return Buffer.from(forge.asn1.toDer(chain.toAsn1()).getBytes(), "latin1");
}

/** A temporary folder for key files. Call `remove` when done. */
export function keyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "castile-keys-"));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Uint8Array) => (writeFileSync(path(name), content), path(name));
  return {
    path,
    write,
    /** Writes NAME.key and NAME.crt, and gives their paths. */
    save: (name: string, { key, cert }: TestIdentity) => ({
      key: write(`${name}.key`, key),
      cert: write(`${name}.crt`, cert),
    }),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
