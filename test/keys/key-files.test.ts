import { createPrivateKey, X509Certificate } from "node:crypto";
import { truncateSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Failure } from "../../server/src/base/problem";
import { issuerNameOf, publicKeyOf, subjectKeyIdentifierOf } from "../../server/src/keys/certificates";
import { loadCertificates, loadIdentity } from "../../server/src/keys/identity";
import { keyFolder, makeIdentity, pkcs12Of, pkcs7Of } from "../support/certificates";

const folder = keyFolder();
afterAll(folder.remove);
const authority = makeIdentity("authority", { authority: true });
const client = makeIdentity("client", { issuer: authority });
const files = folder.save("client", client);
const exported = (options) => createPrivateKey(client.key).export(options);
const locked = { cipher: "aes-256-cbc", passphrase: "pässwörd" };
const der = new X509Certificate(client.cert).raw;

test.each([
  ["PKCS#8 PEM", client.key],
  ["PKCS#1 PEM", exported({ type: "pkcs1", format: "pem" })],
  ["encrypted PKCS#8 PEM", exported({ type: "pkcs8", format: "pem", ...locked })],
  ["encrypted PKCS#1 PEM", exported({ type: "pkcs1", format: "pem", ...locked })],
  ["PKCS#8 DER", exported({ type: "pkcs8", format: "der" })],
  ["PKCS#1 DER", exported({ type: "pkcs1", format: "der" })],
  ["encrypted DER", exported({ type: "pkcs8", format: "der", ...locked })],
  ["indented PEM with a byte-order mark and CRLF", `\uFEFF${client.key.replaceAll("\n", "\r\n  ")}`],
  ["UTF-16 PEM", Buffer.from(`\uFEFF${client.key}`, "utf16le")],
  ["PKCS#12 with Triple DES", pkcs12Of(client, "pässwörd", "3des")],
])("a key as %s", async (_, content) => {
  const key = folder.write("key", content);
  expect(await loadIdentity({ key, cert: files.cert, password: "pässwörd" })).toEqual(client);
});

test.each([
  ["DER", der],
  ["bare base64", der.toString("base64")],
])("a certificate as %s", async (_, content) => {
  expect(await loadCertificates(folder.write("cert", content))).toEqual([client.cert]);
});

const TRIPS: Record<string, (pem: string) => string | Buffer> = {
  "one line": (pem) => pem.replaceAll("\n", " "),
  "no line ends": (pem) => pem.replaceAll("\n", ""),
  "double spacing": (pem) => pem.replaceAll("\n", "\r\r\n"),
  JSON: (pem) => JSON.stringify({ key: pem }).replaceAll("/", "\\/").replaceAll("+", "\\u002B"),
  "JSON twice": (pem) => JSON.stringify(JSON.stringify(pem)),
  "a reply's quotes": (pem) => `Here it is:\n${pem.replace(/^/gm, "> ")}`,
  "Word's dashes and spaces": (pem) =>
    pem.replaceAll("-----", "—–").replaceAll(" ", "\u00a0").replaceAll("\n", "\u200b\n"),
  "a URL": encodeURIComponent,
  "an XML attribute": (pem) => pem.replaceAll("\n", "&#13;&#xA;"),
  HTML: (pem) => pem.replaceAll("\n", "<br/>"),
  "string literals": (pem) => `"${pem.replaceAll("\n", '\\n" +\n  "')}"`,
  "base64 again": (pem) => Buffer.from(pem).toString("base64"),
  "big-endian UTF-16": (pem) => Buffer.from(`\uFEFF${pem}`, "utf16le").swap16(),
};

test.each(Object.keys(TRIPS))("PEM is read after a trip through %s", async (trip) => {
  for (const pem of [client.key, exported({ type: "pkcs1", format: "pem", ...locked })]) {
    const key = folder.write("pasted", TRIPS[trip](pem + client.cert));
    expect(await loadIdentity({ key, password: "pässwörd" })).toEqual(client);
  }
});

test.each(["DER", "PKCS7", "CERTIFICATE"])("a PKCS#7 chain as %s", async (form) => {
  const chain = pkcs7Of([client, authority]);
  const pem = `-----BEGIN ${form}-----\n${chain.toString("base64")}\n-----END ${form}-----`;
  expect(await loadCertificates(folder.write("chain.p7b", form === "DER" ? chain : pem))).toEqual([
    client.cert,
    authority.cert,
  ]);
});

