import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Failure } from "../../server/src/base/problem";
import type { Progress, Stage } from "../../server/src/http/exchange";
import { Watchdog } from "../../server/src/http/watchdog";
import { client, echo, failure, freePort, get, post, serve, serveRaw, text } from "./servers";

const OK = "HTTP/1.1 200 OK\r\n";

test("an unknown host", async () => {
  const { kind, message } = await failure(client().send(get("http://orders.invalid/")));
  expect(kind).toBe("unknown-host");
  expect(message).toContain("The host orders.invalid was not found");
});

test("a port where nothing listens", async () => {
  const port = await freePort();
  const { kind, message } = await failure(client().send(get(`http://a.test:${port}/`)));
  expect(kind).toBe("refused");
  expect(message).toContain(`a.test:${port}`);
});

test.for(["destroy", "resetAndDestroy", "end"] as const)("a request that meets %s is not sent again", async (how) => {
  const { url, sockets } = await serveRaw((socket) => socket[how]());
  const { kind, transcript } = await failure(client().send(post(url)));
  expect([kind, sockets.length]).toEqual(["reset", 1]);
  expect(transcript?.hops).toMatchObject([{ request: { line: "POST / HTTP/1.1" }, response: undefined }]);
});

test.for([
  ["Content-Length: 100\r\n\r\n<Envel", "after 6 of 100 bytes"],
  ["Transfer-Encoding: chunked\r\n\r\n6\r\n<Envel\r\n", "after 6 bytes"],
  ["Transfer-Encoding: chunked\r\n\r\n6\r\n<Envel\r\nzz\r\n", "after 6 bytes"],
])("a cut-off body keeps what arrived: %j", async ([rest, words]) => {
  const { url } = await serveRaw((socket) => socket.end(OK + rest));
  const { kind, message, transcript } = await failure(client().send(post(url)));
  expect(kind).toBe("cut-off");
  expect(message).toContain(words);
  expect(transcript?.hops[0].response).toMatchObject({ status: 200, complete: false });
  expect(await text(transcript?.hops[0].response?.body)).toBe("<Envel");
});

test("bytes past the declared length do not spoil the answer", async () => {
  const { url } = await serveRaw((socket) => socket.write(`${OK}Content-Length: 4\r\n\r\n<a/>junk`));
  expect(await text((await client().send(post(url))).response.body)).toBe("<a/>");
});

test.for([
  ["SSH-2.0-OpenSSH\r\n", "is not HTTP"],
  ["\x15\x03\x03\x00\x02\x02\x50", "Try https://"],
])("an answer in another protocol: %j", async ([answer, words]) => {
  const { url } = await serveRaw((socket) => socket.end(answer));
  expect(await failure(client().send(get(url)))).toMatchObject({
    kind: "not-http",
    message: expect.stringContaining(words),
  });
});

test("a body that cannot be read says so itself", async () => {
  async function* open() {
    yield Buffer.from("<a");
    throw new Failure("photo.png changed while it was read.");
  }
  const { url, seen } = await serve(echo);
  const { message } = await failure(client().send({ method: "POST", url, body: { length: 4, open } }));
  expect([message, seen]).toEqual(["photo.png changed while it was read.", []]);
});

