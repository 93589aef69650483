import { createHash, X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import type { TLSSocket } from "node:tls";
import forge from "node-forge";
import { afterAll, expect, test } from "vitest";
import { serverEndPoint } from "../../server/src/http/certificates";
import { trustedAuthorities } from "../../server/src/http/system-trust";
import { keyFolder, makeIdentity, pkcs12Of } from "../support/certificates";
import { client, echo, failure, get, post, type Seen, serve, text } from "./servers";

const folder = keyFolder();
afterAll(folder.remove);
const authority = makeIdentity("Authority", { authority: true });
const ca = folder.save("ca", authority).cert;
const hosts = ["a.test", "127.0.0.1"];
const server = makeIdentity("Server", { issuer: authority, hosts });
const alice = makeIdentity("Alice", { issuer: authority });
const demanding = { ...server, ca: authority.cert, requestCert: true };

test("a custom authority, with the facts of the peer", async () => {
  const { port, seen } = await serve(echo, server);
  const { response, tls, timings } = await client().send(post(`https://a.test:${port}`), { tls: { ca } });
  expect(await text(response.body)).toBe("<a/>");
  expect(tls).toMatchObject({
    protocol: "TLSv1.3",
    subject: "O=Tests, CN=Server",
    issuer: "O=Tests, CN=Authority",
    names: hosts,
    fingerprint: new X509Certificate(server.cert).fingerprint256,
    verified: true,
  });
  expect(timings.tls).toBeGreaterThan(0);
  expect((seen[0].socket as TLSSocket).servername).toBe("a.test");
});

test("the server's own certificate serves as ca", async () => {
  const { url } = await serve(echo, server);
  expect((await client().send(get(url), { tls: { ca: folder.save("leaf", server).cert } })).tls?.verified).toBe(true);
});

test.for(["SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS"])("an authority in %s", async (name) => {
  const { url } = await serve(echo, server);
  expect((await client({}, { environment: { [name]: ca } }).send(get(url))).tls?.verified).toBe(true);
});

const BUNDLE = "/etc/ssl/certs/ca-certificates.crt";
test.runIf(existsSync(BUNDLE))("every authority of the distribution's bundle is trusted", async () => {
  const trusted = (await trustedAuthorities({})).join("").replace(/\s/g, "");
  const bundled = readFileSync(BUNDLE, "latin1").replace(/\s/g, "").split("-----");
  expect(bundled.filter((part) => part.startsWith("MII") && !trusted.includes(part))).toEqual([]);
});

const stranger = makeIdentity("Alice", { authority: true });
test.for([
  ["untrusted-certificate", "it is self-signed", { hosts }],
  ["untrusted-certificate", 'its issuer "O=Tests, CN=Alice" is not known', { hosts, issuer: stranger }],
  [
    "expired-certificate",
    "expired on 2020-02-03",
    { hosts, issuer: authority, notBefore: new Date(0), notAfter: new Date("2020-02-03") },
  ],
  [
    "expired-certificate",
    "not valid until 2048-01-02",
    { hosts, issuer: authority, notBefore: new Date("2048-01-02"), notAfter: new Date("2049-01-01") },
  ],
  ["wrong-name-certificate", 'is for "b.test", not for 127.0.0.1', { hosts: ["b.test"], issuer: authority }],
] as const)("%s: %s", async ([kind, words, options]) => {
  const { url, seen } = await serve(echo, makeIdentity("Server", { ...options, hosts: [...options.hosts] }));
  const refusal = await failure(client({ proxyStrictSSL: false }).send(post(url), { tls: { ca } }));
  expect(refusal).toMatchObject({
    kind,
    message: expect.stringContaining(words),
    peer: { subject: "O=Tests, CN=Server" },
  });
  expect(seen).toEqual([]);
  expect((await client().send(post(url), { tls: { insecure: true } })).tls?.verified).toBe(false);
});

test.for([
  ["PEM", () => folder.save("alice", alice)],
  ["one PEM file", () => ({ cert: folder.write("both.pem", alice.cert + alice.key) })],
  ["PKCS#12", () => ({ key: folder.write("alice.p12", pkcs12Of(alice, "pw", "3des")), password: "pw" })],
] as const)("a client certificate from %s", async ([, files]) => {
  const name = (request: Seen) => (request.socket as TLSSocket).getPeerCertificate().subject.CN;
  const { url } = await serve((request, response) => response.end(name(request)), demanding);
  expect(await text((await client().send(get(url), { tls: { ca, ...files() } })).response.body)).toBe("Alice");
});

test.for(["TLSv1.2", "TLSv1.3"] as const)("a missing or refused client certificate in %s", async (maxVersion) => {
  const { url } = await serve(echo, { ...demanding, maxVersion });
  expect((await failure(client().send(post(url), { tls: { ca } }))).message).toMatch(/ a client certificate/);
  const tls = { ca, ...folder.save("stranger", stranger) };
  expect((await failure(client().send(post(url), { tls }))).message).toMatch(/client certificate/);
});

test("a missing key file", async () => {
  const { url } = await serve(echo, server);
  expect((await failure(client().send(get(url), { tls: { key: folder.path("none.p12") } }))).message).toContain(
    "none.p12",
  );
});

test("https to a plain port, and http to a TLS port", async () => {
  const [plain, secure] = [await serve(echo), await serve(echo, server)];
  expect(await failure(client().send(get(`https://a.test:${plain.port}`), { tls: { ca } }))).toMatchObject({
    kind: "not-tls",
  });
  expect((await failure(client().send(get(`http://a.test:${secure.port}`)))).message).toContain("https://");
});

test("a redirect takes neither the client certificate nor insecure to another host, nor a body out of TLS", async () => {
  const to = async (location: string) =>
    (await serve((_, response) => response.writeHead(307, { location }).end(), server)).url;
  const [other, plain] = [await serve(echo, demanding), await serve(echo)];
  const tls = { ca, ...folder.save("alice", alice) };
  expect((await failure(client().send(get(await to(other.url)), { tls }))).message).toMatch(/ a client certificate/);
  const elsewhere = await to(`https://a.test:${other.port}`);
  expect((await failure(client().send(get(elsewhere), { tls: { insecure: true } }))).kind).toBe(
    "untrusted-certificate",
  );
  expect((await client().send(post(await to(plain.url)), { tls })).notes[0]).toContain("without TLS");
  expect([other.seen, plain.seen]).toEqual([[], []]);
});

test.for([
  ["sha1", "sha256"],
  ["sha256", "sha256"],
  ["sha384", "sha384"],
  ["sha512", "sha512"],
] as const)("the channel binding of a certificate signed with %s uses %s", ([signedWith, hash]) => {
  const certificate = forge.pki.certificateFromPem(server.cert);
  certificate.signatureOid = forge.pki.oids[`${signedWith}WithRSAEncryption`];
  const { raw } = new X509Certificate(forge.pki.certificateToPem(certificate));
  expect(serverEndPoint(raw).toString("latin1")).toBe(
    `tls-server-end-point:${createHash(hash).update(raw).digest("binary")}`,
  );
});