test("the key's own certificate comes first, whatever the file's order", async () => {
  const key = folder.write("all.pem", authority.cert + client.key + client.cert);
  expect((await loadIdentity({ key })).cert).toBe(client.cert + authority.cert);
});

test("a store gives its chain, and its entry by name", async () => {
  const key = folder.write("store.p12", pkcs12Of(client, "s3cret", "aes256", [authority]));
  expect(await loadIdentity({ key, password: "s3cret", alias: "MAIN" })).toEqual({
    key: client.key,
    cert: client.cert + authority.cert,
  });
  await expect(loadIdentity({ key, password: "s3cret", alias: "x" })).rejects.toThrow('Choose "main" with alias=');
});

test.each([
  ["PEM", exported({ type: "pkcs8", format: "pem", ...locked })],
  ["DER", exported({ type: "pkcs8", format: "der", ...locked })],
  ["PKCS#12", pkcs12Of(client, "s3cret")],
])("a wrong or missing password for %s is named, and not repeated", async (_, content) => {
  const key = folder.write("locked", content);
  await expect(loadIdentity({ key, password: "hunter2" })).rejects.toThrow(
    expect.objectContaining({ message: `The password for ${key} is wrong. Check the value of password=.` }),
  );
  await expect(loadIdentity({ key })).rejects.toThrow("is protected by a password");
});

test.each([
  [{ key: files.cert }, "holds no private key"],
  [{ key: files.key }, "holds a key but no certificate"],
  [{ key: files.key, cert: files.key }, "holds no certificate"],
  [{ key: files.key, cert: folder.save("authority", authority).cert }, "do not match"],
  [{ key: folder.write("two.pem", client.key + authority.key) }, "holds 2 private keys"],
  [{ key: folder.path("absent") }, "There is no file"],
  [{ key: folder.path(".") }, "is not a file"],
  [{ key: folder.write("empty", "") }, "is damaged, or is not"],
  [{ key: folder.write("cut.pem", client.key.slice(0, 900)) }, "it was cut off"],
  [{ key: folder.write("id_rsa", client.key.replaceAll("PRIVATE", "OPENSSH PRIVATE")) }, "is an OpenSSH key"],
  [{ key: folder.write("a.csr", client.cert.replaceAll("CERTIFICATE", "CERTIFICATE REQUEST")) }, "is a request for"],
  [{ key: folder.write("keys.zip", "PK\x03\x04\0") }, "is a zip archive"],
])("a failure names its cause: %#", (given, cause) => expect(loadIdentity(given)).rejects.toThrow(cause));

test("a damaged store gives the identity or a message for the user", () => {
  const store = pkcs12Of(client, "s3cret");
  const damage = fc.tuple(fc.nat(store.length - 1), fc.nat(255), fc.boolean());
  return fc.assert(
    fc.asyncProperty(damage, async ([at, byte, cut]) => {
      const key = folder.write("damaged", cut ? store.subarray(0, at) : store.with(at, byte));
      const result = await loadIdentity({ key, password: "s3cret" }).catch((error) => error);
      expect(result instanceof Failure || result.key.includes("PRIVATE KEY")).toBe(true);
    }),
    { numRuns: 40 },
  );
});

test("a file too large to be a key is not read", async () => {
  const path = folder.path("large.pem");
  writeFileSync(path, "");
  truncateSync(path, 17_000_000);
  await expect(loadCertificates(path)).rejects.toThrow("at most 16 MB");
});

test("a certificate that loads with a damaged part says so when the part is used", () => {
  const refusals = new Set();
  for (let at = 0; at < der.length; at++) {
    let certificate;
    try {
      certificate = new X509Certificate(Buffer.from(der).fill(0x7f, at, at + 1));
    } catch {
      continue;
    }
    for (const read of [issuerNameOf, publicKeyOf, subjectKeyIdentifierOf]) {
      try {
        read(certificate);
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
        refusals.add(error.message.split(" in ")[0]);
      }
    }
  }
  expect([...refusals]).toEqual(expect.arrayContaining(["The public key", "The key identifier"]));
});
