import { createHash, X509Certificate } from "node:crypto";
import type { ServerResponse } from "node:http";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseChallenges } from "../../server/src/http/auth/challenges";
import { digestAuthorization, strongestDigest } from "../../server/src/http/auth/digest";
import { authenticateMessage, ntlmV2Responses } from "../../server/src/http/auth/ntlm";
import { HttpFailure } from "../../server/src/http/exchange";
import { makeIdentity } from "../support/certificates";
import { client, echo, failure, get, post, type Seen, serve, statuses, text } from "./servers";

const login = { user: "Domain\\User", password: "Password" };
const hex = (digits: string) => Buffer.from(digits, "hex");
const challenge = (response: ServerResponse, ...values: string[]) =>
  response.writeHead(401, { "WWW-Authenticate": values }).end("denied");

describe("challenges", () => {
  test("several in one header", () => {
    const parsed = parseChallenges([
      'Negotiate, NTLM TlRM+/==, Digest realm = "a, \\"b\\"",qop="auth,auth-int", stale=TRUE,, Basic realm=x',
    ]);
    expect(parsed.map(({ scheme, token, parameters }) => [scheme, token, Object.fromEntries(parameters)])).toEqual([
      ["Negotiate", undefined, {}],
      ["NTLM", "TlRM+/==", {}],
      ["Digest", undefined, { realm: 'a, "b"', qop: "auth,auth-int", stale: "TRUE" }],
      ["Basic", undefined, { realm: "x" }],
    ]);
  });

  test("any quoted values are read back", () =>
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.string(), fc.string())), (pairs) => {
        const quote = (value: string) => JSON.stringify(value);
        const header = pairs.map(([realm, nonce]) => `Digest realm=${quote(realm)}, nonce=${quote(nonce)}`).join(", ");
        expect(parseChallenges([header]).map(({ parameters }) => [...parameters.values()])).toEqual(pairs);
      }),
    ));
});

test("Basic and Bearer go with the first request", async () => {
  const { url, seen } = await serve(echo);
  await client().send(get(url), { auth: { scheme: "basic", user: "test", password: "123£" } });
  await client().send(get(url, ["authorization", "old"]), { auth: { scheme: "bearer", token: "abc" } });
  expect(seen.map(({ headers }) => headers.authorization)).toEqual(["Basic dGVzdDoxMjPCow==", "Bearer abc"]);
  const { kind } = await failure(client().send(get(url), { auth: { scheme: "bearer", token: "a\r\nX: 1" } }));
  expect([kind, seen.length]).toEqual(["bad-request", 2]);
});

test("a login in the address answers a challenge, and stays out of the record's address", async () => {
  const { port, seen } = await serve((request, response) =>
    request.headers.authorization ? response.end() : challenge(response, "Basic"),
  );
  const { url } = await client().send(get(`http://me:p%40ss@a.test:${port}/`));
  expect([url, seen[1].headers.authorization]).toEqual([`http://a.test:${port}/`, `Basic ${btoa("me:p@ss")}`]);
});

test.for([
  [undefined, "NTLM", 1, 'asks for NTLM authentication (401). Give credentials with "# @auth"'],
  ["basic", "Basic", 1, "refused the user or the password"],
  ["basic", "NTLM", 1, "in a form that Basic cannot answer"],
  ["digest", "Basic", 1, "in a form that Digest cannot answer"],
  ["digest", 'Digest nonce="n"', 2, "refused the user or the password"],
  ["digest", 'Digest nonce="n", stale=true', 3, "refused the user or the password"],
  ["any", "Bearer", 1, "asks for Bearer"],
] as const)("%s against a server that always asks for %s", async ([scheme, offer, requests, words]) => {
  const { url, seen } = await serve((_, response) => challenge(response, offer));
  const { response, notes } = await client().send(post(url), { auth: scheme && { scheme, ...login } });
  expect([response.status, seen.length, await text(response.body)]).toEqual([401, requests, "denied"]);
  expect(notes).toEqual([expect.stringContaining(words)]);
});

