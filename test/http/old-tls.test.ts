import { constants } from "node:crypto";
import type { TLSSocket } from "node:tls";
import { afterAll, expect, test } from "vitest";
import { handshakeFailure } from "../../server/src/http/tls-errors";
import { keyFolder, makeIdentity } from "../support/certificates";
import { client, echo, failure, get, post, serve } from "./servers";

const folder = keyFolder();
afterAll(folder.remove);
const authority = makeIdentity("Authority", { authority: true });
const ca = folder.save("ca", authority).cert;
const hosts = ["127.0.0.1"];
const server = makeIdentity("Server", { issuer: authority, hosts });
const alice = folder.save("alice", makeIdentity("Alice", { issuer: authority }));
const TLS_1_0 = { minVersion: "TLSv1", maxVersion: "TLSv1", ciphers: "DEFAULT:@SECLEVEL=0" } as const;

test("TLS 1.0 takes legacy, which the failure names", async () => {
  const { url } = await serve(echo, { ...server, ...TLS_1_0 });
  expect((await failure(client().send(get(url), { tls: { ca } }))).message).toContain('"# @tls legacy"');
  for (const tls of [{ ca, legacy: true }, { ca, version: "1.0" }, { insecure: true }] as const)
    expect((await client().send(get(url), { tls })).tls).toMatchObject({ protocol: "TLSv1", verified: "ca" in tls });
});

test("legacy still checks the certificate", async () => {
  const { url, seen } = await serve(echo, { ...makeIdentity("Server", { hosts }), ...TLS_1_0 });
  expect((await failure(client().send(post(url), { tls: { ca, legacy: true } }))).kind).toBe("untrusted-certificate");
  expect(seen).toEqual([]);
});

test("insecure says that it leaves ca without effect", async () => {
  const { url } = await serve(echo, server);
  expect((await client().send(get(url), { tls: { ca, insecure: true } })).notes.join()).toContain("has no effect");
});

test("a server that asks for the client certificate after the request takes version=1.2, which its 403 names", async () => {
  const secureOptions = constants.SSL_OP_NO_SESSION_RESUMPTION_ON_RENEGOTIATION;
  const { url } = await serve(
    (request, response) => {
      const socket = request.socket as TLSSocket;
      if (socket.getProtocol() === "TLSv1.3") return response.writeHead(403).end("Forbidden");
      socket.renegotiate({ requestCert: true }, () =>
        response.writeHead(socket.getPeerCertificate().subject ? 200 : 403).end(),
      );
    },
    { ...server, ca: authority.cert, secureOptions },
  );
  expect((await client().send(post(url), { tls: { ca, ...alice } })).notes.join()).toContain('"# @tls version=1.2"');
  expect((await client().send(post(url), { tls: { ca, ...alice, version: "1.2" } })).response.status).toBe(200);
});

test("a server with only DHE is reached by OpenSSL, and under BoringSSL the failure says why not", async () => {
  const ciphers = "DHE-RSA-AES128-GCM-SHA256";
  const { url } = await serve(echo, { ...server, maxVersion: "TLSv1.2", ciphers, dhparam: "auto" });
  const sending = client().send(get(url), { tls: { ca, legacy: true } });
  if (process.env.CASTILE_TEST_BORINGSSL) expect((await failure(sending)).message).toContain("no DHE suites");
  else expect((await sending).tls?.cipher).toContain("DHE_RSA");
});

test.for([
  ["wrong version number", "WRONG_VERSION_NUMBER", "does not speak TLS"],
  ["tlsv13 alert certificate required", "TLSV1_ALERT_CERTIFICATE_REQUIRED", "requires a client certificate"],
  ["ssl/tls alert handshake failure", "SSLV3_ALERT_HANDSHAKE_FAILURE", "no cipher in common"],
  ["unsupported protocol", "UNSUPPORTED_PROTOCOL", "@tls legacy"],
  ["key usage bit incorrect", "KEY_USAGE_BIT_INCORRECT", "digitalSignature"],
])("%s is understood in both libraries' words", ([openSsl, boringSsl, words]) => {
  for (const message of [
    `error:0A:SSL routines::${openSsl}:x.c`,
    `error:10:SSL routines:OPENSSL_internal:${boringSsl}:x.cc`,
  ])
    expect(handshakeFailure(new Error(message), "a.test", new URL("https://a.test"), {}).message).toContain(words);
});
