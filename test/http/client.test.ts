import { createHash } from "node:crypto";
import http from "node:http";
import net from "node:net";
import { describe, expect, test } from "vitest";
import type { Progress } from "../../server/src/http/exchange";
import { type Header, holdsCredentials } from "../../server/src/http/headers";
import { client, echo, failure, get, listen, post, serve, serveRaw, statuses, text } from "./servers";

describe("the wire", () => {
  test.for<[string, string, Header[]]>([
    [
      "POST",
      "<é/>",
      [
        ["SOAPAction", '""'],
        ["x-a", "1"],
        ["X-B", "né ☃"],
        ["x-a", "2"],
        ["content-length", "999"],
      ],
    ],
    ["POST", "", [["X-B", "né"]]],
    [
      "POST",
      "<a/>",
      [
        ["X-B", "né"],
        ["Expect", "100-continue"],
      ],
    ],
    [
      "GET",
      "",
      [
        ["host", "other.test"],
        ["X-B", "né"],
      ],
    ],
    ["DELETE", "", []],
    ["PATCH", "", [["Connection", "close"]]],
  ])("the record of %s %j %j is what the server read", async ([method, body, headers]) => {
    let read = Buffer.alloc(0);
    const { url } = await listen(
      net.createServer((socket) =>
        socket.on("data", (chunk) => {
          if (read.length === 0 && chunk.includes("Expect")) socket.write("HTTP/1.1 100 Continue\r\n\r\n");
          read = Buffer.concat([read, chunk]);
          if (read.toString().endsWith(`\r\n\r\n${body}`))
            socket.end("HTTP/1.1 200 Fine\r\nx-ONE: 1\r\nX-one: é\r\n\r\nhi");
        }),
      ),
    );
    const { request, response } = await client().send({ ...post(`${url}/a b?#part`, body, ...headers), method });
    const lines = request.headers.map(([name, value]) => `${name}: ${value}\r\n`).join("");
    expect(read.toString()).toBe(`${method} /a%20b? HTTP/1.1\r\n${lines}\r\n${body}`);
    expect(request.line).toBe(`${method} /a%20b? HTTP/1.1`);
    expect(lines).not.toContain(": 999");
    const written = headers.map(([name]) => name);
    expect(request.headers.map(([name]) => name).filter((name) => written.includes(name))).toEqual(written);
    expect(response).toMatchObject({
      line: "HTTP/1.1 200 Fine",
      headers: [
        ["x-ONE", "1"],
        ["X-one", "é"],
      ],
      complete: true,
    });
    expect(await text(response.body)).toBe("hi");
  });

  test("a body goes in chunks where the user says so", async () => {
    const { url, seen } = await serve(echo);
    const { response } = await client().send(post(url, "<a/>", ["Transfer-Encoding", "chunked"]));
    expect(await text(response.body)).toBe("<a/>");
    expect(seen[0].headers["content-length"]).toBeUndefined();
  });

  test("a device that ends lines with a bare LF", async () => {
    const { url } = await serveRaw((socket) => socket.end("HTTP/1.0 200 OK\nContent-Length: 2\n\nhi"));
    expect(await text((await client().send(get(url))).response.body)).toBe("hi");
  });

  test("the length in an answer to HEAD is not waited for", async () => {
    const { url } = await serveRaw((socket) => socket.write("HTTP/1.1 200 OK\r\nContent-Length: 9000000000\r\n\r\n"));
    expect((await client().send({ method: "HEAD", url })).response.body.length).toBe(0);
  });

  test.for<Header>([
    ["X-A", "secret\r\nX-B: 2"],
    ["X-A", "secret\n"],
    ["X-A", "secret\0"],
    ["X A", "1"],
  ])("the header %j is refused before connecting", async (header) => {
    const { url, sockets } = await serve(echo);
    const { kind, message } = await failure(client().send(get(url, header)));
    expect([kind, sockets.length]).toEqual(["bad-request", 0]);
    expect(message).not.toContain("secret");
  });

  test.for(["ftp://me:secret@a.test/", "a.test:80/x", "http://", ""])("%j is no address", async (url) => {
    const { message } = await failure(client().send(get(url)));
    expect(message).toContain("is not an HTTP address");
    expect(message).not.toContain("secret");
  });

  test("a body larger than memory holds streams both ways, with progress and timings", async () => {
    const { port } = await listen(http.createServer((request, response) => request.pipe(response)));
    const body = Buffer.alloc(20e6, "0123456789abc");
    const progress: Progress[] = [];
    const exchange = await client().send(post(`http://a.test:${port}`, body), {
      onProgress: (it) => progress.push(it),
    });
    const hash = createHash("sha256");
    for await (const chunk of exchange.response.body.open()) hash.update(chunk);
    await exchange.dispose();
    expect(hash.digest("hex")).toBe(createHash("sha256").update(body).digest("hex"));
    expect(progress.slice(0, 3)).toMatchObject([
      { stage: "dns" },
      { stage: "connect" },
      { stage: "upload", total: 20e6 },
    ]);
    expect(progress.at(-1)?.stage).toBe("download");
    const { dns, connect, tls, firstByte, transfer, total } = exchange.timings;
    expect(Math.min(dns, connect, firstByte, transfer)).toBeGreaterThan(0);
    expect(tls).toBe(0);
    expect(dns + connect + firstByte + transfer).toBeCloseTo(total);
  });

  test("a refusal that comes before the upload ends is the answer", async () => {
    const { url } = await serveRaw((socket) => socket.pause().write("HTTP/1.1 413 Big\r\nContent-Length: 0\r\n\r\n"));
    expect((await client().send(post(url, Buffer.alloc(30e6)))).response.status).toBe(413);
  });

  test("an early 202 does not cut the upload short", async () => {
    const server = net.createServer();
    const received = new Promise((resolve) =>
      server.on("connection", (socket) => {
        socket.once("data", () => socket.write("HTTP/1.1 202 Accepted\r\nContent-Length: 0\r\n\r\n"));
        socket.on("data", () => {}).on("close", () => resolve(socket.bytesRead));
      }),
    );
    await client().send(post((await listen(server)).url, Buffer.alloc(10e6)));
    expect(await received).toBeGreaterThan(10e6);
  });
});

