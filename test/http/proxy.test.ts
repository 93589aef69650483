import type { IncomingMessage } from "node:http";
import type { ServerOptions } from "node:https";
import { connect, type Socket } from "node:net";
import { describe, expect, test } from "vitest";
import { proxyFor } from "../../server/src/http/proxy";
import { makeIdentity } from "../support/certificates";
import { client, echo, failure, freePort, get, post, serve, serveRaw, statuses, text } from "./servers";

describe("choosing a proxy", () => {
  const environment = { http_proxy: "plain.test:1", HTTPS_PROXY: "http://secure.test:2" };

  test.for([
    ["http://a.test", {}, environment, "plain.test:1"],
    ["https://a.test", {}, environment, "secure.test:2"],
    ["https://a.test", {}, { http_proxy: "plain.test:1" }, undefined],
    ["https://a.test", {}, { https_proxy: "", ALL_PROXY: "all.test:4" }, "all.test:4"],
    ["https://a.test", { proxy: "http://set.test:3" }, environment, "set.test:3"],
    ["https://a.test", { proxy: "", noProxy: [] }, environment, "secure.test:2"],
    ["https://a.test", { noProxy: ["a.test"] }, environment, undefined],
    ["https://a.test", { proxySupport: "off" }, environment, undefined],
    ["http://127.0.0.1:8088", { proxy: "http://set.test:3" }, {}, undefined],
    ["http://127.0.0.1:8088", {}, environment, "plain.test:1"],
  ] as const)("%s with %j and %j", ([url, settings, variables, host]) =>
    expect(proxyFor(new URL(url), settings, variables)?.url.host).toBe(host),
  );

  test.for([
    ["*", "a.test", true],
    ["x.test, A.test", "b.a.test", true],
    [".a.test", "a.test", true],
    ["*.a.test", "b.a.test", true],
    ["a.test", "ba.test", false],
    ["a.test:80", "a.test", true],
    ["a.test:81", "a.test", false],
    ["10.0.0.0/8", "10.2.3.4", true],
    ["10.0.0.0/8", "11.2.3.4", false],
    ["10.0.0.0/99", "10.2.3.4", false],
    ["10.2.*", "10.2.3.4", true],
    ["3.4", "10.2.3.4", false],
    ["::1", "[::1]", true],
    ["[::1]:80", "[::1]", true],
    ["<local>", "intranet", true],
  ] as const)("NO_PROXY=%s excludes %s: %s", ([NO_PROXY, host, excluded]) =>
    expect(proxyFor(new URL(`http://${host}`), {}, { ...environment, NO_PROXY }) === undefined).toBe(excluded),
  );

  test.for(["socks4://me:secret@p.test", "http://me:sec/ret@p.test"])(
    "%s is refused without its password",
    async (proxy) => {
      const { kind, message } = await failure(client({ proxy }).send(get("http://a.test")));
      expect(kind).toBe("bad-proxy");
      expect(message).not.toMatch(/me:sec/);
    },
  );
});

const identity = makeIdentity("Server");
const insecure = { tls: { insecure: true } };
const BASIC = `Basic ${btoa("me:p@ss")}`;

/** Answers plain requests itself, and tunnels to one port. */
async function proxyTo(port: number, tls?: ServerOptions) {
  const allowed = (request: IncomingMessage) => request.headers["proxy-authorization"] === BASIC;
  const proxy = await serve(
    (request, response) =>
      allowed(request)
        ? response.end(request.url)
        : response.writeHead(407, { "Proxy-Authenticate": "Basic" }).end("who?"),
    tls,
  );
  proxy.server.on("connect", (request: IncomingMessage, socket: Socket) => {
    if (!allowed(request)) socket.end("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nContent-Length: 4\r\n\r\nwho?");
    else if (request.url !== `a.test:${port}`) socket.end("HTTP/1.1 403 No\r\n\r\n");
    else {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(connect(port, "127.0.0.1").on("error", () => {})).pipe(socket);
    }
  });
  return { ...proxy, withLogin: proxy.url.replace("//", "//me:p%40ss@") };
}

test("a plain request names its whole address, which only the proxy looks up", async () => {
  const { url, port } = await proxyTo(0);
  const exchange = await client({ proxy: url, proxyAuthorization: BASIC }).send(get("http://orders.invalid/x?y"));
  expect([await text(exchange.response.body), exchange.proxy]).toEqual([
    "http://orders.invalid/x?y",
    `127.0.0.1:${port}`,
  ]);
});

test.for([undefined, identity])("a tunnel keeps each side's credentials from the other (%#)", async (tls) => {
  const origin = await serve(echo, identity);
  const sender = client({ proxy: (await proxyTo(origin.port, tls)).withLogin, proxyStrictSSL: false });
  const exchange = await sender.send(post(`https://a.test:${origin.port}`), {
    ...insecure,
    auth: { scheme: "bearer", token: "t" },
  });
  expect(await text(exchange.response.body)).toBe("<a/>");
  expect(
    exchange.hops.map(({ request }) => [request.line, request.headers.filter(([name]) => /auth/i.test(name))]),
  ).toEqual([
    [`CONNECT a.test:${origin.port} HTTP/1.1`, [["Proxy-Authorization", BASIC]]],
    ["POST / HTTP/1.1", [["Authorization", "Bearer t"]]],
  ]);
});

test("the certificate of an https proxy is checked", async () => {
  const sender = client({ proxy: (await proxyTo(0, identity)).withLogin });
  expect((await failure(sender.send(get("http://a.test"), insecure))).kind).toBe("untrusted-certificate");
});

test.for(["http", "https"])("a 407 on the way to %s", async (scheme) => {
  const { url } = await proxyTo(0);
  const none = await failure(client({}, { environment: { ALL_PROXY: url } }).send(get(`${scheme}://a.test`), insecure));
  expect(none.kind).toBe("proxy-authentication");
  expect(none.message).toContain("(from ALL_PROXY) asks for Basic authentication");
  expect(await text(none.transcript?.hops[0].response?.body)).toBe("who?");
  const wrong = await failure(
    client({ proxy: url.replace("//", "//me:wrong@") }).send(get(`${scheme}://a.test`), insecure),
  );
  expect([wrong.message, statuses(wrong.transcript)]).toEqual([
    expect.stringContaining("refused the credentials"),
    [407],
  ]);
});

test("a 407 whose page is cut off is still a 407", async () => {
  const { url } = await serveRaw((socket) =>
    socket.end("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nContent-Length: 400\r\n\r\nwho"),
  );
  expect((await failure(client({ proxy: url }).send(post("http://a.test")))).kind).toBe("proxy-authentication");
});

test("a proxy that refuses the tunnel, or is not there", async () => {
  const refusal = await failure(client({ proxy: (await proxyTo(0)).withLogin }).send(get("https://b.test"), insecure));
  expect(refusal.message).toContain("opened no tunnel to b.test (status 403)");
  const port = await freePort();
  const absent = await failure(client({ proxy: `127.0.0.1:${port}` }).send(get("http://a.test")));
  expect(absent.message).toContain(`the proxy 127.0.0.1:${port} (from the http.proxy setting) was refused`);
});