describe("Digest", () => {
  const offer = (algorithm: string) =>
    `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;

  test.for([
    [["MD5"], "8ca523f5e9506fed4657c9700eebdbec"],
    [["MD5", "SHA-256", "SHA-1"], "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"],
  ] as const)("the example of RFC 7616 §3.9.1, offered %j", async ([algorithms, response]) => {
    const header = await digestAuthorization(
      strongestDigest(parseChallenges(algorithms.map(offer)))!,
      { user: "Mufasa", password: "Circle of Life" },
      { method: "GET", target: "/dir/index.html" },
      1,
      "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ",
    );
    expect(header).toContain(`response="${response}"`);
  });

  test("a session key over the body, with the challenge's cookie", async () => {
    const { url, seen } = await serve((request, response) =>
      request.headers.authorization
        ? echo(request, response)
        : challenge(
            response.setHeader("Set-Cookie", "node=2"),
            'Digest realm="r", nonce="n", qop="auth-int", algorithm=MD5-sess, opaque=""',
          ),
    );
    await client().send(post(`${url}/x?y`), { auth: { scheme: "digest", user: "u", password: "p" } });
    const { cnonce, response, opaque } = Object.fromEntries(
      parseChallenges([seen[1].headers.authorization!])[0].parameters,
    );
    const md5 = (value: string) => createHash("md5").update(value).digest("hex");
    expect(response).toBe(
      md5(`${md5(`${md5("u:r:p")}:n:${cnonce}`)}:n:00000001:${cnonce}:auth-int:${md5(`POST:/x?y:${md5("<a/>")}`)}`),
    );
    expect([opaque, seen[1].headers.cookie]).toEqual(["", "node=2"]);
  });

  test("a large body travels once", async () => {
    const { url, server, sockets } = await serve((_, response) => response.end());
    server.on("checkContinue", (_, response) => challenge(response, 'Digest nonce="n"'));
    const { hops } = await client().send(post(url, Buffer.alloc(2e6)), { auth: { scheme: "digest", ...login } });
    expect(hops.map(({ request, response }) => [request.body?.length, response?.status])).toEqual([
      [undefined, 401],
      [2e6, 200],
    ]);
    expect(sockets[0].bytesRead).toBeLessThan(1_000);
  });
});

describe("NTLM", () => {
  const targetInfo = "02000c0044006f006d00610069006e0001000c0053006500720076006500720000000000";
  /** MS-NLMP §4.2.4.3. */
  const challengeMessage = hex(
    "4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef00000000000000002400240044000000" +
      `060070170000000f530065007200760065007200${targetInfo}`,
  );
  const token = (request: Seen) => Buffer.from(request.headers.authorization?.split(" ")[1] ?? "", "base64");
  const acceptor =
    (scheme: string, headers = {}) =>
    (request: Seen, response: ServerResponse) => {
      response.setHeaders(new Map(Object.entries<string>(headers)));
      if (token(request)[8] === 3) echo(request, response);
      else challenge(response, token(request)[8] === 1 ? `${scheme} ${challengeMessage.toString("base64")}` : scheme);
    };

  test("the values of MS-NLMP §4.2.4", () => {
    const { nt, lm, sessionKey } = ntlmV2Responses({
      user: "User",
      domain: "Domain",
      password: "Password",
      serverChallenge: hex("0123456789abcdef"),
      clientChallenge: Buffer.alloc(8, 0xaa),
      time: Buffer.alloc(8),
      targetInfo: hex(targetInfo),
    });
    expect([nt.subarray(0, 16), lm, sessionKey].map((bytes) => bytes.toString("hex"))).toEqual([
      "68cd0ab851e51c96aabc927bebef6a1c",
      "86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa",
      "8de40ccadbc14a82f15cb0ad0de95ca3",
    ]);
  });

  test.for(["NTLM", "Negotiate"])("the handshake under %s keeps to one connection, its own", async (scheme) => {
    const { url, seen, sockets } = await serve(acceptor(scheme));
    const exchange = await client().send(post(url), { auth: { scheme: "ntlm", ...login } });
    expect([statuses(exchange), seen.map(({ body }) => body), sockets.length]).toEqual([
      [401, 401, 200],
      ["<a/>", "", "<a/>"],
      2,
    ]);
    expect(seen[2].socket).toBe(seen[1].socket);
    expect(token(seen[2]).includes(Buffer.from("DomainUser", "utf16le"))).toBe(true);
  });

  test("over TLS it is bound to the certificate", async () => {
    const identity = makeIdentity("Server");
    const { url, seen } = await serve(acceptor("NTLM"), identity);
    await client().send(post(url), { auth: { scheme: "ntlm", ...login }, tls: { insecure: true } });
    const fingerprint = hex(new X509Certificate(identity.cert).fingerprint256.replaceAll(":", ""));
    const bindings = Buffer.concat([
      Buffer.alloc(16),
      hex("35000000"),
      Buffer.from("tls-server-end-point:"),
      fingerprint,
    ]);
    expect(token(seen[2]).toString("hex")).toContain(`0a001000${createHash("md5").update(bindings).digest("hex")}`);
  });

  test("a server without keep-alive", async () => {
    const { url } = await serve(acceptor("NTLM", { Connection: "close" }));
    expect((await failure(client().send(post(url), { auth: { scheme: "ntlm", ...login } }))).message).toContain(
      "keep-alive",
    );
  });

  test("a damaged challenge is answered or refused in words", () =>
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(103), fc.nat(255)), { maxLength: 4 }), fc.nat(300), (edits, length) => {
        const damaged = Buffer.from(challengeMessage);
        for (const [index, byte] of edits) damaged[index] = byte;
        try {
          return authenticateMessage(damaged.subarray(0, length), login, { host: "a.test" })[8] === 3;
        } catch (error) {
          return error instanceof HttpFailure;
        }
      }),
      { numRuns: 1_000 },
    ));
});