test("cookies last across requests, by host and path, and yield to the user's", async () => {
  const { port, seen } = await serve((_, response) =>
    response.setHeader("Set-Cookie", ["a=1; Path=/app", "b=2; Path=/", "c=3; Domain=b.test"]).end(),
  );
  const one = client();
  await one.send(get(`http://a.test:${port}/app`));
  await one.send(get(`http://a.test:${port}/app/x`));
  await one.send(get(`http://a.test:${port}/other`));
  await one.send(get(`http://b.test:${port}/app`));
  await one.send(get(`http://a.test:${port}/app`, ["Cookie", "a=mine"]));
  one.clearCookies();
  await one.send(get(`http://a.test:${port}/app`));
  expect(seen.map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    "a=1; b=2",
    "b=2",
    undefined,
    "a=mine; b=2",
    undefined,
  ]);
});

test("headers that hold credentials", () => {
  const secret = [
    "Authorization",
    "proxy-authorization",
    "Cookie",
    "Set-Cookie",
    "X-API-Key",
    "X-Auth-Token",
    "apikey",
  ];
  expect(secret.filter(holdsCredentials)).toEqual(secret);
  expect(["SOAPAction", "Content-Type", "WWW-Authenticate", "Keep-Alive", "Host"].filter(holdsCredentials)).toEqual([]);
});

describe("redirects", () => {
  const redirecting = (status: number, location: string) =>
    serve((request, response) =>
      request.url === "/" ? response.writeHead(status, { location }).end() : echo(request, response),
    );

  test.for([301, 302])("a %i does not turn a POST into a GET", async (status) => {
    const { url, seen } = await redirecting(status, "/new");
    const { response, notes } = await client().send(post(url));
    expect([response.status, seen.length]).toEqual([status, 1]);
    expect(notes[0]).toContain(`${url}/new. This was not followed`);
  });

  test("a 303 is fetched with a GET, and says so", async () => {
    const { url, seen } = await redirecting(303, "/new");
    const { notes } = await client().send(post(url, "<a/>", ["Content-Type", "text/xml"]));
    expect([seen[1].method, seen[1].body, seen[1].headers["content-type"]]).toEqual(["GET", "", undefined]);
    expect(notes[0]).toContain("with a GET");
  });

  test.for([307, 308])("a %i keeps the method, the body and, within the origin, the credentials", async (status) => {
    const { url, seen } = await redirecting(status, "/new");
    const exchange = await client().send(post(url), { auth: { scheme: "bearer", token: "t" } });
    expect([statuses(exchange), exchange.url]).toEqual([[status, 200], `${url}/new`]);
    expect(seen[1]).toMatchObject({ method: "POST", body: "<a/>", headers: { authorization: "Bearer t" } });
  });

  test("another origin gets no credentials, even if it asks", async () => {
    const other = await serve((_, response) => response.writeHead(401, { "WWW-Authenticate": "Basic" }).end());
    const { url } = await redirecting(307, other.url);
    const request = post(url, "<a/>", ["X-Api-Key", "k"], ["Cookie", "c=1"], ["Host", "a.test"], ["SOAPAction", "x"]);
    const { notes } = await client().send(request, { auth: { scheme: "basic", user: "u", password: "p" } });
    expect(other.seen.map(({ headers }) => Object.keys(headers))).toEqual([
      ["host", "soapaction", "user-agent", "content-length", "connection"],
    ]);
    expect(other.seen[0].headers.host).toBe(`127.0.0.1:${other.port}`);
    expect(notes.join()).toContain(`were not sent to ${other.url}`);
  });

  test("a body with credentials stays with its origin", async () => {
    const other = await serve(echo);
    const { notes } = await client().send(post((await redirecting(307, other.url)).url), { confidentialBody: true });
    expect(other.seen).toEqual([]);
    expect(notes[0]).toContain("the body holds credentials");
  });

  test("a redirect to a file is not followed", async () => {
    const { notes } = await client().send(get((await redirecting(302, "file:///orders.wsdl")).url));
    expect(notes[0]).toContain("not an HTTP address");
  });

  test("a loop stops at the limit", async () => {
    const { message, transcript } = await failure(client().send(get((await redirecting(302, "/")).url)));
    expect(message).toContain("limit of 10 redirects");
    expect(transcript?.hops).toHaveLength(11);
  });
});