describe.for<[Stage, string]>([
  ["dns", "looking up"],
  ["tunnel", "waiting for a tunnel"],
  ["tls", "TLS handshake"],
  ["upload", "sending the request"],
  ["wait", "waiting for an answer"],
  ["download", "reading the answer"],
])("stuck at the stage %s", ([stage, words]) => {
  async function stuck() {
    const { port, url } = await serveRaw((socket) =>
      stage === "download" ? socket.write(`${OK}\r\n<a`) : socket.pause(),
    );
    const scheme = stage === "tls" || stage === "tunnel" ? "https" : "http";
    return {
      sender: client(stage === "tunnel" ? { proxy: url } : {}, stage === "dns" ? { lookup: () => {} } : {}),
      request: post(`${scheme}://a.test:${port}`, Buffer.alloc(stage === "upload" ? 50e6 : 1)),
    };
  }

  test("times out, and names the stage", async () => {
    const { sender, request } = await stuck();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const onProgress = (now: Progress) => now.stage === stage && setImmediate(() => vi.advanceTimersByTime(5_000));
    const { kind, message } = await failure(
      sender.send(request, { timeoutSeconds: 5, tls: { insecure: true }, onProgress }),
    );
    expect(kind).toBe("timeout");
    expect(message).toMatch(new RegExp(`after 5 seconds, .*${words}`));
  });

  test("is cancelled", async () => {
    const { sender, request } = await stuck();
    const controller = new AbortController();
    const onProgress = (now: Progress) => now.stage === stage && setImmediate(() => controller.abort());
    const options = { signal: controller.signal, tls: { insecure: true }, onProgress };
    expect((await failure(sender.send(request, options))).kind).toBe("cancelled");
  });
});

test("a request that is cancelled beforehand does not connect", async () => {
  const { url, sockets } = await serve(echo);
  const { message } = await failure(client().send(post(url), { signal: AbortSignal.abort() }));
  expect([message, sockets]).toEqual(["The request was cancelled. It had not been sent.", []]);
});

test("closing the client cancels what it is sending", async () => {
  const sender = client();
  const { url } = await serve(() => sender.close());
  expect((await failure(sender.send(post(url)))).message).toContain("may still act on it");
});

describe("limits", () => {
  test.for([
    ["silence", "", ""],
    ["a trickling body", `${OK}\r\n`, "x"],
    ["trickling headers", `${OK}X: `, "x"],
    ["endless interim answers", "", "HTTP/1.1 102 Processing\r\n\r\n"],
  ])("%s", async ([, start, drop]) => {
    const { url } = await serveRaw((socket) => {
      socket.write(start);
      const timer = setInterval(() => socket.write(drop), 10);
      socket.on("close", () => clearInterval(timer));
    });
    const { message } = await failure(client({}, { silenceSeconds: 0.15 }).send(post(url)));
    expect(message).toContain("after 0.15 seconds without progress");
  });

  test("a slow answer that makes headway outlasts the limit on silence, but not a time-out", () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const [patient, bounded] = [new Watchdog({}, 60), new Watchdog({ timeoutSeconds: 300 }, 60)];
    for (let round = 0; round < 10; round++) {
      vi.advanceTimersByTime(59_000);
      for (const watchdog of [patient, bounded]) watchdog.moved(16_000);
    }
    expect([patient.signal.aborted, bounded.signal.aborted]).toEqual([false, true]);
  });

  test.for([
    [`${OK}\r\n`, "limit of 2 MB", 2e6],
    [`${OK}X: `, "limit of 256 KB", undefined],
  ] as const)("an endless answer after %j", async ([start, words, kept]) => {
    const { url } = await serveRaw((socket) => {
      const pour = (error?: Error | null) => error || socket.write(Buffer.alloc(65_536, "x"), pour);
      socket.write(start, pour);
    });
    const { kind, message, transcript } = await failure(client().send(get(url), { maxBytes: 2e6 }));
    expect([kind, transcript?.hops[0].response?.body.length]).toEqual(["too-large", kept]);
    expect(message).toContain(words);
  });

  test("a declared length past the limit is refused at once, unless it holds attachments", async () => {
    const answer = async (type: string) => {
      const { url } = await serveRaw((socket) =>
        socket.end(`${OK}Content-Type: ${type}\r\nContent-Length: 600000000\r\n\r\n`),
      );
      return (await failure(client().send(get(url)))).message;
    };
    expect(await answer("text/xml")).toContain("limit of 500 MB");
    expect(await answer("Multipart/Related")).toContain("after 0 of 600000000 bytes");
  });
});
